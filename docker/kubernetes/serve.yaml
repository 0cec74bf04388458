apiVersion: apps/v1
kind: Deployment
metadata:
  name: angiomap-serve
spec:
  replicas: 2
  selector:
    matchLabels: { app: angiomap-serve }
  template:
    metadata:
      labels: { app: angiomap-serve }
    spec:
      terminationGracePeriodSeconds: 30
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
            matchLabels: { app: angiomap-serve }
      containers:
        - name: serve
          image: angiomap
          args: [serve, --workers, "0", --config, /config/angiomap.toml]
          ports:
            - { name: http, containerPort: 8080 }
            - { name: dicom, containerPort: 11112 }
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
          # Without jobs it would exit before the services have stopped sending to it.
          lifecycle:
            preStop:
              exec: { command: [sleep, "10"] }
          # Reformats and live sessions hold scans in memory.
          resources:
            requests: { cpu: 500m, memory: 2Gi, ephemeral-storage: 2Gi }
            limits: { memory: 6Gi }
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
  name: angiomap-serve
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: angiomap-serve }
