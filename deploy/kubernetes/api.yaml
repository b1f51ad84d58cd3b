apiVersion: apps/v1
kind: Deployment
metadata:
  name: matching-api
spec:
  replicas: 2
  strategy:
    # The migration waits for the old pods to go, and the new ones refuse to start until it is done.
    type: Recreate
  selector:
    matchLabels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: api}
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
        - name: api
          image: matching
          args: [serve, --role, api]
          envFrom:
            - configMapRef: {name: matching}
            - secretRef: {name: matching}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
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
          lifecycle:
            # Requests keep arriving for a moment after a pod is told to stop.
            preStop:
              exec: {command: [sleep, '5']}
---
apiVersion: v1
kind: Service
metadata:
  name: matching
spec:
  selector: {app.kubernetes.io/name: matching, app.kubernetes.io/component: api}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: matching-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: api}
