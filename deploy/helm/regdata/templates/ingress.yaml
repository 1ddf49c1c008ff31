{{- with .Values.ingress }}
{{- if .enabled }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "regdata.metadata" (list $ "api") | nindent 2 }}
  annotations: {{ toJson .annotations }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - { hosts: [{{ quote .host }}], secretName: {{ quote .tlsSecret }} }
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        # Metrics and probes stay inside.
        paths:
          {{- range $path, $name := dict "/v1" "text-ingest" "/openapi.json" "text-ingest" "/v1/years" "publisher" }}
          - path: {{ $path }}
            pathType: {{ ternary "ImplementationSpecific" "Prefix" (contains "." $path) }}
            backend:
              service: { name: {{ include "regdata.name" $ }}-{{ $name }}, port: { name: http } }
          {{- end }}
{{- end }}
{{- end }}
