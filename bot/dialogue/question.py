"""The open question: a typed value that knows who asked it and what is expected."""

from enum import Enum, auto
from typing import TYPE_CHECKING, Any, ClassVar

from aiogram.types import Message
from pydantic import BaseModel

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
    def label(self) -> str:
        """For the metrics, so one of a few."""
        return self.kind

    async def show(self, talk: "Talk") -> None:
        """Put the question to the user, through `talk.prompt`."""
        raise NotImplementedError

    async def pressed(self, talk: "Talk", value: str) -> None:
        """A `Reply` button. A client can forge its value."""
        raise NotImplementedError

    async def typed(self, talk: "Talk", text: str, message_id: int) -> None:
        talk.note(talk.t("chat.use_buttons"))

    def give_way(self, talk: "Talk") -> None:
        """Called when other work takes this question's place, so that it can keep what may be of use."""

    async def edited(self, talk: "Talk", message: Message) -> bool:
        """Returns whether the message is a standing answer to this question. Its text may be unchanged."""
        return False

    async def take_figures(self, talk: "Talk", dossier: Dossier) -> bool:
        """Offered a file or pasted lines. Returns whether they were dealt with as an answer."""
        return False
