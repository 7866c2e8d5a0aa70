"""A PostgreSQL address in libpq's spelling, and connecting as it says.

A refusal names a parameter and never quotes a value, which could be part of the password.
"""

import os
import re
import socket
from contextlib import suppress
from pathlib import Path
from ssl import SSLError
from typing import Any
from urllib.parse import unquote, urlencode

from bot.settings import SetupError

_ADDRESS = re.compile(
    r"[\w+]+://(?:(?P<user>[^:/?]*)(?::(?P<password>[^@]*))?@)?"
    r"(?P<hosts>[^/?@]*)(?:/(?P<dbname>[^?@]*))?(?:\?(?P<query>[^@]*))?"
)
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<name>[^:\[\]]*))(?::(?P<port>.*))?")
_SYNONYMS = {"database": "dbname", "ssl": "sslmode"}

# Each parameter with the pattern of the values that can be honoured.
_ANY, _NUMBER, _TLS_VERSION = ".*", "[0-9]{1,9}", r"TLSv1|TLSv1\.1|TLSv1\.2|TLSv1\.3"
_FILES = ("sslrootcert", "sslcert", "sslkey", "sslcrl", "passfile")
_FOR_ASYNCPG = {
    **dict.fromkeys(("user", "password", "dbname", "sslpassword", "krbsrvname", *_FILES), _ANY),
    "sslmode": "disable|allow|prefer|require|verify-ca|verify-full",
    "sslnegotiation": "postgres|direct",
    "ssl_min_protocol_version": _TLS_VERSION,
    "ssl_max_protocol_version": _TLS_VERSION,
    "target_session_attrs": "any|read-write|read-only|primary|standby",
    "gsslib": "gssapi|sspi",
    "application_name": _ANY,
    "options": _ANY,
}
_TCP_OPTIONS = {
    "keepalives_idle": "TCP_KEEPIDLE",
    "keepalives_interval": "TCP_KEEPINTVL",
    "keepalives_count": "TCP_KEEPCNT",
    "tcp_user_timeout": "TCP_USER_TIMEOUT",
}
_HONOURED = {
    **_FOR_ASYNCPG,
    **dict.fromkeys(("host", "port", "fallback_application_name"), _ANY),
    **dict.fromkeys(("connect_timeout", *_TCP_OPTIONS), _NUMBER),
    "keepalives": "0|1",
    "requiressl": "0|1",
    # These values ask for nothing but what asyncpg does anyway.
    "channel_binding": "disable|prefer",
    "gssencmode": "disable|prefer",
    "client_encoding": "UTF8|UTF-8|utf8|utf-8|auto",
    "load_balance_hosts": "disable",
    "pgbouncer": "true|false",
    "sslcertmode": "allow",
    "sslcompression": "0",
    "sslsni": "1",
}
_SEARCH_PATH = "To choose a schema, write options=-csearch_path%3DNAME."
_ADVICE = {
    "channel_binding": "To be as sure of the server, put sslmode=verify-full with sslrootcert=system, "
    "or with the provider's certificate file, in its place.",
    "schema": _SEARCH_PATH,
    "currentSchema": _SEARCH_PATH,
    "search_path": _SEARCH_PATH,
}
# What libpq would take from the environment. asyncpg reads the user, password and database there itself.
_VARIABLES = {
    **{
        name: f"PG{name.replace('_', '').upper()}"
        for name in (
            *("host", "hostaddr", "port", "options", "service", "channel_binding", "gssencmode"),
            *("require_auth", "requirepeer", "requiressl", "sslmode", "sslrootcert", "sslcert", "sslkey"),
            *("sslcrl", "sslcrldir", "sslcertmode", "ssl_min_protocol_version", "ssl_max_protocol_version"),
        )
    },
    "application_name": "PGAPPNAME",
    "connect_timeout": "PGCONNECT_TIMEOUT",
}
_CONNECT_SECONDS, _COMMAND_SECONDS = 10, 60


class PostgresAddress:
    def __init__(self, address: str) -> None:
        given = {name: value for name, value in _parameters(address).items() if value}
        inherited = {
            name: variable
            for name, variable in _VARIABLES.items()
            if name not in given and os.environ.get(variable)
        }
        given |= {name: os.environ[variable] for name, variable in inherited.items()}
        for name, value in given.items():
            _check(name, value, inherited.get(name, "DATABASE_URL"))
        self._servers = _servers(given)
        self._trusts_system = given.get("sslrootcert") == "system"
        self._given = _with_files(_with_ssl_mode(given))
        if fallback := given.get("fallback_application_name"):
            self._given.setdefault("application_name", fallback)

    async def connect(self) -> Any:
        """To the first server that will do; each has `connect_timeout`. Any failure is an OSError."""
        # Imported here, since a bot on SQLite need not hold it in memory.
        import asyncpg

        query = urlencode({name: value for name, value in self._given.items() if name in _FOR_ASYNCPG})
        for host, port in self._servers:
            try:
                connection = await asyncpg.connect(
                    f"postgresql://?{query}",
                    host=host,
                    port=port,
                    ssl=self._trusts_system or None,
                    timeout=int(self._given.get("connect_timeout", _CONNECT_SECONDS)) or None,
                    command_timeout=_COMMAND_SECONDS,
                    # Behind a pooler the next transaction may get a session that never saw the statement.
                    statement_cache_size=0,
                )
            except TimeoutError:
                cause = "the server did not answer within connect_timeout"
            except SSLError as error:
                cause = f"TLS failed; check sslmode, sslrootcert, sslcert and sslkey: {error}"
            except Exception as error:
                cause = str(error) or type(error).__name__
                if cause.startswith("root certificate file"):
                    cause = "to verify the server, set sslrootcert to the provider's certificate or system"
            else:
                self._keep_alive(connection._transport.get_extra_info("socket"))
                return connection
        raise ConnectionError(cause.partition("\n")[0])

    def _keep_alive(self, wire: socket.socket) -> None:
        # As in libpq, an option that the system or the kind of socket lacks is passed over.
        with suppress(OSError):
            wire.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, int(self._given.get("keepalives", 1)))
        for name, option in _TCP_OPTIONS.items():
            if (value := int(self._given.get(name, 0))) and hasattr(socket, option):
                with suppress(OSError):
                    wire.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)


