apiVersion: 1

providers:
  - name: digitaltwin
    folder: DigitalTwin
    type: file
    options:
      path: /etc/grafana/dashboards
