apiVersion: 1
providers:
  - name: matching
    type: file
    options:
      path: /etc/grafana/dashboards
