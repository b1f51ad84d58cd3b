# For docker-compose.yml. Alerts show at /alerts; add an `alerting` section to send them to your Alertmanager.
global:
  scrape_interval: 1m
  evaluation_interval: 1m

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: matching
    authorization:
      credentials_file: /run/secrets/matching_viewer_key
    static_configs:
      - targets: ['api:8080', 'worker:8080']
