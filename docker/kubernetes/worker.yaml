apiVersion: apps/v1
kind: Deployment
metadata:
  name: angiomap-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app: angiomap-worker }
  template:
    metadata:
      labels: { app: angiomap-worker }
    spec:
      # Time for running jobs to finish. Those that do not go to another worker.
      terminationGracePeriodSeconds: 300
      automountServiceAccountToken: false
      # They would add variables that start with ANGIOMAP_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: angiomap-worker }
      containers:
        - name: worker
          image: angiomap
          args: [worker, --probe-listen, "0.0.0.0:8080", --config, /config/angiomap.toml]
          ports:
            - { name: http, containerPort: 8080 }
          envFrom:
            - secretRef: { name: angiomap-store }
          # The schema is brought up to date before the port answers.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # Jobs are admitted within four fifths of the memory limit.
          resources:
            requests: { cpu: "2", memory: 8Gi, ephemeral-storage: 8Gi }
            limits: { memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /config, readOnly: true }
            - { name: scratch, mountPath: /data }
      volumes:
        - name: config
          secret: { secretName: angiomap-config, defaultMode: 288 } # 0440
        - name: scratch
          emptyDir: { sizeLimit: 64Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: angiomap-worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: angiomap-worker }
