"""The stand-in with files: downloads that fail as real ones do, and a self-hosted server's folder."""

import asyncio
import random
from collections import deque

from aiohttp import web

from tests.support.telegram import TOKEN, Refused, Telegram

_CLOUD_LIMIT = 20 * 2**20
_CHUNK = 256 * 1024
# What the bot recovers from in a second or two. A "stall" lasts until it hangs up, and a "404" may be final.
PASSING_FAULTS = ("unavailable", "502", "429", "429 with Retry-After", "cut", "short")


class FilesTelegram(Telegram):
    """`download_faults` is the share of tries that meet one of PASSING_FAULTS; `mishaps` scripts the next.

    With `folder` it is a self-hosted server: getFile puts the file there, and nothing is served under /file/.
    `local` is that server's --local: absolute paths and no limit on size.
    """

    def __init__(self, *, download_faults=0.0, folder=None, local=False, **options):
        super().__init__(**options)
        self.download_faults, self.folder, self.local = download_faults, folder, local
        self.mishaps = deque()
        self.files = {}
        self.paths = {}  # file id -> what getFile names in place of the true path
        self.held = {}  # file id -> an event that its download waits for
        self._next_mishap = {}
        self._dice = random.Random(15)

    async def __aenter__(self):
        await super().__aenter__()
        app = web.Application(client_max_size=50 << 20)
        app.router.add_post("/bot{token}/{method}", self._serve)
        if not self.folder:
            app.router.add_get(f"/file/bot{TOKEN}/documents/{{file_id}}", self._serve_file)
        self._front = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._front.setup()
        await web.TCPSite(self._front, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._front.addresses[0][1]}"
        return self

    async def __aexit__(self, *error):
        await self._front.cleanup()
        await super().__aexit__(*error)

    def add_file(self, content, **fields):
        """As a message describes it. A given `file_size` replaces the true one; None leaves it out."""
        file_id = f"file_{len(self.files)}"
        self.files[file_id] = content
        described = {"file_id": file_id, "file_unique_id": file_id, "file_size": len(content)} | fields
        return {name: value for name, value in described.items() if value is not None}

    def send_file(self, user, content, *, album=None, caption=None, **fields):
        return self._send(user, album, caption, document=self.add_file(content, **fields))

    def send_photo(self, user, content, *, album=None, **fields):
        return self._send(
            user, album, None, photo=[self.add_file(content, width=1920, height=2560, **fields)]
        )

    def _send(self, user, album, caption, **content):
        content |= {"caption": caption} if caption else {}
        grouped = {"media_group_id": album} if album else {}
        return self.push(user.id, message=user.message(**content, **grouped))

    async def _answer(self, method, fields):
        if method != "getFile":
            return await super()._answer(method, fields)
        if (content := self.files.get(file_id := fields["file_id"])) is None:
            raise Refused(400, "Bad Request: invalid file_id")
        if len(content) > _CLOUD_LIMIT and not self.local:
            raise Refused(400, "Bad Request: file is too big")
        mishap = self._next_mishap[file_id] = self._draw_mishap()
        if mishap == "unavailable":
            raise Refused(400, "Bad Request: wrong file_id or the file is temporarily unavailable")
        path = f"documents/{file_id}"
        if self.folder:
            copy = self.folder / TOKEN / path
            copy.parent.mkdir(parents=True, exist_ok=True)
            if mishap != "404":
                copy.write_bytes(content)
            path = str(copy) if self.local else path
        described = {"file_id": file_id, "file_unique_id": file_id, "file_size": len(content)}
        return described | {"file_path": self.paths.get(file_id, path)}

    def _draw_mishap(self):
        if self.mishaps:
            mishap = self.mishaps.popleft()
        elif self._dice.random() < self.download_faults:
            mishap = self._dice.choice(PASSING_FAULTS)
        else:
            return None
        self.counts["failed downloads"] += 1
        return mishap

    async def _serve_file(self, request):
        file_id = request.match_info["file_id"]
        content, mishap = memoryview(self.files[file_id]), self._next_mishap.pop(file_id, None) or ""
        self.counts["downloads"] += 1
        if file_id in self.held:
            await self.held[file_id].wait()
        if mishap[:3].isdigit():
            headers = {"Retry-After": "1"} if "Retry-After" in mishap else {}
            return web.Response(status=int(mishap[:3]), text="<html>Error</html>", headers=headers)
        response = web.StreamResponse()
        sent = content[: len(content) // 2] if mishap else content
        # A short body looks whole, as when a proxy has cached half of it.
        response.content_length = len(sent if mishap == "short" else content)
        try:
            await response.prepare(request)
            for start in range(0, len(sent), _CHUNK):
                await response.write(sent[start : start + _CHUNK])
        except ConnectionError:
            return response
        if mishap == "stall":
            await asyncio.Event().wait()
        if mishap == "cut":
            request.transport.close()
        return response
