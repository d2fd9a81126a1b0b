# Nodes that each serve HTTP and solve. They need the image built from the Dockerfile, and a secret:
#
#   kubectl create secret generic hensel --from-literal=password=... --from-file=tokens=FILE
#   kubectl apply -f deploy/kubernetes/
apiVersion: apps/v1
kind: Deployment
metadata:
  name: hensel
spec:
  replicas: 3
  selector:
    matchLabels: {app.kubernetes.io/name: hensel}
  template:
    metadata:
      labels: {app.kubernetes.io/name: hensel}
    spec:
      automountServiceAccountToken: false
      # They would set variables that begin with HENSEL_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: hensel
          image: hensel:latest
          imagePullPolicy: IfNotPresent
          env:
            - {name: HENSEL_DB, value: "postgres://hensel@hensel-database/hensel"}
            - {name: HENSEL_TOKENS, value: /etc/hensel/tokens}
            # Keep this equal to the request for CPUs.
            - {name: HENSEL_WORKERS, value: "2"}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: hensel, key: password}
          ports:
            - {name: http, containerPort: 8080}
          # Neither asks the database: while it is away, clients should get the nodes' own 503.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tokens, mountPath: /etc/hensel, readOnly: true}
      volumes:
        - name: tokens
          secret:
            secretName: hensel
            defaultMode: 288 # 0440
            items: [{key: tokens, path: tokens}]
---
apiVersion: v1
kind: Service
metadata:
  name: hensel
spec:
  selector: {app.kubernetes.io/name: hensel}
  ports:
    - {name: http, port: 8080, targetPort: http}
