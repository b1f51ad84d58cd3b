apiVersion: batch/v1
kind: Job
metadata:
  name: matching-migrate
spec:
  backoffLimit: 6
  template:
    metadata:
      labels: {app.kubernetes.io/name: matching, app.kubernetes.io/component: migrate}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      volumes:
        - name: tmp
          emptyDir: {}
      containers:
        - name: migrate
          image: matching
          args: [migrate]
          envFrom:
            - configMapRef: {name: matching}
            - secretRef: {name: matching}
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
