import re
from collections.abc import Sequence

_NAME_ROOM = 24


def shorten(text: str, limit: int = 80) -> str:
    """A user's text on one line of at most `limit` characters."""
    text = " ".join(text.split())
    return text if len(text) <= limit else f"{text[: limit - 1]}…"


def first_few(items: Sequence[object], most: int) -> str:
    return ", ".join(map(str, items[:most])) + ("…" if len(items) > most else "")


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def short_title(title: str) -> str:
    # Legal names open alike, with the legal form; the part in quotes tells them apart.
    quoted = re.search('[«"“].{2,}', title) if len(title) > _NAME_ROOM else None
    # A scenario's title begins with a mark that must not be cut off.
    mark = re.match('[^«"“:]{1,12}: ', title)
    return shorten(f"{mark[0] if mark else ''}{quoted[0]}" if quoted else title, _NAME_ROOM)
