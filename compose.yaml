# The bot and PostgreSQL. Put BOT_TOKEN and POSTGRES_PASSWORD (letters and digits) in .env.
services:
  bot:
    build: .
    restart: unless-stopped
    environment:
      BOT_TOKEN: ${BOT_TOKEN:?get one from @BotFather}
      DATABASE_URL: postgresql://kredytomir:${POSTGRES_PASSWORD:?choose one}@database/kredytomir
      PUBLIC_URL: ${PUBLIC_URL:-}
      WEBHOOK_SECRET: ${WEBHOOK_SECRET:-}
      # Not published: only this project's network reaches the metrics.
      METRICS_HOST: 0.0.0.0
    ports:
      # For a reverse proxy on the host, which adds HTTPS.
      - 127.0.0.1:8080:8080
    volumes:
      - backups:/data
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
