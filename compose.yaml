# A server, a worker and PostgreSQL. docs/deployment.md says what to put in .env.
x-ratebook: &ratebook
  build: {context: ., dockerfile: Containerfile}
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgresql://ratebook:${POSTGRES_PASSWORD:?Set it in .env}@database/ratebook
    RATEBOOK_WORKER: "false"

services:
  database:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: ratebook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=ratebook]
      interval: 5s
      retries: 20

  server:
    <<: *ratebook
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      database: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 2m

  worker:
    <<: *ratebook
    command: [worker]
    depends_on:
      server: {condition: service_healthy}

volumes:
  database:
