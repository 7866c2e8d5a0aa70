"""Where a user is in the conversation. Stored as JSON, so fields may be added but not renamed."""

from typing import Any, NamedTuple, Self, TypeVar

from pydantic import BaseModel, Field
from pydantic_core import to_json

from bot.dialogue.question import Question
from bot.dialogue.screen import ONCE_MARK, Reply, unpack_once
from bot.words.buttons import Span

FORMAT = 2
_RECENT_MESSAGES = 40
# The longest run of questions, and an answer to each.
_ASKING_MESSAGES = 120
AnyQuestion = TypeVar("AnyQuestion", bound=Question)
Kept = TypeVar("Kept", bound=BaseModel)


class Album(BaseModel):
    """Files sent together. Each is an update of its own, and all share one reply."""

    id: str
    reply_id: int | None = None
    # How many have come so far.
    files: int = 1
    warnings: list[str] = Field(default_factory=list)
    # One of the files answered the open question, so the rest are not wanted.
    answered: bool = False
    # Of files that held no statement: a kind of paper -> the warnings about it, until statements follow.
    papers: dict[str, list[str]] = Field(default_factory=dict)


class Offered(NamedTuple):
    """A button that is on screen."""

    label: str
    # None where only a tap will do.
    data: str | None
    span: Span | None = None


class Asked(NamedTuple):
    """A question's `serial` and `point`."""

    serial: int
    point: str
    # The point whose answer the same message echoes.
    echoed: str | None = None


class Lasting(BaseModel):
    """Direct base of what `State.memory` holds even while no question is open."""


class State(BaseModel):
    # The last is the open one; each returns to the one before it.
    questions: list[Question] = Field(default_factory=list)
    # Whether the open question is the latest thing shown. Only then may it take an answer.
    on_screen: bool = False
    # The message that carries its buttons.
    message_id: int | None = None
    # The latest that were sent, for words to press.
    buttons: list[Offered] = Field(default_factory=list)
    turn: int = 0
    unit_explained: bool = False
    album: Album | None = None
    # What topics keep beside their questions, by its class's name. It goes with the last of them.
    memory: dict[str, Any] = Field(default_factory=dict)
    # The user's latest messages, id -> checksum. A number is an earlier release's, and tells nothing.
    recent: dict[int, str | int] = Field(default_factory=dict)
    # The latest messages that put a question or answered one, by id, so that a reply finds its question.
    asked: dict[int, Asked] = Field(default_factory=dict)
    last_serial: int = 0

    @classmethod
    def load(cls, fields: dict[str, Any]) -> Self:
        return cls(**fields | {"questions": [Question.load(each) for each in fields.get("questions", ())]})

    def dump(self) -> str | None:
        """None where there is nothing to remember."""
        if not self.open:
            lasting = {kind.__name__ for kind in Lasting.__subclasses__()}
            self.memory = {name: kept for name, kept in self.memory.items() if name in lasting}
        own = self.model_dump(mode="json", exclude_defaults=True, exclude={"questions"})
        if not own and not self.open:
            return None
        questions = [each.dump() for each in self.questions]
        return to_json({"format": FORMAT, "questions": questions, **own}).decode()

    @property
    def open(self) -> Question | None:
        return self.questions[-1] if self.questions else None

    @property
    def step(self) -> str | None:
        return self.open.label if self.open else None

    @property
    def shown(self) -> Question | None:
        return self.open if self.on_screen else None

    @property
    def work(self) -> Question | None:
        """The topmost question that outlasts a side question."""
        return next((each for each in reversed(self.questions) if each.lasting), None)

    @property
    def has_work(self) -> bool:
        return self.work is not None

    def honours(self, data: str) -> bool:
        """A button that changes something works once, on the latest screen; an answer needs its question."""
        if not data.startswith(ONCE_MARK):
            return True
        action = unpack_once(data)
        is_latest = action and self.turn and action.turn == self.turn
        return bool(is_latest and (self.shown or not isinstance(action, Reply)))

    def note_message(self, message_id: int, check: str | None) -> None:
        if check is not None:
            self.recent[message_id] = check
            if len(self.recent) > _RECENT_MESSAGES:
                del self.recent[next(iter(self.recent))]

    def asking(self) -> Asked | None:
        """What a text that is typed now would answer."""
        question = next((each for each in reversed(self.questions) if not each.clarifies), None)
        if not (question and self.on_screen):
            return None
        if not question.serial:
            question.serial = self.last_serial = self.last_serial + 1
        return Asked(question.serial, question.point)

    def note_asked(self, message_id: int, answered: Asked | None = None) -> None:
        """A tap may have turned a question's message into another screen."""
        self.asked.pop(message_id, None)
        if asking := self.asking():
            is_same = answered and answered.serial == asking.serial
            self.asked[message_id] = asking._replace(echoed=answered.point if answered and is_same else None)
            if len(self.asked) > _ASKING_MESSAGES:
                del self.asked[next(iter(self.asked))]

    def reachable(self, serial: int) -> Question | None:
        """That question, unless it is closed or other work lies on top of it."""
        for question in reversed(self.questions):
            if question.serial == serial:
                return question
            if question.lasting:
                break
        return None

    def find(self, kind: type[AnyQuestion]) -> AnyQuestion | None:
        return next((each for each in reversed(self.questions) if isinstance(each, kind)), None)

    def drop_side_questions(self) -> None:
        self.questions = [each for each in self.questions if each.lasting]

    def remembers(self, kind: type[BaseModel]) -> bool:
        return kind.__name__ in self.memory

    def forget(self, kind: type[BaseModel]) -> None:
        self.memory.pop(kind.__name__, None)

    def recall(self, kind: type[Kept]) -> Kept:
        """Changes to it are stored with the state."""
        kept = self.memory[kind.__name__] = kind.model_validate(self.memory.get(kind.__name__, {}))
        return kept
