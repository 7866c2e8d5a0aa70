FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml constraints.txt ./
COPY bot bot
COPY scoring scoring
COPY locales locales
RUN python -m venv /opt/kredytomir \
    && /opt/kredytomir/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/kredytomir /opt/kredytomir
RUN useradd --create-home --uid 10001 kredytomir && install -d -o kredytomir /data
USER kredytomir
WORKDIR /data
ENV PATH=/opt/kredytomir/bin:$PATH \
    DATABASE_URL=sqlite:////data/kredytomir.sqlite3 \
    WEB_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["kredytomir"]
