image:
  # No image is published: build deploy/Dockerfile and push it to a registry of yours.
  repository: regdata
  # Default: the chart's appVersion.
  tag: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# How the links in events begin. Default: the ingress's host, else the publisher's address inside Kubernetes.
publicUrl: ''
logLevel: info
maxUploadMb: 512
# How long a stopping pod's handlers may take to finish.
shutdownSeconds: 25
# More environment variables for every service, such as REGDATA_MAX_ATTEMPTS. Not for secrets.
env: {}

# text-ingest can watch govinfo, and seal each edition once it is complete.
polling:
  # Between two looks; 0 for never.
  hours: 0
  # The first year to look for. 0 is the one after the newest that is sealed, or last year.
  fromYear: 0
  # Default: all.
  titles: []
  # builtin or builtin-2022, for a new year and the years that are sealed with it. Default: the newest year's model.
  model: ''
  govinfoUrl: https://www.govinfo.gov

# The Secret that holds each entry of `secrets` that names none of its own.
secretName: regdata
secrets:
  token: { name: '', key: token }
  mongodbUrl: { name: '', key: mongodb-url }
  s3AccessKey: { name: '', key: s3-access-key }
  s3SecretKey: { name: '', key: s3-secret-key }
  # Read only with kafka.saslMechanism.
  kafkaUsername: { name: '', key: kafka-username }
  kafkaPassword: { name: '', key: kafka-password }
# PEM files in Secrets. Each is used only if it has a name.
certificates:
  kafkaCa: { name: '', key: ca.crt }
  kafkaCert: { name: '', key: tls.crt }
  kafkaKey: { name: '', key: tls.key }
  s3Ca: { name: '', key: ca.crt }
  mongodbCa: { name: '', key: ca.crt }

kafka:
  # KEDA runs in another namespace, so give full names, such as kafka.data.svc:9092.
  brokers: ['kafka:9092']
  # Goes before every topic and group, for installations that share brokers.
  prefix: ''
  # Raised to the most replicas that any service can have.
  partitions: 24
  # 0 takes the broker's default.
  replicationFactor: 0
  sessionSeconds: 30
  tls: false
  # plain, scram-sha-256 or scram-sha-512.
  saslMechanism: ''
s3:
  url: http://minio:9000
  bucket: regdata
  region: us-east-1
mongodb:
  # Default: the one in the URL, else regdata.
  database: ''
  tls: false

# Brings one Kafka, MinIO and MongoDB node, and makes the secrets. Their addresses, credentials and TLS settings
# take the place of those above. There is no TLS, replica or backup, and Kafka asks for no password.
trial:
  enabled: false
  storageClass: ''
  kafka:
    image: apache/kafka:4.1.2
    storage: 2Gi
    resources: { requests: { cpu: 250m, memory: 768Mi }, limits: { memory: 1536Mi } }
  minio:
    # MinIO's own images are withdrawn. This fork takes the same settings.
    image: pgsty/silo:RELEASE.2026-08-06T00-00-00Z
    storage: 20Gi
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
  mongodb:
    image: mongo:8.0
    storage: 10Gi
    resources: { requests: { cpu: 100m, memory: 512Mi }, limits: { memory: 2Gi } }

# Each can also have nodeSelector, tolerations, affinity, podAnnotations and env.
services:
  text-ingest:
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
  part-splitter:
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 500m, memory: 384Mi }, limits: { memory: 1536Mi } }
  metadata:
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 250m, memory: 384Mi }, limits: { memory: 1Gi } }
  trainer:
    # Replicas share a training's fits. The memory is that of a training on the whole Federal Register.
    replicas: 1
    threads: 2
    resources: { requests: { cpu: 500m, memory: 3Gi }, limits: { memory: 6Gi } }
  classifier:
    # Used only when autoscaling.mode is none.
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 500m, memory: 512Mi }, limits: { memory: 2Gi } }
  aggregator:
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 100m, memory: 256Mi }, limits: { memory: 1Gi } }
  publisher:
    replicas: 1
    threads: 1
    resources: { requests: { cpu: 250m, memory: 384Mi }, limits: { memory: 1536Mi } }

# Of the classifier.
autoscaling:
  # keda scales on consumer lag, hpa on CPU, and none leaves it to services.classifier.replicas.
  # auto is keda where KEDA is installed, else hpa.
  mode: auto
  minReplicas: 1
  maxReplicas: 8
  # Waiting batches, of about 4 MB of text each, for one replica.
  lagPerReplica: 20
  cpuPercent: 75

monitoring:
  # auto, true or false. auto is true where the Prometheus operator is installed.
  serviceMonitors: auto
  alerts: auto
  interval: 30s
  # What your Prometheus selects monitors and rules by, such as release: kube-prometheus-stack.
  labels: {}
  # A ConfigMap for Grafana's sidecar.
  dashboard: true
  dashboardLabels: { grafana_dashboard: '1' }

# Each `…From` is a list of NetworkPolicy peers. An empty list admits nobody.
networkPolicy:
  enabled: true
  # To text-ingest and the publisher. Default: every pod in the cluster, which includes an ingress controller.
  apiFrom:
    - namespaceSelector: {}
  metricsFrom:
    - namespaceSelector: {}
      podSelector: { matchLabels: { app.kubernetes.io/name: prometheus } }
  # To the trial's Kafka: subscribers in this namespace, and KEDA.
  kafkaFrom:
    - podSelector: {}
    - namespaceSelector: {}
      podSelector: { matchLabels: { app.kubernetes.io/name: keda-operator } }
  # Outgoing ports besides DNS and those in kafka.brokers and s3.url: MongoDB's, whose URL is secret, and any
  # that a server's pods listen on behind another port of their Service.
  egressPorts: [27017]

ingress:
  enabled: false
  className: ''
  host: ''
  # The Secret with the host's certificate.
  tlsSecret: ''
  # Most controllers need one that raises their limit on the size of a request.
  annotations: {}
