# docs/deployment.md has the steps. Bring your own PostgreSQL, the Secret named matching, and an ingress with TLS.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - migrate.yaml
  - api.yaml
  - worker.yaml
images:
  # Set newName to the repository that you pushed the image to.
  - name: matching
    newName: matching
    newTag: 1.0.0
configMapGenerator:
  # Any setting of docs/configuration.md goes here. Changing one replaces the pods.
  - name: matching
    literals:
      - Matching__MigrateOnStart=false
