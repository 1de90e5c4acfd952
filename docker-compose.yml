# A broker, a database, dashboards and the worker. See docs/deployment.md.
#
#   docker compose up -d                        for your own gateways
#   docker compose --profile simulate up -d     with a simulated plant
#   docker compose run --rm secrets show        prints the logins
name: digitaltwin

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-program: &program
  <<: *service
  build:
    context: .
    dockerfile: deploy/Dockerfile
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

x-plant-file: &plant-file
  type: bind
  source: ${PLANT_FILE:-./appsettings.json}
  target: /etc/digitaltwin/appsettings.json
  read_only: true
  bind:
    create_host_path: false

services:
  secrets:
    image: eclipse-mosquitto:2.0.22
    entrypoint: [sh, /secrets.sh, /secrets]
    network_mode: none
    volumes:
      - ./deploy/secrets.sh:/secrets.sh:ro
      - mosquitto-secrets:/secrets/mosquitto
      - influxdb-secrets:/secrets/influxdb
      - grafana-secrets:/secrets/grafana
      - worker-secrets:/secrets/worker
      - gateway-secrets:/secrets/gateway

  mosquitto:
    <<: *service
    image: eclipse-mosquitto:2.0.22
    depends_on:
      secrets: { condition: service_completed_successfully }
    ports: ["${MQTT_ADDRESS:-127.0.0.1}:1883:1883"]
    volumes:
      - ./deploy/mosquitto:/mosquitto/config:ro
      - mosquitto-data:/mosquitto/data
      - mosquitto-secrets:/run/secrets:ro
    healthcheck:
      test: [CMD-SHELL, "mosquitto_sub -h 127.0.0.1 -p 1883 -u health -P \"$$(cat /run/secrets/health-password)\" -t '$$SYS/broker/version' -C 1 -W 3"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  influxdb:
    <<: *service
    image: influxdb:2.9.1
    depends_on:
      secrets: { condition: service_completed_successfully }
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD_FILE: /run/secrets/admin-password
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN_FILE: /run/secrets/token
      DOCKER_INFLUXDB_INIT_ORG: plant
      DOCKER_INFLUXDB_INIT_BUCKET: digitaltwin
      INFLUXD_REPORTING_DISABLED: "true"
    ports: ["127.0.0.1:8086:8086"]
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
      - influxdb-secrets:/run/secrets:ro
    healthcheck:
      test: [CMD, influx, ping, --host, "http://127.0.0.1:8086"]
      interval: 10s
      timeout: 5s
      start_period: 60s

  grafana:
    <<: *service
    image: grafana/grafana:13.1.4
    depends_on:
      influxdb: { condition: service_healthy }
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/admin-password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/plant.json
      GF_SERVER_ROOT_URL: ${GRAFANA_URL:-http://127.0.0.1:3000/}
      GF_SMTP_ENABLED: ${SMTP_HOST:+true}
      GF_SMTP_HOST: ${SMTP_HOST:-}
      GF_SMTP_FROM_ADDRESS: ${SMTP_FROM:-}
      GF_SMTP_USER: ${SMTP_USER:-}
      GF_SMTP_PASSWORD__FILE: /run/secrets/smtp-password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    ports: ["${GRAFANA_ADDRESS:-127.0.0.1}:3000:3000"]
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./deploy/grafana/provisioning/alerting:/etc/grafana/provisioning/alerting:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana-data:/var/lib/grafana
      - grafana-secrets:/run/secrets:ro
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      start_period: 120s

  # Its health check is the image's. It waits for no healthy database: advice flows without one.
  worker:
    <<: *program
    depends_on:
      mosquitto: { condition: service_healthy }
      influxdb: { condition: service_started }
    environment:
      Mqtt__Host: mosquitto
      Mqtt__Port: "1883"
      Mqtt__Username: digitaltwin
      Mqtt__PasswordFile: /run/secrets/mqtt-password
      Influx__Url: http://influxdb:8086
      Influx__Version: "2"
      Influx__Org: plant
      Influx__Bucket: digitaltwin
      Influx__TokenFile: /run/secrets/influx-token
      Http__PublicUrl: ${BOARD_URL:-http://127.0.0.1:8080/}
    ports: ["${BOARD_ADDRESS:-127.0.0.1}:8080:8080"]
    volumes:
      - *plant-file
      - worker-data:/var/lib/digitaltwin
      - worker-secrets:/run/secrets:ro
    stop_grace_period: 30s

  plant:
    <<: *program
    profiles: [simulate]
    command: [demo, --plant-only, --config, /etc/digitaltwin/appsettings.json, --interval, 10s]
    depends_on:
      mosquitto: { condition: service_healthy }
    environment:
      Mqtt__Host: mosquitto
      Mqtt__Port: "1883"
      Mqtt__Username: gateway
      Mqtt__PasswordFile: /run/secrets/mqtt-password
    volumes:
      - *plant-file
      - gateway-secrets:/run/secrets:ro
    healthcheck:
      disable: true

volumes:
  mosquitto-data:
  influxdb-data:
  influxdb-config:
  grafana-data:
  worker-data:
  mosquitto-secrets:
  influxdb-secrets:
  grafana-secrets:
  worker-secrets:
  gateway-secrets:
