# docs/deployment.md says how to use this. Both secrets must be set, in the environment or in .env.
x-epochframe: &epochframe
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    database:
      condition: service_healthy
  volumes:
    - data:/data
    - backups:/backups
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 15s
    timeout: 10s
    start_period: 60s

x-database: &database
  DATABASE_URL: postgresql://epochframe@database:5432/epochframe
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
  EPOCHFRAME_LOG: info

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: epochframe
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, epochframe]
      interval: 5s
      start_period: 60s

  app:
    <<: *epochframe
    command: [serve, --data, /data, --host, 0.0.0.0, --port, '4000', --no-worker]
    environment:
      <<: *database
      EPOCHFRAME_TOKEN: ${EPOCHFRAME_TOKEN:?Set EPOCHFRAME_TOKEN}
    ports:
      - 127.0.0.1:4000:4000

  worker:
    <<: *epochframe
    command: [worker, --data, /data, --health-port, '4000']
    environment: *database

volumes:
  database:
  data:
  backups:
