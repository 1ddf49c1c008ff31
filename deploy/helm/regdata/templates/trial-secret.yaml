{{- if .Values.trial.enabled }}
{{- $keys := .Values.secrets }}
{{- /* The servers' volumes outlive upgrades and the release, so their passwords must too. */}}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace (printf "%s-trial" (include "regdata.name" .))).data | default dict }}
{{- $data := dict }}
{{- range list $keys.token.key $keys.s3AccessKey.key $keys.s3SecretKey.key "mongodb-password" }}
{{- $_ := set $data . (get $kept . | default (randAlphaNum 20 | b64enc)) }}
{{- end }}
{{- $url := printf "mongodb://regdata:%s@%s:27017" (get $data "mongodb-password" | b64dec) (include "regdata.host" (list . "mongodb")) }}
{{- $_ := set $data $keys.mongodbUrl.key (b64enc $url) }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "regdata.metadata" (list . "trial") | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
data:
  {{- toYaml $data | nindent 2 }}
{{- end }}
