# Put KEEL_MASTER_KEY (openssl rand -base64 32) and POSTGRES_PASSWORD (openssl rand -hex 16) in .env,
# then run `docker compose up`. The first start prints the owner's password and a project's keys.
services:
  keel:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 50s
    ports: ['127.0.0.1:4000:4000']
    env_file: .env
    environment:
      DATABASE_URL: postgres://keel:${POSTGRES_PASSWORD:?put it in .env}@postgres:5432/keel
      REDIS_URL: redis://redis:6379
      KEEL_MASTER_KEY: ${KEEL_MASTER_KEY:?put it in .env}
    volumes: ['keel:/data']
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: keel
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in .env}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck: { test: ['CMD', 'pg_isready', '-h', '127.0.0.1', '-U', 'keel'], interval: 2s, retries: 30 }

  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck: { test: ['CMD', 'redis-cli', 'ping'], interval: 2s, retries: 30 }

volumes:
  keel:
  postgres:
