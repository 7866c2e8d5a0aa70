# The bot and PostgreSQL. Put BOT_TOKEN and POSTGRES_PASSWORD (letters and digits) in .env.
#
# To import the open data from the folder ./dumps:
#   docker compose run --rm --user "$(id -u)" --volume "$PWD/dumps:/data/dumps:ro" bot import dumps/*.zip
# To build the tables of peers, with EDITIONS_DIR=./editions in .env. The bot's own mount is read-only:
#   docker compose run --rm --user "$(id -u)" --volume "$PWD/editions:/out" bot peers --output /out/peers
# The bot reads them after `docker compose restart bot`.
services:
  bot:
    build: .
    restart: unless-stopped
    environment:
      BOT_TOKEN: ${BOT_TOKEN:?get one from @BotFather}
      DATABASE_URL: postgresql://kredytomir:${POSTGRES_PASSWORD:?choose one}@database/kredytomir
      DATABASE_POOL_SIZE: ${DATABASE_POOL_SIZE:-}
      PUBLIC_URL: ${PUBLIC_URL:-}
      WEBHOOK_SECRET: ${WEBHOOK_SECRET:-}
      SEND_RATE: ${SEND_RATE:-}
      # A Bot API server on this machine is at http://host.docker.internal:8081.
      TELEGRAM_API_URL: ${TELEGRAM_API_URL:-}
      TELEGRAM_FILES_DIR: ${TELEGRAM_FILES_DIR:-}
      EDITIONS_DIR: ${EDITIONS_DIR:+/editions}
      # Fixed inside the container. WEB_PORT in .env chooses the port on the host.
      WEB_HOST: 0.0.0.0
      WEB_PORT: 8080
      # Not published: only this project's network reaches the metrics.
      METRICS_HOST: 0.0.0.0
      METRICS_PORT: 9351
    extra_hosts:
      - host.docker.internal:host-gateway
    ports:
      # For a reverse proxy on the host, which adds HTTPS.
      - 127.0.0.1:${WEB_PORT:-8080}:8080
    volumes:
      - backups:/data
      # A mount cannot be left out, so a folder that is not set gets /dev/null.
      - type: bind
        source: ${EDITIONS_DIR:-/dev/null}
        target: /editions
        read_only: true
      # At the same absolute path as on the host, since that is the path which the Bot API server gives.
      # Writable, since the bot deletes each file that it has read.
      - type: bind
        source: ${TELEGRAM_FILES_DIR:-/dev/null}
        target: ${TELEGRAM_FILES_DIR:-/telegram-files}
    depends_on:
      database:
        condition: service_healthy
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8080/healthz')"]
      interval: 30s
      start_period: 30s

  database:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: kredytomir
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose one}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, kredytomir]
      interval: 5s
      retries: 12

volumes:
  backups:
  database:
