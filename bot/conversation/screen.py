"""What a view returns: HTML text and buttons."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from aiogram.filters.callback_data import CallbackData
from markupsafe import Markup

from bot.wording.section import Section

ONCE_MARK = "!"


class Once(CallbackData, prefix=ONCE_MARK):
    """Base of buttons that change something; a subclass's prefix begins with ONCE_MARK.

    `Talk` stamps the turn, and only the latest screen's stamp is honoured, once.
    """

    turn: int = 0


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


class Screen(NamedTuple):
    text: str
    buttons: Sequence[Sequence[Button]] = ()


def lines(*parts: str | None) -> Markup:
    """One under another, skipping the empty. Plain strings are escaped, Markup is not."""
    return Markup("\n").join(filter(None, parts))


def paragraphs(*parts: str | None) -> Markup:
    return Markup("\n\n").join(filter(None, parts))


def bold(text: str) -> Markup:
    return Markup("<b>{}</b>").format(text)


def sections_text(sections: Iterable[Section]) -> Markup:
    return paragraphs(*(lines(bold(section.title), *section.paragraphs) for section in sections))


def in_rows(buttons: Sequence[Button], width: int) -> list[Sequence[Button]]:
    return [buttons[start : start + width] for start in range(0, len(buttons), width)]
