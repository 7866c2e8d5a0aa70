"""One update's side of the conversation, as topics see it."""

import logging
from collections.abc import AsyncIterator, Awaitable, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, cast

from aiogram import Bot
from aiogram.types import BufferedInputFile, InlineKeyboardButton, InlineKeyboardMarkup
from aiogram.utils.chat_action import ChatActionSender

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.outlet import Outlet, Place
from bot.dialogue.question import Question
from bot.dialogue.screen import ONCE_MARK, Button, Once, Picture, Screen, lines, paragraphs, resume_button
from bot.dialogue.state import Album, Offered, State
from bot.i18n import Translator
from bot.settings import Settings
from bot.storage import Account, Database, SavedResult
from scoring.reg351 import Editions
from scoring.report import AnyReport, Report

log = logging.getLogger(__name__)


class Refusal(Exception):
    """Ends the handler; the user is told why. The text is plain."""


class Sequel(NamedTuple):
    """What is handled next, as though the user had typed or tapped it."""

    text: str | None = None
    data: str | None = None


class Detour(NamedTuple):
    """A reply has turned the question away from its `present` point."""

    question: Question
    present: str


@dataclass(frozen=True)
class Services:
    settings: Settings
    editions: Editions
    database: Database


@dataclass
class Talk:
    bot: Bot
    services: Services
    account: Account
    state: State
    t: Translator
    update_id: int
    # The message that the next screen replaces: the one tapped, or the reply to this album.
    place: Place | None = None
    has_replied: bool = False
    sequel: Sequel | None = None
    detour: Detour | None = None
    # The text replies to a message that can no longer be answered.
    replies_elsewhere: bool = False
    # The text is a caption, and its file comes next.
    in_caption: bool = False
    _notes: list[str] = field(default_factory=list)
    _echo: str | None = None
    _kept: list[Offered] = field(default_factory=list)
    _offers: list[Button] = field(default_factory=list)
    _side_question_closed: bool = False
    _is_silent: bool = False
    # The open question counts as on screen, but has not been sent.
    _owes_question: bool = False

    def __post_init__(self) -> None:
        self._outlet = Outlet(self.bot, self.account.user_id)
        # Whether the update should end with the open question on screen.
        self._returns = self.state.on_screen
        # The message whose buttons are to go, unless it is itself replaced.
        self._last_asked = self.state.message_id
        self.answering = self.state.asking()

    @property
    def album(self) -> Album | None:
        """The one that the user's message belongs to."""
        return self.state.album

    def next_turn(self) -> None:
        # The update's id keeps turns unique even after the state was erased or expired.
        self.state.turn = max(self.state.turn + 1, self.update_id)

    async def result(self, number: int) -> SavedResult:
        """As `any_result`, for the views that only a firm has."""
        saved = await self.any_result(number)
        if not isinstance(saved.report, Report):
            raise Refusal(self.t("chat.stale_button"))
        return cast(SavedResult, saved)

    async def any_result(self, number: int) -> SavedResult[AnyReport]:
        """The user's own result. Raises Refusal for a deleted or forged number."""
        saved = await self.account.result(number) if 0 < number < 2**31 else None
        if saved is None:
            raise Refusal(self.t("chat.no_such_result"))
        return saved

    def note(self, text: str | None) -> None:
        """Goes above the next screen, or failing one above the open question."""
        if text:
            self._notes.append(text)
        if text and self.in_caption:
            self._keep_for_album(text)

    def echo(self, text: str) -> None:
        """A note for where the next screen gets no other."""
        self._echo = text

    def offer(self, buttons: Iterable[Button]) -> None:
        """They go under the buttons of the next screen that has any."""
        self._offers += buttons

    def keep_buttons(self) -> None:
        """The next screen is an aside, so words may still press the buttons above it."""
        self._kept = self.state.buttons

    def asking_back(self, sureness: Sureness, text: str) -> Reading:
        """A reading that takes nothing, and says why."""

        async def say() -> None:
            self.note(text)

        return Reading(sureness, Understood.IN_PART, say)

    def spend(self, data: str) -> None:
        """The button was pressed, by a tap or by words. If it works only once, its turn is over."""
        if data.startswith(ONCE_MARK):
            self.next_turn()

    def tap(self, data: str) -> None:
        self.spend(data)
        self.sequel = Sequel(data=data)

    def retype(self, text: str) -> None:
        self.sequel = Sequel(text=text)

    def warn(self, text: str) -> None:
        """A note that the later files of an album do not wipe out."""
        self._keep_for_album(text)
        self.note(text)

    def _keep_for_album(self, text: str) -> None:
        if self.album and text not in self.album.warnings:
            self.album.warnings.append(text)

    @contextmanager
    def unspoken(self) -> Iterator[None]:
        """A question that is put meanwhile can be answered, but is sent only if no other screen follows."""
        self._is_silent = True
        try:
            yield
        finally:
            self._is_silent = False

    @contextmanager
    def hearing_caption(self) -> Iterator[None]:
        """The caption and its file get one reply, and the file finds the open question still on screen."""
        self.in_caption = True
        try:
            with self.unspoken():
                yield
        finally:
            self.in_caption = False
        if self.state.open and self._returns and not self.state.on_screen:
            self.state.on_screen = self._owes_question = True

    async def ask(self, question: Question) -> None:
        """Open a question in place of any side question."""
        self.state.drop_side_questions()
        await self.interject(question)

    async def interject(self, question: Question) -> None:
        """Open a question on top of whichever is open."""
        self.state.questions.append(question)
        await question.show(self)

    def keep_only(self, *questions: Question) -> None:
        """These become the open questions, the last on top."""
        for each in self.state.questions:
            if not any(each is kept for kept in questions):
                each.give_way(self)
        self.state.questions = list(questions)

    def close(self, question: Question) -> None:
        """Unless another screen with buttons follows, the question beneath is asked again."""
        self.state.questions = [each for each in self.state.questions if each is not question]
        self.state.on_screen, self._returns, self._side_question_closed = False, True, True

    async def resume(self) -> None:
        if self.state.open:
            await self.state.open.show(self)

    async def prompt(self, screen: Screen) -> None:
        """Show the open question's screen."""
        state, self._owes_question = self.state, self._is_silent
        if self._is_silent:
            self._keyboard(screen)
            state.on_screen = self._returns = True
            return
        state.message_id, state.on_screen = await self._put(screen), True
        if state.message_id:
            state.note_asked(state.message_id, self.answering)

    async def show(self, screen: Screen) -> None:
        """Show a screen that is no question. With buttons, it takes the user away from the open one."""
        if any(screen.buttons):
            self.state.drop_side_questions()
            self._returns = False
            if self._side_question_closed and self.state.open and not screen.picture:
                screen = screen._replace(buttons=[*screen.buttons, [resume_button(self.t)]])
        self.state.on_screen = False
        if message_id := await self._put(screen):
            self.state.note_asked(message_id)
        if self.in_caption and self.album:
            # Or the file's reply would take its place.
            self.album.reply_id = None

    @asynccontextmanager
    async def working(self, text: str) -> AsyncIterator[None]:
        """For work that takes seconds: a line that the next screen replaces, and "typing…" meanwhile."""
        if message_id := await self._put_now(Screen(lines(text))):
            self.place = Place(message_id)
        async with ChatActionSender.typing(self.account.user_id, self.bot, interval=4):
            yield

    async def draw(self, drawing: Awaitable[bytes], name: str) -> Picture | None:
        try:
            return Picture(await drawing, name)
        except Exception as error:
            # The text must still arrive. The error's own text may quote a name.
            log.warning("%s not drawn: %s", name, type(error).__name__)
            return None

    async def send_file(self, content: bytes, name: str, caption: str | None = None) -> None:
        await self.bot.send_document(self.account.user_id, BufferedInputFile(content, name), caption=caption)
        self.state.on_screen, self.place = False, None

    async def finish(self) -> None:
        """Return to the open question or say what is left, and take the buttons off an outdated one."""
        state = self.state
        if state.open and self._returns and (self._notes or self._owes_question or not state.on_screen):
            await self.resume()
        if self._notes:
            await self._put(Screen(""))
        if not state.shown:
            state.on_screen, state.message_id = False, None
        if self._last_asked and self._last_asked != state.message_id:
            await self._outlet.remove_buttons(self._last_asked)

    async def _put(self, screen: Screen) -> int | None:
        kept = [text for text in self.album.warnings if text not in self._notes] if self.album else []
        notes = paragraphs(*kept, *self._notes) or lines(self._echo)
        self._notes, self._echo = [], None
        if self._offers and any(screen.buttons):
            present = [each.action for each in chain(*screen.buttons)]
            offers, self._offers = [[each] for each in self._offers if each.action not in present], []
            screen = screen._replace(buttons=[*screen.buttons, *offers])
        if notes and screen.picture:
            # A caption has no room to spare.
            await self._put_now(Screen(notes))
        elif notes:
            screen = screen._replace(text=paragraphs(notes, screen.text))
        return await self._put_now(screen)

    async def _put_now(self, screen: Screen) -> int | None:
        place, self.place, self.has_replied = self.place, None, True
        message_id = await self._outlet.put(screen, self._keyboard(screen), place)
        if message_id == self._last_asked:
            self._last_asked = None
        if self.album:
            self.album.reply_id = None if screen.picture else message_id
        return message_id

    def _keyboard(self, screen: Screen) -> InlineKeyboardMarkup | None:
        if any(isinstance(button.action, Once) for row in screen.buttons for button in row):
            self.next_turn()
        rows = [[self._button(button) for button in row] for row in screen.buttons if row]
        if not rows:
            return None
        sent = zip(chain(*screen.buttons), chain(*rows), strict=True)
        self.state.buttons = [
            Offered(button.label, None if button.tap_only else key.callback_data, button.span)
            for button, key in sent
        ]
        labels, kept, self._kept = {each.label for each in self.state.buttons}, self._kept, []
        self.state.buttons += [each for each in kept if each.label not in labels]
        return InlineKeyboardMarkup(inline_keyboard=rows)

    def _button(self, button: Button) -> InlineKeyboardButton:
        label, action = button.label, button.action
        if isinstance(action, str):
            return InlineKeyboardButton(text=label, url=action)
        data = action.stamped(self.state.turn) if isinstance(action, Once) else action.pack()
        return InlineKeyboardButton(text=label, callback_data=data)
