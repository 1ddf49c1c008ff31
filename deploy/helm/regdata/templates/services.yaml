{{- $certificates := include "regdata.certificates" . | fromYaml }}
{{- range $name, $service := .Values.services }}
{{- $this := list $ $name }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "regdata.metadata" $this | nindent 2 }}
spec:
  {{- if or (ne $name "classifier") (eq (include "regdata.autoscaler" $) "none") }}
  replicas: {{ $service.replicas }}
  {{- end }}
  selector:
    matchLabels:
      {{- include "regdata.componentSelector" $this | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "regdata.labels" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $name }}
        regdata/role: service
      {{- with $service.podAnnotations }}
      annotations: {{ toJson . }}
      {{- end }}
    spec:
      automountServiceAccountToken: false
      # Kubernetes would add variables such as REGDATA_KAFKA_PORT for the Services of a release named regdata.
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ add $.Values.shutdownSeconds 5 }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- range $field, $value := pick $service "nodeSelector" "tolerations" "affinity" }}
      {{ $field }}: {{ toJson $value }}
      {{- end }}
      containers:
        - name: {{ $name }}
          image: {{ printf "%s:%s" $.Values.image.repository ($.Values.image.tag | default $.Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          command: [node, /app/dist/regdata.js]
          args: [service, {{ $name }}]
          env:
            {{- include "regdata.env" $this | trim | nindent 12 }}
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /livez, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /livez, port: http }
            periodSeconds: 20
            timeoutSeconds: 10
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          resources: {{ toJson $service.resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            {{- if $certificates }}
            - { name: certificates, mountPath: /etc/regdata, readOnly: true }
            {{- end }}
      volumes:
        # An upload waits here until its checksum is known, and a scan while it is read.
        - { name: tmp, emptyDir: {} }
        {{- if $certificates }}
        - name: certificates
          projected:
            sources:
              {{- range $entry, $source := $certificates }}
              - secret:
                  name: {{ $source.name | quote }}
                  items: [{ key: {{ $source.key | quote }}, path: {{ $entry }}.pem }]
              {{- end }}
        {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "regdata.metadata" $this | nindent 2 }}
spec:
  selector:
    {{- include "regdata.componentSelector" $this | nindent 4 }}
  ports:
    - { name: http, port: 8080, targetPort: http }
{{- end }}
