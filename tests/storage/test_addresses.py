"""DATABASE_URL as hosting panels and people write it."""

import asyncio
import socket
from urllib.parse import urlsplit

import pytest
from sqlalchemy import text

from bot.settings import SetupError
from bot.storage import open_database
from bot.storage.engine import Engine, sqlite_address
from bot.storage.locks import sole_process
from bot.storage.postgres_url import PostgresAddress
from tests.support.databases import new_role, run_sql
from tests.support.telegram import free_port
from tests.support.tls_front import certificate, tls_front


@pytest.fixture(scope="module")
def address(postgres):
    return postgres.new_database()


@pytest.fixture(autouse=True)
def no_certificates_at_home(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))


async def ask(url, query="SELECT 1"):
    async with open_database(url) as database:
        [row] = await database.engine.rows(text(query))
    return tuple(row.values())


async def refusal(url):
    with pytest.raises(SetupError) as refused:
        await ask(url)
    assert "\n" not in str(refused.value)
    return str(refused.value)


def through(url, port):
    return url.replace(f":{urlsplit(url).port}/", f":{port}/")


async def test_the_usual_parameters_reach_the_server(address):
    await run_sql(address, "CREATE SCHEMA shop")
    url = (
        f"{address.replace('postgresql', 'postgres')}?sslmode=prefer&channel_binding=prefer"
        "&connect_timeout=15&application_name=my%20bot&options=-c%20search_path%3Dshop+-c+work_mem=7MB&gssencmode=disable"
        "&client_encoding=UTF8&target_session_attrs=read-write"
    )
    query = "SELECT current_setting('application_name') AS a, current_setting('work_mem'), current_schema"
    assert await ask(url, query) == ("my bot", "7MB", "shop")


async def test_keepalives_are_set_on_the_socket(address):
    connection = await PostgresAddress(f"{address}?keepalives=1&keepalives_count=4").connect()
    wire = connection._transport.get_extra_info("socket")
    found = (
        wire.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE),
        wire.getsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPCNT),
    )
    await connection.close()
    assert found == (1, 4)


async def test_a_dead_or_silent_host_gives_way_to_the_next(address):
    parts = urlsplit(address)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        hosts = f"127.0.0.1:{free_port()},127.0.0.1:{silent.getsockname()[1]},127.0.0.1:{parts.port}"
        url = f"postgresql://{hosts}{parts.path}?user=bot&password={parts.password}&connect_timeout=2"
        await (await PostgresAddress(url).connect()).close()


async def test_a_password_may_hold_any_sign_and_is_never_shown(address):
    role, url = await new_role(address, "ALL")
    await run_sql(address, f"ALTER ROLE {role} PASSWORD 'hun/ter?2#+ ї@x'")
    written = urlsplit(url).password
    assert await ask(url.replace(written, "hun/ter?2#+%20ї%40x"), "SELECT current_user") == (role,)
    for password in ("hunter", "a@hunter", "a@b/hunter", "a@b?hunter=1", "a@b:hunter", "hunter%00"):
        assert "hunter" not in await refusal(url.replace(written, password))


@pytest.mark.parametrize(
    "query",
    [
        "channel_binding=require", "gssencmode=require", "require_auth=scram-sha-256", "requirepeer=postgres",
        "sslcertmode=require", "sslcrldir=crls", "sslsni=0", "service=bank", "hostaddr=127.0.0.1",
        "pgbouncer=maybe", "schema=public", "sslmod=require", "sslmode=hunter2", "connect_timeout=soon",
        "port=99999", "client_encoding=WIN1251", "application_name=%00", "target_session_attrs=best",
        "sslrootcert=absent.crt", "sslcert=absent.crt", "sslrootcert=system&sslmode=require",
        "sslrootcert=/dev/null&sslmode=prefer", "sslrootcert=/dev/null", "requiressl=1&sslmode=disable",
    ],
)  # fmt: skip
async def test_what_cannot_be_honoured_is_refused_by_name(address, query):
    message = await refusal(f"{address}?{query}")
    assert query.partition("=")[0] in message
    assert "hunter2" not in message
    assert urlsplit(address).password not in message


async def test_libpqs_variables_are_held_to_the_same_rule(address, monkeypatch):
    monkeypatch.setenv("PGCHANNELBINDING", "require")
    assert "PGCHANNELBINDING" in await refusal(address)
    assert await ask(f"{address}?channel_binding=disable") == (1,)


