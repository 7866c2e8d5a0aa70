"""A user who talks to the real routers and database through teremok."""

import datetime as dt
import html
import re
from contextlib import asynccontextmanager
from dataclasses import dataclass
from itertools import count

from aiogram import methods
from aiogram.types import CallbackQuery, Chat, Message, PhotoSize, TextQuote
from teremok import MockBot, MockMessageDocument, MockMessagePhoto, MockMessageText, MockUpdate, MockUser

from bot.app import Services, build_dispatcher
from bot.settings import Settings
from bot.storage import open_database
from tests.support.incoming import as_received, delivered

RENTAL = {
    1125: "116,2", 1155: "903", 1165: "63,8", 1300: "14 358,6", 1495: "−70 269,7", 1595: "82 323,3",
    1600: "0", 1610: "0", 1615: "2305", 1695: "2305", 2000: "1 346,5", 2050: "1293.4", 2290: "(683,6)",
}  # fmt: skip
# The lines that the wizard asks of it.
RENTAL_ASKED = [1165, 1300, 1495, 1595, 1600, 1610, 1615, 2000, 2050, 2290]
_SENDS = (methods.SendMessage, methods.SendPhoto, methods.SendDocument)
_EDITS = (
    methods.EditMessageText,
    methods.EditMessageCaption,
    methods.EditMessageMedia,
    methods.EditMessageReplyMarkup,
)


@asynccontextmanager
async def open_world(folder, editions, **settings):
    url = f"sqlite:///{folder / 'bot.sqlite3'}"
    async with open_database(url) as database:
        yield World(Services(Settings(_env_file=None, database_url=url, **settings), editions, database))


class World:
    def __init__(self, services):
        self.services, self.message_ids = services, count(1)
        self.restart()

    def restart(self):
        self.bot = MockBot(build_dispatcher(self.services))
        self.bot.mock_session.auto.next_message_id = self._next_message_id

    def _next_message_id(self, _):
        """Unique across restarts, and remembered, since teremok records calls but not their results."""
        self.issued.append(next(self.message_ids))
        return self.issued[-1]

    def owner(self, user_id, language="uk"):
        return Owner(self, MockUser(user_id=user_id, language_code=language))


@dataclass
class Shown:
    """One of the bot's messages, as it now stands in the chat."""

    id: int
    text: str = ""
    buttons: tuple = ()
    is_picture: bool = False


