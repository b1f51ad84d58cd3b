# Any worker runs any region. If one dies, another takes over its run.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: matching-worker
spec:
  replicas: 2
  strategy:
    # The migration waits for the old pods to go, and the new ones refuse to start until it is done.
    type: Recreate
  selector:
    matchLabels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: worker}
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      volumes:
        - name: tmp
          emptyDir: {}
      containers:
        - name: worker
          image: matching
          args: [serve, --role, worker]
          envFrom:
            - configMapRef: {name: matching}
            - secretRef: {name: matching}
          resources:
            requests: {cpu: '2', memory: 2Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          # Liveness does not ask the database: a restart would not bring it back.
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            timeoutSeconds: 8
