"""A Bot API stand-in on loopback that enforces Telegram's limits."""

import asyncio
import html
import json
import math
import random
import re
import socket
import time
from collections import Counter, defaultdict, deque
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from itertools import count, islice

from aiohttp import ClientError, ClientSession, ClientTimeout, web

from tests.support.user import User

TOKEN = "424242:loopback-only-token"
_TAGS = ("b", "i", "u", "s", "a", "code", "pre", "blockquote")
_WITH_TEXT = ("sendMessage", "editMessageText")
_WITH_PICTURE = ("sendPhoto", "editMessageCaption", "editMessageMedia")
_CHAT_BURST, _OVERALL_BURST, _OVERALL_RATE = 5, 30, 30
# Uploads over that many bytes, of one exact size: the gap between them, and the longest backlog, in seconds.
_LARGE_UPLOAD, _UPLOAD_GAP, _UPLOAD_BACKLOG = 100_000, 0.2, 5


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Refused(Exception):
    def __init__(self, status, description, **parameters):
        self.status = status
        self.body = {"ok": False, "error_code": status, "description": description, "parameters": parameters}

    def response(self):
        return web.json_response(self.body, status=self.status)


class ProxyPage(Refused):
    """A refusal by something in between, which knows nothing of Telegram's JSON or of UTF-8."""

    def __init__(self, status, headers=None):
        self.status, self._headers = status, headers

    def response(self):
        page = "<html>Помилка</html>".encode("cp1251")
        return web.Response(status=self.status, body=page, content_type="text/html", headers=self._headers)


@dataclass(frozen=True)
class Upload:
    kind: str
    name: str
    size: int
    digest: bytes


@dataclass
class Reply:
    message_id: int
    text: str
    buttons: list[dict]
    is_picture: bool = False
    topic: int | None = None
    file: Upload | None = None


def _plain(marked_up):
    opened = []
    for closing, name in re.findall(r"<(/?)([^\s>]*)", marked_up):
        if name not in _TAGS or (closing and opened[-1:] != [name]):
            raise Refused(400, "Bad Request: can't parse entities")
        opened = opened[:-1] if closing else [*opened, name]
    if opened:
        raise Refused(400, "Bad Request: can't parse entities")
    return html.unescape(re.sub("<[^>]+>", "", marked_up))


