# docs/deployment.md has the steps. Ports are published on loopback only, since nothing here speaks TLS.
name: matching

x-matching: &matching
  build: .
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    ConnectionStrings__Matching: Host=postgres;Database=matching;Username=matching
    # Apart from the connection string, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    Matching__AdminKey: ${MATCHING_ADMIN_KEY:?set it in .env}
  restart: unless-stopped
  # The image brings its health check. The service takes up to 30 s to finish its requests and jobs.
  stop_grace_period: 45s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

services:
  postgres:
    image: postgres:17
    volumes:
      - postgres:/var/lib/postgresql/data
    environment:
      POSTGRES_DB: matching
      POSTGRES_USER: matching
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    restart: unless-stopped
    healthcheck:
      # Over TCP, because the temporary server of the first start answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=matching]
      interval: 5s
      start_period: 60s
    shm_size: 256mb

  api:
    <<: *matching
    ports:
      - '127.0.0.1:8080:8080'
    command: [serve, --role, api]

  worker:
    <<: *matching
    command: [serve, --role, worker]

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports:
      - '127.0.0.1:9090:9090'
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus, --storage.tsdb.retention.time=90d]
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, 'http://127.0.0.1:9090/-/ready']
    profiles: [monitoring]
    secrets: [matching_viewer_key]

  grafana:
    image: grafana/grafana:12.1.0
    volumes:
      - ./deploy/grafana/datasources.yml:/etc/grafana/provisioning/datasources/matching.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/matching.yml:ro
      - ./deploy/grafana/matching.json:/etc/grafana/dashboards/matching.json:ro
      - grafana:/var/lib/grafana
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in .env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/matching.json
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
    ports:
      - '127.0.0.1:3000:3000'
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, --spider, 'http://127.0.0.1:3000/api/health']
    profiles: [monitoring]

volumes:
  postgres:
  prometheus:
  grafana:

secrets:
  matching_viewer_key:
    environment: MATCHING_VIEWER_KEY
