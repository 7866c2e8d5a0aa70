"""The session must bear whatever a proxy in front of the Bot API may answer."""

import asyncio
import gzip
import re
import ssl
import traceback
from contextlib import asynccontextmanager

import pytest
from aiogram import Bot, methods
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import TelegramNetworkError

from bot.runtime.session import HttpSession, api_name, wait_asked
from tests.support.telegram import TOKEN
from tests.support.tls_front import certificate

OK = b"HTTP/1.1 200 OK\r\n"
BODY, FORM = b'{"ok":true,"result":true}', b"callback_query_id=1"
PLAIN = OK + b"Content-Length: 25\r\n\r\n" + BODY
PACKED = gzip.compress(BODY)


@asynccontextmanager
async def server(*answers, tls=None):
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
    api = TelegramAPIServer.from_base(f"{scheme}://user:pass@127.0.0.1:{port}")
    async with listening, HttpSession(api) as session:
        bot = Bot(TOKEN, session)
        yield lambda seconds=30: bot.answer_callback_query("1", request_timeout=seconds), seen


@pytest.mark.parametrize(
    ("answer", "connections"),
    [
        (PLAIN, 1),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n1\r\n{\r\n18\r\n%s\r\n0\r\n\r\n" % BODY[1:], 1),
        (OK + b"Content-Encoding: gzip\r\nContent-Length: %d\r\n\r\n%s" % (len(PACKED), PACKED), 1),
        (b"HTTP/1.1 103 Early Hints\r\n\r\n" + PLAIN, 1),
        (OK + b"Connection: close\r\nContent-Length: 25\r\n\r\n%s." % BODY, 2),
        (b"HTTP/1.0 200 OK\r\n\r\n%s." % BODY, 2),
    ],
)
async def test_an_answer_is_read_however_it_is_framed(answer, connections):
    async with server(answer, PLAIN) as (post, seen):
        assert [await post() for _ in range(2)] == [True, True]
    assert len({writer for writer, _, _ in seen}) == connections
    for _, head, body in seen:
        assert head.startswith(f"POST /bot{TOKEN}/answerCallbackQuery HTTP/1.1\r\nHost: 127.0.0.1:".encode())
        assert b"Authorization: Basic dXNlcjpwYXNz\r\n" in head
        assert (head.count(b"Content-Length"), body) == (1, FORM)


@pytest.mark.parametrize("answer", [b".", b"nonsense\r\n\r\n", OK + b"Content-Length: 9\r\n\r\nok.", b""])
async def test_a_broken_or_late_answer_is_an_error_and_spoils_no_later_call(answer):
    async with server(answer, PLAIN) as (post, seen):
        with pytest.raises(TelegramNetworkError) as failure:
            await post(30 if answer else 0.5)
        assert TOKEN not in "".join(traceback.format_exception(failure.value))
        assert await post() is True
    assert seen[0][0] is not seen[1][0]


async def test_a_redirect_is_followed():
    moved = b"HTTP/1.1 308 Moved\r\nLocation: /new\r\nContent-Length: 0\r\n\r\n"
    async with server(moved, PLAIN) as (post, seen):
        assert await post() is True
    assert (seen[-1][1].split()[1], seen[-1][2]) == (b"/new", FORM)


async def test_https_is_verified(tmp_path, monkeypatch):
    tls, identity = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), certificate(tmp_path, "api")
    tls.load_cert_chain(*identity)
    async with server(PLAIN, tls=tls) as (post, seen):
        with pytest.raises(TelegramNetworkError, match="Certificate"):
            await post()
    assert not seen
    monkeypatch.setattr("certifi.where", lambda: identity[0])
    async with server(PLAIN, PLAIN, tls=tls) as (post, seen):
        assert [await post() for _ in range(2)] == [True, True]
    assert seen[0][0] is seen[1][0]


@pytest.mark.parametrize(
    ("header", "content", "seconds"),
    [
        ("9", '{"parameters": {"retry_after": 7}}', 7),
        ("9", "<html>", 9),
        ("9", '{"parameters": {"retry_after": Infinity}}', 9),
        ("9" * 12, "", 24 * 3600),
        ("Fri, 18 Dec 2026 10:00:00 GMT", "[]", 0),
        ("-5", '{"parameters": {"retry_after": [1]}}', 0),
    ],
)
def test_the_wait_that_a_429_names(header, content, seconds):
    assert wait_asked({"Retry-After": header}, content) == seconds


def test_every_method_is_called_by_the_name_that_aiogram_would_use():
    kinds = [getattr(methods, name) for name in methods.__all__]
    calls = [kind.model_construct() for kind in kinds if methods.TelegramMethod in kind.__mro__[1:]]
    assert len(calls) > 100
    assert [call for call in calls if api_name(call) != call.__api_method__] == []