class Telegram:
    """`faults` is the share of calls that get a 429 or a 500; `repeats`, of updates delivered again."""

    def __init__(self, *, rate_limits=True, faults=0.0, repeats=0.0, token=TOKEN):
        self.token = token
        self.rate_limits, self.faults, self.repeats = rate_limits, faults, repeats
        self.counts = Counter()
        self.violations = []
        self.blocked = set()
        self.forums = set()
        self.answers = asyncio.Queue()  # to inline queries, and those to taps that have a text
        self._limited_until = {}
        self.scripted = defaultdict(deque)  # method -> refusals for its next calls
        self.unconfirmed = deque()
        self.webhook = None
        self.replicas = []  # addresses that a load balancer would spread the webhook over
        self.replies = defaultdict(asyncio.Queue)
        self.pictures = set()  # the ids of messages that hold one
        self.uploads = {}  # by file id; one that is taken out is refused
        self.upload_gates = {}  # chat -> an event that its uploads wait for
        self._upload_free_at = {}
        self.ids = count(1)
        # A chat's messages, whoever sent them, share one run of ids.
        self.message_ids = count(1)
        self._random = random.Random(351)
        self._arrived = asyncio.Event()
        self._confirmed = deque(maxlen=50)
        self._buckets = {}
        self._in_order = defaultdict(asyncio.Lock)
        self._deliveries = set()

    async def __aenter__(self):
        app = web.Application(client_max_size=50 << 20)
        app.router.add_post("/bot{token}/{method}", self._serve)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self.http = ClientSession(timeout=ClientTimeout(total=20))
        return self

    async def __aexit__(self, *_):
        for task in self._deliveries:
            task.cancel()
        await asyncio.gather(*self._deliveries, return_exceptions=True)
        await self.http.close()
        await self._runner.cleanup()

    def user(self, user_id):
        return User(self, user_id)

    def limit(self, seconds, chat_id=None):
        """Messages to that chat, or with none to every chat, get a 429 until the time is up."""
        self._limited_until[chat_id] = time.monotonic() + seconds

    def push(self, user_id, **event):
        update = {"update_id": next(self.ids), **event}
        if self.webhook:
            task = asyncio.create_task(self._deliver(user_id, update))
            self._deliveries.add(task)
            task.add_done_callback(self._deliveries.discard)
        else:
            self.unconfirmed.append(update)
            self._arrived.set()
        return update

    async def _deliver(self, user_id, update):
        async with self._in_order[user_id]:
            while not await self._post(update):  # noqa: ASYNC110
                await asyncio.sleep(0.3)
        if self._random.random() < self.repeats:
            self.counts["repeated"] += 1
            await asyncio.sleep(self._random.random())
            await self._post(update)

    async def _post(self, update):
        url = self._random.choice(self.replicas or [self.webhook["url"]])
        headers = {"X-Telegram-Bot-Api-Secret-Token": self.webhook["secret_token"]}
        with suppress(ClientError, TimeoutError):
            async with self.http.post(url, json=update, headers=headers) as response:
                self.counts[f"webhook {response.status}"] += 1
                return response.ok
        return False

    async def _serve(self, request):
        method = request.match_info["method"]
        try:
            if request.match_info["token"] != self.token:
                raise Refused(401, "Unauthorized")
            is_json = request.content_type == "application/json"
            fields = await request.json() if is_json else dict(await request.post())
            self.counts[method] += 1
            self._inject_fault(method)
            self._check_limit(fields)
            return web.json_response({"ok": True, "result": await self._answer(method, fields)})
        except Refused as refusal:
            self.counts[refusal.status] += 1
            return refusal.response()

    def _inject_fault(self, method):
        if self.scripted[method]:
            raise self.scripted[method].popleft()
        if (draw := self._random.random()) < self.faults / 4:
            raise ProxyPage(429)
        if draw < self.faults / 2:
            raise Refused(429, "Too Many Requests: retry after 1", retry_after=1)
        if draw < self.faults:
            raise Refused(500, "Internal Server Error")

    def _check_limit(self, fields):
        if self._limited_until and "chat_id" in fields:
            until = max(self._limited_until.get(key, 0) for key in (None, int(fields["chat_id"])))
            if (left := math.ceil(until - time.monotonic())) > 0:
                raise Refused(429, f"Too Many Requests: retry after {left}", retry_after=left)

    async def _answer(self, method, fields):
        if method == "getMe":
            bot_id = int(self.token.partition(":")[0])
            return {"id": bot_id, "is_bot": True, "first_name": "Kredytomir", "username": "loopback_bot"}
        if method == "getWebhookInfo":
            url, pending = self.webhook["url"] if self.webhook else "", len(self.unconfirmed)
            return {"url": url, "has_custom_certificate": False, "pending_update_count": pending}
        if method == "answerInlineQuery" or (method == "answerCallbackQuery" and "text" in fields):
            self.answers.put_nowait(fields)
        if method == "getUpdates":
            return await self._updates(int(fields.get("offset", 0)), float(fields.get("timeout", 0)))
        if method in ("setWebhook", "deleteWebhook"):
            self.webhook = fields if method == "setWebhook" else None
        if method not in (*_WITH_TEXT, *_WITH_PICTURE, "editMessageReplyMarkup", "sendDocument"):
            return True
        fields |= json.loads(fields.get("media", "{}"))
        file_id = await self._take_file(method, fields)
        if int(fields["chat_id"]) in self.blocked:
            raise Refused(403, "Forbidden: bot was blocked by the user")
        try:
            return self._message(method, int(fields["chat_id"]), fields, file_id)
        except Refused as refusal:
            self.violations.append(refusal.body["description"])
            raise

    async def _take_file(self, method, fields):
        """The id of the call's file, if it has one."""
        if (given := fields.get("photo") or fields.get("document") or fields.get("media")) is None:
            return None
        kind = "document" if method == "sendDocument" else "photo"
        part = fields[given.removeprefix("attach://")] if str(given).startswith("attach://") else given
        if isinstance(part, str):
            if part not in self.uploads or self.uploads[part].kind != kind:
                raise Refused(400, "Bad Request: wrong file identifier/HTTP URL specified")
            return part
        with part.file:
            content = part.file.read()
        self.counts["uploads"] += 1
        file_id = f"{kind}_{self.counts['uploads']}"
        if gate := self.upload_gates.get(int(fields["chat_id"])):
            await gate.wait()
        if self.rate_limits and len(content) > _LARGE_UPLOAD:
            await self._throttle_upload(len(content))
        self.uploads[file_id] = Upload(kind, part.filename, len(content), sha256(content).digest())
        return file_id

    async def _throttle_upload(self, size):
        now = time.monotonic()
        booked = max(self._upload_free_at.get(size, now), now)
        if booked - now > _UPLOAD_BACKLOG:
            raise Refused(429, "Too Many Requests: retry after 60", retry_after=60)
        self._upload_free_at[size] = booked + _UPLOAD_GAP
        await asyncio.sleep(booked - now)

    async def _updates(self, offset, seconds):
        if self.webhook:
            raise Refused(409, "Conflict: can't use getUpdates method while webhook is active")
        while self.unconfirmed and self.unconfirmed[0]["update_id"] < offset:
            self._confirmed.append(self.unconfirmed.popleft())
        if not self.unconfirmed:
            self._arrived.clear()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._arrived.wait(), seconds)
        batch = list(islice(self.unconfirmed, 100))
        again = [update for update in self._confirmed if self._random.random() < self.repeats / 10]
        again = again[: len(batch)]
        self.counts["repeated"] += len(again)
        return again + batch

    def _message(self, method, chat_id, fields, file_id):
        is_text, edited = method in _WITH_TEXT, int(fields.get("message_id", 0))
        if method == "editMessageText" and edited in self.pictures:
            raise Refused(400, "Bad Request: there is no text in the message to edit")
        if method == "editMessageCaption" and edited not in self.pictures:
            raise Refused(400, "Bad Request: there is no caption in the message to edit")
        if (topic := int(fields.get("message_thread_id", 0)) or None) and chat_id not in self.forums:
            raise Refused(400, "Bad Request: message thread not found")
        text = fields.get("text" if is_text else "caption", "")
        text = _plain(text) if fields.get("parse_mode") == "HTML" else text
        if is_text and not text.strip():
            raise Refused(400, "Bad Request: message text is empty")
        if len(text.encode("utf-16-le")) // 2 > (4096 if is_text else 1024):
            raise Refused(400, "Bad Request: message is too long")
        markup = fields.get("reply_markup", {})
        rows = (json.loads(markup) if isinstance(markup, str) else markup).get("inline_keyboard", [])
        buttons = [button for row in rows for button in row]
        if len(buttons) > 100 or any(len(key.get("callback_data", "").encode()) > 64 for key in buttons):
            raise Refused(400, "Bad Request: BUTTON_DATA_INVALID")
        if self.rate_limits:
            self._spend(chat_id, 1, _CHAT_BURST)
            self._spend("overall", _OVERALL_RATE, _OVERALL_BURST)
        message_id = edited or next(self.message_ids)
        if method in _WITH_PICTURE:
            self.pictures.add(message_id)
        if method != "editMessageReplyMarkup":
            reply = Reply(message_id, text.replace("\xa0", " "), buttons, message_id in self.pictures, topic)
            reply.file = self.uploads.get(file_id)
            self.replies[chat_id].put_nowait(reply)
        chat = {"id": chat_id, "type": "private"}
        sent = {"message_id": message_id, "date": int(time.time()), "chat": chat}
        if not file_id:
            return sent | {"text": text}
        file = {"file_id": file_id, "file_unique_id": file_id}
        if method == "sendDocument":
            return sent | {"caption": text, "document": file}
        thumbnail = {"file_id": "thumbnail", "file_unique_id": "thumbnail", "width": 90, "height": 90}
        return sent | {"caption": text, "photo": [thumbnail, file | {"width": 1280, "height": 1280}]}

    def _spend(self, key, rate, burst):
        now = time.monotonic()
        left, then = self._buckets.get(key, (burst, now))
        if (left := min(burst, left + (now - then) * rate)) < 1:
            raise Refused(429, "Too Many Requests: retry after 1", retry_after=1)
        self._buckets[key] = (left - 1, now)
