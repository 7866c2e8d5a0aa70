"""Headless Chromium, driven through its debugging protocol on loopback."""

import asyncio
import base64
import os
from contextlib import asynccontextmanager, suppress
from itertools import count

from aiohttp import ClientSession

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage --remote-debugging-port=0"
)


class Browser:
    def __init__(self, socket):
        self._socket, self._ids = socket, count(1)

    async def _call(self, method, **params):
        await self._socket.send_json({"id": (asked := next(self._ids)), "method": method, "params": params})
        while (message := await self._socket.receive_json(timeout=90)).get("id") != asked:
            pass
        return message["result"]

    async def open(self, url, *, width):
        await self._call(
            "Emulation.setDeviceMetricsOverride", width=width, height=700, deviceScaleFactor=1, mobile=True
        )
        await self._call("Page.navigate", url=str(url))
        async with asyncio.timeout(90):
            while await self.value("location.protocol + document.readyState") != "http:complete":  # noqa: ASYNC110
                await asyncio.sleep(0.05)

    async def value(self, expression):
        return (await self._call("Runtime.evaluate", expression=expression))["result"].get("value")

    async def printed(self):
        return base64.b64decode((await self._call("Page.printToPDF"))["data"])


@asynccontextmanager
async def open_browser(profile):
    flags = [*_FLAGS.split(), *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    process = await asyncio.create_subprocess_exec(
        "chromium", *flags, f"--user-data-dir={profile}", "about:blank", stderr=asyncio.subprocess.DEVNULL
    )
    try:
        async with ClientSession() as http:
            async with asyncio.timeout(90):
                address = await _page_address(http, profile / "DevToolsActivePort")
            async with http.ws_connect(address, max_msg_size=0) as socket:
                yield Browser(socket)
    finally:
        with suppress(ProcessLookupError):
            process.terminate()
        await process.wait()


async def _page_address(http, port_file):
    while True:
        if port_file.exists() and len(written := port_file.read_text().split()) > 1:
            async with http.get(f"http://127.0.0.1:{written[0]}/json") as listing:
                for target in await listing.json():
                    if target["type"] == "page":
                        return target["webSocketDebuggerUrl"]
        await asyncio.sleep(0.05)
