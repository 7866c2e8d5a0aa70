"""The open question: a typed value that knows who asked it and what is expected."""

from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from aiogram.types import Message
from pydantic import BaseModel

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.words.said import Said
from scoring.readers import Dossier

if TYPE_CHECKING:
    from bot.dialogue.talk import Talk

_KINDS: dict[str, type["Question"]] = {}


class Expects(Enum):
    AMOUNT = auto()
    CHOICE = auto()
    TEXT = auto()


class Question(BaseModel):
    """A topic subclasses this and sets `kind`. Its fields are stored: add to them, but rename none."""

    # "topic" or "topic.name". It is stored too.
    kind: ClassVar[str]
    # A lasting question holds work, and waits while the user looks at other things. The rest are dropped.
    lasting: ClassVar[bool] = False
    # It only asks what an answer to the question beneath meant.
    clarifies: ClassVar[bool] = False

    # Tells it from the user's other questions, once it has been shown.
    serial: int = 0

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "kind" in vars(cls) and _KINDS.setdefault(cls.kind, cls) is not cls:
            raise TypeError(f"there is already a question of the kind {cls.kind!r}")

    @staticmethod
    def load(fields: dict[str, Any]) -> "Question":
        return _KINDS[fields.pop("kind")].model_validate(fields)

    def dump(self) -> dict[str, Any]:
        return {"kind": self.kind, **self.model_dump(mode="json", exclude_defaults=True)}

    @property
    def expects(self) -> Expects:
        return Expects.CHOICE

    @property
    def holds_answers(self) -> bool:
        """Whether the user would have to type figures again if it were dropped."""
        return False

    @property
    def is_begun(self) -> bool:
        """Whether it holds anything at all."""
        return bool(self.dump().keys() - {"kind", "serial"})

    @property
    def is_outcome(self) -> bool:
        """Whether its screen is a calculation that takes another figure. That is not worth showing twice."""
        return False

    @property
    def result_number(self) -> int | None:
        """The saved result that it is about."""
        return None

    @property
    def label(self) -> str:
        """For the metrics, so one of a few."""
        return self.kind

    @property
    def point(self) -> str:
        """Which of its steps it is at. It is stored."""
        return ""

    def turn_to(self, talk: "Talk", point: str) -> bool:
        """For a reply to an earlier step. Returns whether that can still be answered."""
        return point == self.point

    async def show(self, talk: "Talk") -> None:
        """Put the question to the user, through `talk.prompt`."""
        raise NotImplementedError

    async def pressed(self, talk: "Talk", value: str) -> None:
        """A `Reply` button. A client can forge its value."""
        raise NotImplementedError

    def reads(self, text: str) -> bool:
        """Whether the text is an answer as it stands. It then goes straight to `typed`."""
        return False

    async def hears(self, talk: "Talk", said: Said, message_id: int) -> Reading | None:
        """An answer in other words. By default, a question that has its own `typed` may take any text."""
        if type(self).typed is Question.typed:
            return None
        return self.answered(talk, said.text, message_id, Sureness.LIKELY)

    def answered(self, talk: "Talk", text: str, message_id: int, sureness: Sureness) -> Reading:
        return Reading(sureness, Understood.ANSWER, partial(self.typed, talk, text, message_id))

    async def typed(self, talk: "Talk", text: str, message_id: int) -> None:
        """It also gets a text that nothing understood, to say what is wrong with it."""
        talk.note(talk.t("chat.use_buttons"))

    def give_way(self, talk: "Talk") -> None:
        """Called when other work takes this question's place, so that it can keep what may be of use."""

    async def edited(self, talk: "Talk", message: Message) -> bool:
        """Returns whether the message is a standing answer to this question. Its text may be unchanged."""
        return False

    async def take_figures(self, talk: "Talk", dossier: Dossier) -> bool:
        """Offered a file or pasted lines. Returns whether they were dealt with as an answer."""
        return False
