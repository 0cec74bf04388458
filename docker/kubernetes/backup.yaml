# A whole copy each night, in a folder named after the pod. Nothing removes old ones.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: angiomap-backup
spec:
  schedule: "0 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 1
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          # They would add variables that start with ANGIOMAP_.
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 10001
            runAsGroup: 10001
            fsGroup: 10001
            fsGroupChangePolicy: OnRootMismatch
            seccompProfile: { type: RuntimeDefault }
          containers:
            - name: backup
              image: angiomap
              args: [backup, "/backups/$(POD)"]
              env:
                - name: POD
                  valueFrom: { fieldRef: { fieldPath: metadata.name } }
              envFrom:
                - secretRef: { name: angiomap-store }
              resources:
                requests: { cpu: 250m, memory: 512Mi }
                limits: { memory: 2Gi }
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: backups, mountPath: /backups }
                - { name: scratch, mountPath: /data }
          volumes:
            - name: backups
              persistentVolumeClaim: { claimName: angiomap-backups }
            - name: scratch
              emptyDir: {}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: angiomap-backups
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 500Gi }