class Owner:
    """After each action: `text` is all that came back, `buttons` the latest keyboard by label.

    `chat` holds every message as edited so far, and `new` those that this action added.
    """

    def __init__(self, world, user):
        self.world, self.user = world, user
        # The kind of call that a test has told teremok to refuse.
        self.refused = None
        # While false, each action is tried on the same state.
        self.commits = True
        self.text, self.buttons, self.calls, self.chat, self.screen = "", {}, [], {}, None

    async def feed(self, event):
        database = self.world.services.database
        self.account = account = await database.account(self.user.id)
        self.world.issued = []
        outcome = await self.world.bot.dispatch(event, account=account)
        if self.commits:
            await database.commit(account)
        self.calls, self.new, self.photos, self.files = outcome.requests.all, [], [], []
        shown = [
            call
            for call in self.calls
            if isinstance(call, _SENDS + _EDITS) and type(call) is not self.refused
        ]
        said = [self._see(call, issued) for call, issued in zip(shown, self.world.issued, strict=True)]
        toasts = [call.text for call in self.calls if isinstance(call, methods.AnswerCallbackQuery)]
        self.text = "\n\n".join(filter(None, said + toasts)).replace("\xa0", " ")
        return self.text

    def _see(self, call, issued):
        if isinstance(call, _SENDS):
            self.new.append(self.chat.setdefault(issued, Shown(issued)))
        message_id = issued if isinstance(call, _SENDS) else call.message_id
        message = self.chat.setdefault(message_id, Shown(message_id))
        if isinstance(call, methods.EditMessageText | methods.EditMessageCaption):
            assert message.is_picture == isinstance(call, methods.EditMessageCaption)
        rows = call.reply_markup.inline_keyboard if call.reply_markup else ()
        message.buttons = tuple(key for row in rows for key in row)
        if message.buttons:
            self.screen, self.buttons = message, {key.text: key for key in message.buttons}
        if isinstance(call, methods.SendDocument):
            self.files.append(call.document)
        if isinstance(call, methods.SendDocument | methods.EditMessageReplyMarkup):
            return None
        content = getattr(call, "media", call)
        if picture := getattr(content, "photo", None) or getattr(content, "media", None):
            message.is_picture = True
            self.photos.append(picture.data)
        marked_up = content.caption if message.is_picture else content.text
        message.text = html.unescape(re.sub("<[^>]+>", "", marked_up))
        assert len(message.text) <= (1024 if message.is_picture else 4096)
        return message.text

    async def send(self, text, *, reply_to=None, quote=None, between_lines=True):
        """A long text goes as several messages, and this gives the reply to the last."""
        for part in delivered(text, between_lines=between_lines):
            self.last_message = await self._write(MockMessageText(part, user=self.user), reply_to, quote)
        return self.text

    async def _write(self, message, reply_to=None, quote=None):
        """`reply_to` is a message of this owner's, or a `Shown`. Both sides share one run of ids."""
        if isinstance(reply_to, Shown):
            reply_to = message.model_copy(update={"message_id": reply_to.id, "text": reply_to.text})
        written = as_received({"caption": message.caption})
        own = {"message_id": next(self.world.message_ids), "reply_to_message": reply_to}
        own["quote"] = quote and TextQuote(text=quote, position=reply_to.text.index(quote))
        await self.feed(message := message.model_copy(update=written | own))
        return message

    async def edit(self, message, **content):
        """With no content it is a reaction, which Telegram reports in the same way."""
        return await self.feed(MockUpdate(edited_message=message.model_copy(update=as_received(content))))

    async def send_file(self, content, name="file", **fields):
        file_id = f"file{len(self.world.bot.mock_session.files)}"
        self.world.bot.add_file(file_id, content)
        await self._write(MockMessageDocument(file_id, name, user=self.user, **fields))
        return self.text

    async def send_photo(self, content, **fields):
        """As Telegram gives one: in several sizes, of which only the largest can be read."""
        sizes = []
        for side, pixels in ((90, b"\xff\xd8\xff"), (1280, content), (320, b"\xff\xd8\xff")):
            file_id = f"file{len(self.world.bot.mock_session.files)}"
            self.world.bot.add_file(file_id, pixels)
            sizes.append(PhotoSize(file_id=file_id, file_unique_id=file_id, width=side, height=side))
        await self._write(MockMessagePhoto(user=self.user, **fields).model_copy(update={"photo": sizes}))
        return self.text

    def button(self, label):
        found = [key for text, key in self.buttons.items() if label in text.replace("\xa0", " ")]
        assert found, f"no button {label!r} among {list(self.buttons)}"
        return found[0]

    async def press(self, label=""):
        """With no label, the first button."""
        return await self.press_data(self.button(label).callback_data, self.screen)

    async def press_data(self, data, on=None):
        """With no message, as if Telegram had lost the one that the button was on."""
        message = on and Message(
            message_id=on.id,
            date=dt.datetime.now(dt.UTC),
            chat=Chat(id=self.user.id, type="private"),
            text=None if on.is_picture else on.text or "?",
            photo=[PhotoSize(file_id="1", file_unique_id="1", width=1, height=1)] if on.is_picture else None,
        )
        return await self.feed(
            CallbackQuery(id="1", from_user=self.user, chat_instance="1", data=data, message=message)
        )

    async def more(self, label):
        """A button from behind the result's «Ще…»."""
        await self.press("Ще…")
        return await self.press(label)

    async def finish(self):
        """The usual answer to every question that is left."""
        for _ in range(8):
            if any("Поділитися" in label for label in self.buttons):
                return self.text
            await self.press()
        raise AssertionError(f"no result after: {self.text}")

    async def saved(self, number=1):
        return await (await self.world.services.database.account(self.user.id)).result(number)

    @property
    def asked_line(self):
        match = re.search(r"(?:— рядок|, line) (\d{4})", self.text)
        return int(match[1]) if match and re.search(r"Назад|Back", " ".join(self.buttons)) else None

    async def answer_lines(self, figures):
        """Answer amount questions while they come; a line not in `figures` is 0."""
        while self.asked_line:
            await self.send(str(figures.get(self.asked_line, 0)))
        return self.text

    async def reach_amounts(self, size="Мале", kved="68.20"):
        await self.send("/new")
        await self.press(size)
        await self.send(kved)
        return await self.press()

    async def check_loan(self, amount, figures=None, purpose="обігові", term="12"):
        """From a result's card to the loan check's answer."""
        await self.press("Чи потягну")
        await self.answer_lines(figures or {})
        await self.press(purpose)
        await self.send(amount)
        return await self.send(term)

    async def assess_sole(
        self, takings="150000", costs="105000", other="0", payments="9000", overdue="Немає"
    ):
        await self.send("/new")
        await self.press("ФОП")
        for answer in ("47.71", takings, costs, other, payments):
            await self.send(answer)
        await self.press(overdue)
        return await self.finish()

    async def assess(self, figures=RENTAL, size="Мале", kved="68.20"):
        await self.reach_amounts(size, kved)
        await self.answer_lines(figures)
        return await self.finish()
