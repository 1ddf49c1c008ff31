{{- $this := list . "classifier" }}
{{- $name := printf "%s-classifier" (include "regdata.name" .) }}
{{- $autoscaler := include "regdata.autoscaler" . }}
{{- $scaling := .Values.autoscaling }}
{{- if eq $autoscaler "keda" }}
{{- $isSecured := not .Values.trial.enabled }}
{{- $sasl := ternary .Values.kafka.saslMechanism "" $isSecured }}
{{- $certificates := pick (include "regdata.certificates" . | fromYaml) "kafkaCa" "kafkaCert" "kafkaKey" }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "regdata.metadata" $this | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ $name }}
  minReplicaCount: {{ $scaling.minReplicas }}
  maxReplicaCount: {{ $scaling.maxReplicas }}
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: {{ include "regdata.brokers" . | quote }}
        consumerGroup: "{{ .Values.kafka.prefix }}regdata.classifier"
        topic: "{{ .Values.kafka.prefix }}regdata.parts.ready"
        lagThreshold: {{ $scaling.lagPerReplica | quote }}
        # The services read a partition with no committed offset from its start.
        offsetResetPolicy: earliest
        {{- if and $isSecured .Values.kafka.tls }}
        tls: enable
        {{- end }}
        {{- with $sasl }}
        sasl: {{ get (dict "plain" "plaintext" "scram-sha-256" "scram_sha256" "scram-sha-512" "scram_sha512") . }}
        {{- end }}
      {{- if or $sasl $certificates }}
      authenticationRef:
        name: {{ $name }}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "regdata.metadata" $this | nindent 2 }}
spec:
  secretTargetRef:
    {{- if $sasl }}
    - parameter: username
      {{- include "regdata.secretKey" (list . "kafkaUsername") | nindent 6 }}
    - parameter: password
      {{- include "regdata.secretKey" (list . "kafkaPassword") | nindent 6 }}
    {{- end }}
    {{- range $entry, $source := $certificates }}
    - parameter: {{ trimPrefix "kafka" $entry | lower }}
      name: {{ $source.name | quote }}
      key: {{ $source.key | quote }}
    {{- end }}
      {{- end }}
{{- else if eq $autoscaler "hpa" }}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "regdata.metadata" $this | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $name }} }
  minReplicas: {{ $scaling.minReplicas }}
  maxReplicas: {{ $scaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $scaling.cpuPercent }} }
{{- end }}
