# One PostgreSQL server without a replica. Leave this file out if you have a server, and name that
# in HENSEL_DB in hensel.yaml.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hensel-database
spec:
  serviceName: hensel-database
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: hensel-database}
  template:
    metadata:
      labels: {app.kubernetes.io/name: hensel-database}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: postgres
          image: postgres:17
          env:
            - {name: POSTGRES_USER, value: hensel}
            - {name: PGDATA, value: /var/lib/postgresql/data/cluster}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: hensel, key: password}
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=hensel]
            periodSeconds: 2
          resources:
            requests: {cpu: "1", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: jobs, mountPath: /var/lib/postgresql/data}
  volumeClaimTemplates:
    - metadata:
        name: jobs
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: hensel-database
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: hensel-database}
  ports:
    - {name: postgres, port: 5432}
