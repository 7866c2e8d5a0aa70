"""Settings from the environment or `.env`."""

import os
import re
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from platformdirs import user_data_path
from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_core import PydanticUseDefault
from pydantic_settings import BaseSettings, SettingsConfigDict

from bot.env_file import EnvFileError, parse_env_file

_ENV_FILE = Path(".env")
_SLOWEST_RATE = 0.01
DEFAULT_POOL_SIZE = 15


class SetupError(Exception):
    """Input or a setting that cannot be used. The message is one line for standard error."""


def _default_database() -> str:
    path = str(user_data_path("kredytomir") / "kredytomir.sqlite3")
    return f"sqlite:///{path.replace('%', '%25').replace('?', '%3F')}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_file=_ENV_FILE, env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    bot_token: SecretStr | None = None
    database_url: str = Field(default_factory=_default_database, repr=False)
    # The most connections to PostgreSQL. One of them holds the users' locks.
    database_pool_size: int = Field(default=DEFAULT_POOL_SIZE, ge=2, le=100)
    telegram_api_url: str | None = None
    # A self-hosted Bot API server's folder of downloads; nothing outside it is read.
    telegram_files_dir: Path | None = None
    public_url: str | None = None
    web_host: str = "127.0.0.1"
    web_port: int = Field(default=8080, ge=0, le=65535)
    webhook_secret: SecretStr | None = None
    editions_dir: Path | None = None
    send_rate: float = Field(default=30, ge=0, allow_inf_nan=False)
    # Metrics have a listener of their own, so that PUBLIC_URL never reaches them.
    metrics_host: str = "127.0.0.1"
    metrics_port: int = Field(default=9351, ge=0, le=65535)

    @field_validator("*", mode="before")
    @classmethod
    def _one_line(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        if not value.strip():
            raise PydanticUseDefault
        # cmd's `set NAME=value && …` leaves a space, and a file of secrets a line break.
        if not value.strip().replace("\xa0", " ").isprintable():
            raise ValueError("holds a character that cannot be printed; put a Windows path in single quotes")
        return value.strip()

    @field_validator("bot_token")
    @classmethod
    def _token(cls, token: SecretStr | None) -> SecretStr | None:
        # A placeholder with no colon is refused when the bot signs in, and hinders no other command.
        text = token.get_secret_value() if token else ""
        if ":" in text and not re.fullmatch(r"[0-9]{1,18}:[A-Za-z0-9_-]{1,200}", text):
            raise ValueError("is not a token; copy it again from @BotFather")
        return token

    @field_validator("webhook_secret")
    @classmethod
    def _telegram_secret(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret and not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret.get_secret_value()):
            raise ValueError("must be up to 256 of the characters A-Z, a-z, 0-9, _ and -")
        return secret

    @field_validator("telegram_api_url", "public_url")
    @classmethod
    def _base_address(cls, url: str | None) -> str | None:
        if not url:
            return None
        if not url.startswith(("http://", "https://")):
            raise ValueError("must begin with http:// or https://")
        if not _is_base_address(url):
            raise ValueError("must look like https://host, with at most a login, a port and a path")
        return url.rstrip("/")

    @field_validator("web_host", "metrics_host")
    @classmethod
    def _host(cls, host: str) -> str:
        if not _is_host(host := re.sub(r"^\[(.*)\]$", r"\1", host)):
            raise ValueError("must be an IP address or a host's name, with no port")
        return host

    @field_validator("send_rate")
    @classmethod
    def _rate(cls, rate: float) -> float:
        if 0 < rate < _SLOWEST_RATE:
            raise ValueError(f"must be 0, or at least {_SLOWEST_RATE}")
        return rate

    @field_validator("editions_dir", "telegram_files_dir")
    @classmethod
    def _folder(cls, folder: Path | None) -> Path | None:
        """Whether it must exist is for its user to say."""
        try:
            if folder and (folder := folder.expanduser()).exists() and not folder.is_dir():
                raise ValueError("is not a folder")
        except (OSError, RuntimeError) as error:
            raise ValueError(f"cannot be used: {getattr(error, 'strerror', error)}") from None
        return folder


def _is_host(text: str) -> bool:
    with suppress(ValueError):
        ip_address(text)
        return True
    with suppress(UnicodeError):
        # Digits alone would be a mistyped address, such as 127.0.0.256.
        return re.fullmatch(r"(?![0-9.]*$)[\w.-]{1,253}", text.encode("idna").decode()) is not None
    return False


def _is_base_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        # Its text quotes the address, which may hold a password.
        return False
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    # Basic authentication carries nothing else.
    sendable = ":" not in user and all(ord(letter) < 256 for letter in user + password)
    return sendable and port != 0 and _is_host(parts.hostname or "") and not re.search(r"[\s?#{}\\]", url)


def _from_env_file() -> dict[str, str]:
    try:
        # A virtual environment often goes by this name.
        content = b"" if _ENV_FILE.is_dir() else _ENV_FILE.read_bytes()
        return parse_env_file(content, Settings.model_fields)
    except FileNotFoundError:
        return {}
    except (OSError, EnvFileError) as error:
        raise SetupError(f"{_ENV_FILE}: {getattr(error, 'strerror', error)}") from None


def load_settings() -> Settings:
    """The environment outranks `.env`, which may be in any usual encoding. A blank value is no value."""
    inherited = {name.lower() for name, value in os.environ.items() if value.strip()}
    written: dict[str, Any] = {
        name: value for name, value in _from_env_file().items() if name not in inherited
    }
    try:
        return Settings(_env_file=None, **written)
    except ValidationError as error:
        fault = error.errors()[0]
        raise SetupError(
            f"{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}"
        ) from None