def _parameters(address: str) -> dict[str, str]:
    parts = _ADDRESS.fullmatch(address)
    # In host:5432/name?user=a@b, all before the @ would pass for a user and a password.
    if parts is None or re.match(r"\d+/.*\?.*=", parts["password"] or ""):
        raise SetupError("DATABASE_URL: write an @ in the password or in a parameter as %40")
    hosts = [_HOST.fullmatch(host) for host in parts["hosts"].split(",")]
    if not all(hosts):
        raise SetupError("DATABASE_URL: the host cannot be read; an IPv6 address goes in square brackets")
    found = {name: parts[name] or "" for name in ("user", "password", "dbname")}
    found["host"] = ",".join(host["ipv6"] or host["name"] for host in hosts if host)
    found["port"] = ",".join(host["port"] or "" for host in hosts if host)
    for pair in filter(None, (parts["query"] or "").split("&")):
        name, equals, value = pair.partition("=")
        if not equals:
            raise SetupError("DATABASE_URL: parameters are written as name=value, joined by &")
        if name == "ssl" and value == "true":
            value = "require"
        # Some panels write the spaces of `options` as pluses.
        found[_SYNONYMS.get(name, name)] = value.replace("+", " ") if name == "options" else value
    return {name: unquote(value) for name, value in found.items()}


def _check(name: str, value: str, origin: str) -> None:
    pattern = _HONOURED.get(name)
    if pattern and value.isprintable() and re.fullmatch(pattern, value):
        return
    if pattern is None:
        fault = f"the parameter {name} is not supported"
    elif pattern == _ANY:
        fault = f"{name} holds a character that cannot be printed"
    elif pattern == _NUMBER:
        fault = f"{name} must be a whole number, 0 or more"
    else:
        choices = pattern.replace("\\", "").replace("|", " or ")
        fault = f"{name} is supported only as {choices}"
    raise SetupError(f"{origin}: {fault}. {_ADVICE.get(name, '')}".rstrip())


def _servers(given: dict[str, str]) -> list[tuple[str | None, int]]:
    hosts, ports = (given.get(name, "").split(",") for name in ("host", "port"))
    if not all(re.fullmatch("[0-9]{0,5}", port) and 0 < int(port or 1) < 2**16 for port in ports):
        raise SetupError("DATABASE_URL: port must be a number from 1 to 65535")
    if len(ports) not in (1, len(hosts)):
        raise SetupError("DATABASE_URL: give one port, or one for each host")
    ports *= len(hosts) // len(ports)
    return [(host or None, int(port or 5432)) for host, port in zip(hosts, ports, strict=True)]


def _with_ssl_mode(given: dict[str, str]) -> dict[str, str]:
    """In a mode that verifies nothing, asyncpg would pass over a certificate without a word."""
    mode = given.get("sslmode")
    if given.get("requiressl") == "1":
        if mode in ("disable", "allow", "prefer"):
            raise SetupError("DATABASE_URL: requiressl contradicts sslmode")
        mode = mode or "require"
    if given.get("sslrootcert") == "system":
        if given.get("sslmode", "verify-full") != "verify-full":
            raise SetupError("DATABASE_URL: sslrootcert=system needs sslmode=verify-full")
        if other := given.keys() & {
            "sslcert",
            "sslcrl",
            "ssl_min_protocol_version",
            "ssl_max_protocol_version",
        }:
            raise SetupError(
                f"DATABASE_URL: {min(other)} needs a certificate file as sslrootcert, not system"
            )
        return {name: value for name, value in given.items() if name != "sslrootcert"}
    if (checks := given.keys() & {"sslrootcert", "sslcrl"}) and mode != "disable":
        if mode in ("allow", "prefer"):
            raise SetupError(f"DATABASE_URL: {max(checks)} needs sslmode=verify-ca or verify-full")
        mode = "verify-full" if mode == "verify-full" else "verify-ca"
    return given | {"sslmode": mode} if mode else given


def _with_files(given: dict[str, str]) -> dict[str, str]:
    files = {}
    for name in filter(given.get, _FILES):
        try:
            path = Path(given[name]).expanduser()
            path.open("rb").close()
        except (OSError, RuntimeError):
            raise SetupError(f"DATABASE_URL: the file named by {name} cannot be read") from None
        files[name] = str(path)
    return given | files
