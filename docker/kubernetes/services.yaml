# Put an ingress with TLS before this one.
apiVersion: v1
kind: Service
metadata:
  name: angiomap
spec:
  selector: { app: angiomap-serve }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: v1
kind: Service
metadata:
  name: angiomap-dicom
spec:
  # For a PACS outside the cluster. The policy keeps its address, which `dicom_callers` checks.
  # type: LoadBalancer
  # externalTrafficPolicy: Local
  selector: { app: angiomap-serve }
  ports:
    - { name: dicom, port: 11112, targetPort: dicom }
