{{- $monitoring := .Values.monitoring }}
{{- $isWanted := dict "true" true "false" false "auto" (.Capabilities.APIVersions.Has "monitoring.coreos.com/v1") }}
{{- if get $isWanted (toString $monitoring.serviceMonitors) }}
{{- range $name, $_ := .Values.services }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "regdata.metadata" (list $ $name) | nindent 2 }}
    {{- with $monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "regdata.componentSelector" (list $ $name) | nindent 6 }}
  endpoints:
    - port: http
      path: /metrics
      interval: {{ $monitoring.interval }}
      relabelings:
        - { action: replace, targetLabel: job, replacement: {{ include "regdata.job" $ | quote }} }
{{- end }}
{{- end }}
{{- if get $isWanted (toString $monitoring.alerts) }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "regdata.metadata" (list . "alerts") | nindent 2 }}
    {{- with $monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- .Files.Get "files/alerts.yaml" | replace "job=\"regdata\"" (printf "job=%q" (include "regdata.job" .)) | fromYaml | toYaml | nindent 2 }}
{{- end }}
{{- if $monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "regdata.metadata" (list . "dashboard") | nindent 2 }}
    {{- with $monitoring.dashboardLabels }}{{ toYaml . | nindent 4 }}{{ end }}
data:
  regdata.json: {{ .Files.Get "files/dashboard.json" | toJson }}
{{- end }}
