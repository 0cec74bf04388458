# Servers and workers, for a PostgreSQL and a bucket that you provide. docs/deployment.md says how to start them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: angiomap

resources:
  - serve.yaml
  - worker.yaml
  - services.yaml
  # - backup.yaml

images:
  - name: angiomap
    newName: angiomap # Where you have pushed it.
    newTag: 0.1.0

# A secret, since it may hold the remotes' passwords. A change to it restarts the pods.
secretGenerator:
  - name: angiomap-config
    files: [angiomap.toml]
