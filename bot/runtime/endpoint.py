"""Posting forms to one address, over a session's own connections and with aiohttp's own parser.

A `ClientSession` builds each request and response anew, which was a sixth of a wizard step's time.
"""

import asyncio
from collections.abc import Mapping
from typing import NamedTuple

from aiohttp import ClientConnectionError, ClientRequest, ClientSession, EofStream
from aiohttp.http import HttpProcessingError
from yarl import URL

_FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Answer(NamedTuple):
    status: int
    headers: Mapping[str, str]
    content: str


async def post(
    http: ClientSession, url: str, data: object, headers: Mapping[str, str] | None = None
) -> Answer:
    """The ordinary way."""
    async with http.post(url, data=data, headers=headers) as response:
        return Answer(response.status, response.headers, (await response.read()).decode(errors="replace"))


class Endpoint:
    def __init__(self, url: str) -> None:
        self._url = url
        self._request = ClientRequest("POST", URL(url), headers=_FORM, loop=asyncio.get_running_loop())
        self._request.headers.popall("Content-Length", None)
        headers = map(": ".join, self._request.headers.items())
        lines = (f"POST {self._request.url.raw_path_qs} HTTP/1.1", *headers, "Content-Length: ")
        self._head = "\r\n".join(lines).encode()

    async def post(self, http: ClientSession, form: bytes) -> Answer:
        """Raises what `ClientSession.post` would."""
        assert http.connector
        connection = await http.connector.connect(self._request, [], http.timeout)
        try:
            protocol, transport = connection.protocol, connection.transport
            if protocol is None or transport is None:
                raise ClientConnectionError
            protocol.set_response_params(read_until_eof=True)
            transport.write(b"%s%d\r\n\r\n%s" % (self._head, len(form), form))
            message, body = await protocol.read()
            while message.code < 200:
                message, body = await protocol.read()
            content = await body.read()
        except BaseException as error:
            # Or else the next call would get this one's answer.
            connection.close()
            if isinstance(error, HttpProcessingError | EofStream | OSError):
                raise ClientConnectionError from error
            raise
        connection.release()
        if 300 <= message.code < 400:
            return await post(http, self._url, form, _FORM)
        return Answer(message.code, message.headers, content.decode(errors="replace"))
