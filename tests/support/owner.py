"""A user who talks to the real routers and database through teremok."""

import html
import re
from contextlib import asynccontextmanager

from aiogram.methods import AnswerCallbackQuery, EditMessageText, SendDocument, SendMessage, SendPhoto
from teremok import MockBot, MockCallbackQuery, MockMessageDocument, MockMessageText, MockUser

from bot.app import Services, build_dispatcher
from bot.settings import Settings
from bot.storage import open_database

RENTAL = {
    1125: "116,2", 1155: "903", 1165: "63,8", 1300: "14 358,6", 1495: "−70 269,7", 1595: "82 323,3",
    1600: "0", 1610: "0", 1615: "2305", 1695: "2305", 2000: "1 346,5", 2050: "1293.4", 2290: "(683,6)",
}  # fmt: skip


@asynccontextmanager
async def open_world(folder, editions, **settings):
    url = f"sqlite:///{folder / 'bot.sqlite3'}"
    async with open_database(url) as database:
        yield World(Services(Settings(_env_file=None, database_url=url, **settings), editions, database))


class World:
    def __init__(self, services):
        self.services = services
        self.restart()

    def restart(self):
        self.bot = MockBot(build_dispatcher(self.services))

    def owner(self, user_id, language="uk"):
        return Owner(self, MockUser(user_id=user_id, language_code=language))


class Owner:
    """After each action: `text` is all that came back, `buttons` the latest keyboard by label."""

    def __init__(self, world, user):
        self.world, self.user = world, user
        self.text, self.buttons, self.calls = "", {}, []

    async def feed(self, event):
        database = self.world.services.database
        account = await database.account(self.user.id)
        outcome = await self.world.bot.dispatch(event, account=account)
        await database.commit(account)
        self.calls = outcome.requests.all
        said = [call for call in self.calls if isinstance(call, SendMessage | EditMessageText)]
        toasts = [call.text for call in self.calls if isinstance(call, AnswerCallbackQuery) and call.text]
        plain = [html.unescape(re.sub("<[^>]+>", "", call.text)) for call in said]
        self.text = "\n\n".join(plain + toasts).replace("\xa0", " ")
        for call in said:
            if call.reply_markup:
                self.buttons = {key.text: key for row in call.reply_markup.inline_keyboard for key in row}
        self.photos = [call.photo.data for call in self.calls if isinstance(call, SendPhoto)]
        self.files = [call.document for call in self.calls if isinstance(call, SendDocument)]
        return self.text

    async def send(self, text):
        self.last_message = MockMessageText(text, user=self.user)
        return await self.feed(self.last_message)

    async def send_file(self, content, name="file", **fields):
        file_id = f"file{len(self.world.bot.mock_session.files)}"
        self.world.bot.add_file(file_id, content)
        return await self.feed(MockMessageDocument(file_id, name, user=self.user, **fields))

    def button(self, label):
        found = [key for text, key in self.buttons.items() if label in text.replace("\xa0", " ")]
        assert found, f"no button {label!r} among {list(self.buttons)}"
        return found[0]

    async def press(self, label=""):
        """With no label, the first button."""
        return await self.press_data(self.button(label).callback_data)

    async def press_data(self, data):
        return await self.feed(MockCallbackQuery(data, user=self.user))

    @property
    def asked_line(self):
        match = re.search(r"(?:рядок|line) (\d{4})", self.text)
        return int(match[1]) if match and re.search(r"Назад|Back", " ".join(self.buttons)) else None

    async def answer_lines(self, figures):
        """Answer amount questions while they come; a line not in `figures` is 0."""
        while self.asked_line and not any("✏️" in label for label in self.buttons):
            await self.send(str(figures.get(self.asked_line, 0)))
        return self.text

    async def reach_amounts(self, size="Мале", kved="68.20"):
        await self.send("/new")
        await self.press(size)
        await self.send(kved)
        return await self.press()

    async def assess(self, figures=RENTAL, size="Мале", kved="68.20"):
        await self.reach_amounts(size, kved)
        await self.answer_lines(figures)
        await self.press()
        return await self.press()
