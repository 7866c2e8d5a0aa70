"""What a topic shows: HTML text and buttons, perhaps under a picture."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from aiogram.filters.callback_data import CallbackData
from markupsafe import Markup

from bot.i18n import Translator
from bot.wording.section import Section
from bot.words.buttons import Span

ONCE_MARK = "!"
_CAPTION_LIMIT = 1024
Action = TypeVar("Action", bound=CallbackData)


class Once(CallbackData, prefix=ONCE_MARK):
    """Direct base of buttons that change something; a subclass's prefix begins with ONCE_MARK.

    `Talk` stamps the turn, and only the latest screen's stamp is honoured, once.
    """

    turn: int = 0

    def stamped(self, turn: int) -> str:
        return self.model_copy(update={"turn": turn}).pack()


class Reply(Once, prefix="!r"):
    """An answer to the question that is open."""

    value: str


class Open(CallbackData, prefix="o"):
    """A view of one of the user's own results, or with no number a general one. It works at any time."""

    view: str
    number: int = 0


class Button(NamedTuple):
    label: str
    action: CallbackData | str  # a string is a URL
    # The typed figures that press it.
    span: Span | None = None
    # No words press it, and its action is not stored with the state.
    tap_only: bool = False


class Picture(NamedTuple):
    png: bytes
    name: str


class Screen(NamedTuple):
    text: str
    buttons: Sequence[Sequence[Button]] = ()
    # With one, the text must fit a caption.
    picture: Picture | None = None
    # Where it fits, it may stand under the picture of the message that was tapped.
    as_caption: bool = False


def unpack(kind: type[Action], data: str) -> Action | None:
    """None for a button of another kind, or a forged one."""
    with suppress(TypeError, ValueError):
        return kind.unpack(data)
    return None


def unpack_once(data: str) -> Once | None:
    return next((action for kind in Once.__subclasses__() if (action := unpack(kind, data))), None)


def fits_caption(text: str) -> bool:
    """Tags are counted too, which leaves a margin."""
    return len(text.encode("utf-16-le", "replace")) // 2 <= _CAPTION_LIMIT


def reply(label: str, value: str, span: Span | None = None, *, tap_only: bool = False) -> Button:
    return Button(label, Reply(value=value), span, tap_only)


def back(t: Translator) -> Button:
    return reply(t("chat.button.back"), "back")


def view_button(view: str, t: Translator, number: int = 0) -> Button:
    return Button(t(f"chat.view.{view}"), Open(view=view, number=number))


def resume_button(t: Translator) -> Button:
    return view_button("resume", t)


def accountant_button(t: Translator) -> Button:
    return view_button("letter", t)


def lines(*parts: str | None) -> Markup:
    """One under another, skipping the empty. Plain strings are escaped, Markup is not."""
    return Markup("\n").join(filter(None, parts))


def warning_lines(texts: Iterable[str]) -> Markup:
    return lines(*(f"⚠️ {text}" for text in texts))


def paragraphs(*parts: str | None) -> Markup:
    return Markup("\n\n").join(filter(None, parts))


def bold(text: str) -> Markup:
    return Markup("<b>{}</b>").format(text)


def sections_text(sections: Iterable[Section]) -> Markup:
    return paragraphs(*(lines(bold(section.title), *section.paragraphs) for section in sections))


def in_rows(buttons: Sequence[Button], width: int) -> list[Sequence[Button]]:
    return [buttons[start : start + width] for start in range(0, len(buttons), width)]