@pytest.mark.parametrize("query", ["sslmode=require", "ssl=true", "requiressl=1", "sslrootcert=system"])
async def test_a_server_without_tls_is_refused_where_tls_was_asked_for(address, query):
    assert "rejected SSL" in await refusal(f"{address}?{query}")


async def test_the_servers_certificate_is_checked_as_asked(address, tmp_path, monkeypatch):
    own, other = certificate(tmp_path, "own"), certificate(tmp_path, "other", "127.0.0.2")
    port = urlsplit(address).port
    async with tls_front(port, own) as front, tls_front(port, other) as misnamed:
        url, elsewhere = through(address, front.port), through(address, misnamed.port)
        assert await ask(f"{url}?sslmode=require&ssl_max_protocol_version=TLSv1.2") == (1,)
        assert front.versions == ["TLSv1.2"]
        assert await ask(f"{url}?sslmode=verify-full&sslrootcert=~/own.crt") == (1,)
        assert await ask(f"{elsewhere}?sslmode=verify-ca&sslrootcert={other[0]}") == (1,)
        for untrusted in (
            f"{elsewhere}?sslmode=verify-full&sslrootcert={other[0]}",
            f"{url}?sslmode=require&sslrootcert={other[0]}",
            f"{url}?sslrootcert={other[0]}",
            f"{url}?sslrootcert=system",
        ):
            assert "certificate verify failed" in await refusal(untrusted)
        assert "set sslrootcert" in await refusal(f"{url}?sslmode=verify-full")
        monkeypatch.setenv("SSL_CERT_FILE", str(own[0]))
        assert await ask(f"{url}?sslmode=verify-full&sslrootcert=system") == (1,)


async def test_the_clients_certificate_is_presented(address, tmp_path):
    client = certificate(tmp_path, "client")
    async with tls_front(urlsplit(address).port, certificate(tmp_path, "own"), client[0]) as front:
        url = f"{through(address, front.port)}?sslmode=require"
        assert await ask(f"{url}&sslcert={client[0]}&sslkey={client[1]}") == (1,)
        assert "Cannot open" in await refusal(url)


async def test_a_database_that_cannot_hold_every_letter_is_refused(postgres):
    assert "WIN1251" in await refusal(postgres.new_database("-E", "WIN1251", "-T", "template0"))


async def test_replicas_start_together_whatever_isolation_the_server_prefers(postgres):
    url = f"{postgres.new_database()}?options=-cdefault_transaction_isolation%3Dserializable"
    assert await asyncio.gather(*(ask(url) for _ in range(3))) == [(1,)] * 3


async def test_a_sqlite_file_may_have_any_name_and_every_name_shares_one_lock(tmp_path):
    file, alias = tmp_path / "мої дані? 100% #1", tmp_path / "alias"
    assert await ask(f"{sqlite_address(file)}?timeout=9", "PRAGMA busy_timeout") == (9000,)
    assert list(tmp_path.iterdir()) == [file]
    alias.symlink_to(file)
    first, second = (Engine(sqlite_address(name)) for name in (file, alias))
    with sole_process(first):
        assert second.file == first.file
    (tmp_path / "other.lock").mkdir()
    with (
        pytest.raises(SetupError, match=r"Cannot use .*other\.lock"),
        sole_process(Engine("sqlite:///~/other")),
    ):
        pass


@pytest.mark.parametrize(
    "url",
    [
        "sqlite://bot.db", "sqlite:///~/a%00b", "sqlite:///~nobody-at-all/db", "sqlite:///~/" + "x" * 5000,
        "sqlite:///~/db?timeout=soon", "sqlite:///~/db?mode=ro", "sqlite:////dev/null", "sqlite:////dev/null/db",
        "postgresql://[::1/db", "postgresql://127.0.0.1:port/db", "postgresql://a..b/db",
        "postgresql://127.0.0.1/db?sslmode", "postgresql://a,b/db?port=1,2,3", "host=a dbname=b",
        "sqlite:///",
    ],
    ids=lambda url: url[:40],
)  # fmt: skip
async def test_nonsense_gets_one_line(url):
    assert "database" in (await refusal(url)).lower()
