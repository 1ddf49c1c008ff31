# For compose.yaml.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: regdata
    # A name resolves to every replica of its service.
    dns_sd_configs:
      - type: A
        port: 8080
        names: [text-ingest, part-splitter, metadata, trainer, classifier, aggregator, publisher]
