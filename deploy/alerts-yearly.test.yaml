# For "promtool test rules". Apart from alerts.test.yaml, because it needs 400 days and so a longer step.
rule_files: [helm/regdata/files/alerts.yaml]
evaluation_interval: 1d
tests:
  - name: more than a year with no publication
    interval: 1d
    input_series:
      - { series: 'regdata_last_publication_timestamp_seconds{job="regdata"}', values: 60x410 }
    alert_rule_test:
      - { alertname: RegdataNothingPublished, eval_time: 399d, exp_alerts: [] }
      - alertname: RegdataNothingPublished
        eval_time: 402d
        exp_alerts:
          - exp_labels: { severity: info }
            exp_annotations: { summary: Nothing has been published for more than 400 days. }

  - name: a cluster that has never published
    interval: 1d
    input_series:
      - { series: 'regdata_last_publication_timestamp_seconds{job="regdata"}', values: 0x410 }
    alert_rule_test:
      - { alertname: RegdataNothingPublished, eval_time: 402d, exp_alerts: [] }
