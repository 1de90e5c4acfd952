apiVersion: 1

datasources:
  # The dashboards and alert rules find it by this uid.
  - uid: digitaltwin-influx
    name: DigitalTwin
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    isDefault: true
    jsonData:
      version: InfluxQL
      dbName: digitaltwin
      httpMode: POST
      httpHeaderName1: Authorization
    secureJsonData:
      httpHeaderValue1: Token $__file{/run/secrets/influx-token}
