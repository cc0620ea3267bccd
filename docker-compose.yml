# See docs/installing.md. Put POSTGRES_PASSWORD and RELTRACK_URL in a file named .env.
x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-reltrack: &reltrack
  <<: *service
  build: .
  init: true
  env_file: .env
  environment:
    DATABASE_URL: postgres://reltrack@postgres/reltrack
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis/0
  volumes: ["files:/data"]
  depends_on:
    setup: {condition: service_completed_successfully}

services:
  setup:
    <<: *reltrack
    restart: "no"
    command: [reltrack, setup, --no-demo]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}

  web:
    <<: *reltrack
    command: [gunicorn, config.wsgi, "--bind=0.0.0.0:8000", --workers=2, --threads=8, --timeout=300]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health/')"]
      start_period: 60s

  quick-worker:
    <<: *reltrack
    command: [reltrack, worker, quick]
    healthcheck:
      test: [CMD, reltrack, worker, quick, --check]
      interval: 60s

  long-worker:
    <<: *reltrack
    command: [reltrack, worker, long]
    healthcheck:
      test: [CMD, reltrack, worker, long, --check]
      interval: 60s

  scheduler:
    <<: *reltrack
    command: [reltrack, scheduler]
    healthcheck:
      test: [CMD, reltrack, scheduler, --check]
      interval: 60s

  postgres:
    <<: *service
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_USER: reltrack
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, reltrack]
      interval: 5s

  redis:
    <<: *service
    image: redis:7
    user: redis
    command: [redis-server, --save, ""] # jobs are rows in the database, so a lost message is sent again
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  files:
