# Each rule gives one alert per machine, or per worker. To be told of them, add a contact point in Grafana.
# A machine may be inspected rarely, so its latest advice is looked for over 90 days. On InfluxDB 3 Core, make that 2 (172800).
apiVersion: 1

groups:
  - orgId: 1
    name: digitaltwin
    folder: DigitalTwin
    interval: 1m
    rules:
      - uid: digitaltwin-failed
        title: Machine failed
        condition: C
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.machine }} is past its failure level: stop and repair it."
        data:
          - refId: A
            datasourceUid: digitaltwin-influx
            relativeTimeRange: { from: 7776000, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("failed") FROM "recommendation" WHERE $timeFilter GROUP BY "machine"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0.5] } }] }

      - uid: digitaltwin-pm-due
        title: PM due
        condition: C
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.machine }} is due for preventive maintenance or a new component."
        data:
          - refId: A
            datasourceUid: digitaltwin-influx
            relativeTimeRange: { from: 7776000, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("pm_due") FROM "recommendation" WHERE $timeFilter GROUP BY "machine"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0.5] } }] }

      - uid: digitaltwin-silent-sensor
        title: Silent or faulty sensor
        condition: C
        for: 0s
        noDataState: OK
        execErrState: Error
        labels: { severity: warning }
        annotations:
          summary: "The sensor of {{ $labels.machine }} is silent, stuck or implausible, or its gateway is offline."
        data:
          - refId: A
            datasourceUid: digitaltwin-influx
            relativeTimeRange: { from: 7776000, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("sensor_fault") FROM "recommendation" WHERE $timeFilter GROUP BY "machine"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0.5] } }] }

      # The last interval may have only just begun, so it must be found empty three times running.
      - uid: digitaltwin-silent-worker
        title: Silent worker
        condition: C
        for: 2m
        noDataState: Alerting
        execErrState: Error
        labels: { severity: critical }
        annotations:
          summary: "A worker has stopped writing to InfluxDB, so the dashboards and the other alerts are out of date."
        data:
          - refId: A
            datasourceUid: digitaltwin-influx
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT count("messages") FROM "worker" WHERE $timeFilter GROUP BY time(3m), "worker" fill(0)
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: lt, params: [0.5] } }] }
