"""The lean way of posting must bear whatever a proxy in front of the Bot API may answer."""

import asyncio
import gzip
import re
import ssl
from contextlib import asynccontextmanager

import pytest
from aiohttp import ClientError, ClientSession, ClientSSLError, TCPConnector

from bot.runtime.endpoint import Endpoint
from tests.support.tls_front import certificate

OK = b"HTTP/1.1 200 OK\r\n"
PLAIN = OK + b"Content-Length: 2\r\n\r\nok"
PACKED = gzip.compress(b"ok")


@asynccontextmanager
async def server(*answers, tls=None, trust=True):
    """Gives a way to post, and the requests seen. An answer that ends with a dot closes its connection."""
    left, seen = list(answers), []

    async def serve(reader, writer):
        try:
            while True:
                head = await reader.readuntil(b"\r\n\r\n")
                body = await reader.readexactly(int(re.search(rb"Content-Length: (\d+)", head)[1]))
                seen.append((writer, head, body))
                writer.write((answer := left.pop(0)).removesuffix(b"."))
                if answer.endswith(b"."):
                    break
        except (asyncio.IncompleteReadError, ConnectionError):
            pass
        finally:
            writer.close()

    listening = await asyncio.start_server(serve, "127.0.0.1", 0, ssl=tls)
    scheme, port = "https" if tls else "http", listening.sockets[0].getsockname()[1]
    async with listening, ClientSession(connector=TCPConnector(ssl=trust)) as http:
        endpoint = Endpoint(f"{scheme}://user:pass@127.0.0.1:{port}/bot1:a/send")
        yield lambda: endpoint.post(http, b"a=1"), seen


@pytest.mark.parametrize(
    ("answer", "connections"),
    [
        (PLAIN, 1),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n1\r\no\r\n1\r\nk\r\n0\r\n\r\n", 1),
        (OK + b"Content-Encoding: gzip\r\nContent-Length: %d\r\n\r\n%s" % (len(PACKED), PACKED), 1),
        (b"HTTP/1.1 103 Early Hints\r\n\r\n" + PLAIN, 1),
        (OK + b"Connection: close\r\nContent-Length: 2\r\n\r\nok.", 2),
        (b"HTTP/1.0 200 OK\r\n\r\nok.", 2),
    ],
)
async def test_an_answer_is_read_however_it_is_framed(answer, connections):
    async with server(answer, PLAIN) as (post, seen):
        assert [(await post()).content for _ in range(2)] == ["ok", "ok"]
    assert len({writer for writer, _, _ in seen}) == connections
    for _, head, body in seen:
        assert head.startswith(b"POST /bot1:a/send HTTP/1.1\r\nHost: 127.0.0.1:")
        assert b"Authorization: Basic dXNlcjpwYXNz\r\n" in head
        assert (head.count(b"Content-Length"), body) == (1, b"a=1")


@pytest.mark.parametrize("answer", [b".", b"nonsense\r\n\r\n", OK + b"Content-Length: 9\r\n\r\nok.", b""])
async def test_a_broken_or_late_answer_is_an_error_and_spoils_no_later_call(answer):
    async with server(answer, PLAIN) as (post, seen):
        with pytest.raises(ClientError if answer else TimeoutError):
            await asyncio.wait_for(post(), 30 if answer else 0.5)
        assert (await post()).content == "ok"
    assert seen[0][0] is not seen[1][0]


async def test_a_redirect_is_followed():
    moved = b"HTTP/1.1 308 Moved\r\nLocation: /new\r\nContent-Length: 0\r\n\r\n"
    async with server(moved, moved, PLAIN) as (post, seen):
        assert (await post()).content == "ok"
    assert (seen[-1][1].split()[1], seen[-1][2]) == (b"/new", b"a=1")


async def test_https_is_verified_as_the_session_would(tmp_path):
    tls, identity = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), certificate(tmp_path, "api")
    tls.load_cert_chain(*identity)
    trust = ssl.create_default_context(cafile=identity[0])
    async with server(PLAIN, PLAIN, tls=tls, trust=trust) as (post, seen):
        assert [(await post()).content for _ in range(2)] == ["ok", "ok"]
    assert seen[0][0] is seen[1][0]
    async with server(PLAIN, tls=tls) as (post, seen):
        with pytest.raises(ClientSSLError):
            await post()
    assert not seen
