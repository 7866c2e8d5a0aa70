"""Settings from the environment or `.env`."""

import re
from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


class SetupError(Exception):
    """Input or a setting that cannot be used. The message is one line for standard error."""


def _default_database() -> str:
    return f"sqlite:///{user_data_path('kredytomir') / 'kredytomir.sqlite3'}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_file=".env", env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    bot_token: SecretStr | None = None
    database_url: str = Field(default_factory=_default_database, repr=False)
    telegram_api_url: str | None = None
    # A self-hosted Bot API server's folder of downloads; nothing outside it is read.
    telegram_files_dir: Path | None = None
    public_url: str | None = None
    web_host: str = "127.0.0.1"
    web_port: int = Field(default=8080, ge=0, le=65535)
    webhook_secret: SecretStr | None = None
    editions_dir: Path | None = None
    send_rate: float = Field(default=30, ge=0)
    # Metrics have a listener of their own, so that PUBLIC_URL never reaches them.
    metrics_host: str = "127.0.0.1"
    metrics_port: int = Field(default=9351, ge=0, le=65535)

    @field_validator("webhook_secret")
    @classmethod
    def _telegram_secret(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret and not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret.get_secret_value()):
            raise ValueError("must be up to 256 of the characters A-Z, a-z, 0-9, _ and -")
        return secret

    @field_validator("telegram_api_url", "public_url")
    @classmethod
    def _base_address(cls, url: str | None) -> str | None:
        if url and not url.startswith(("http://", "https://")):
            raise ValueError("must begin with http:// or https://")
        return url and url.rstrip("/")


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        fault = error.errors()[0]
        raise SetupError(f"{str(fault['loc'][0]).upper()}: {fault['msg']}") from None
