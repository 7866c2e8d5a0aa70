"""Telling a sole proprietor's tax papers by their titles."""

import re
from collections.abc import Callable

from scoring.readers.formats.mixed import NEEDED, lacking_from
from scoring.readers.layout.sheet import words
from scoring.readers.part import Part, Unreadable

# Other words may be printed in the middle of a title, from the cells beside it.
TITLE = re.compile(r"податковадекларація.{0,40}платникаєдиногоподатку.{0,40}фізичноїособи")
_NOT_READ = {
    "declaration_no_rows": TITLE,
    "declaration_annex": re.compile(r"доподатковоїдеклараціїплатникаєдиногоподаткуфізичноїособи"),
    "declaration_general": re.compile(r"податков(?:а|ої)деклараці[яї].{0,40}промайновийстанідоходи"),
}
_OPENING = 3000


def plain(text: str) -> str:
    """A document's beginning without spaces or dashes, since programs break a title anywhere."""
    return re.sub(r"[^\w№]", "", words(text[:_OPENING])).replace("i", "і")


def unless_tax_paper(read: Callable[[], list[Part]], opening: str) -> list[Part]:
    """What `read` gives, unless that is no whole form and the plain opening names one of these papers."""
    code = next((code for code, title in _NOT_READ.items() if title.search(opening)), None)
    try:
        parts = read()
    except Unreadable:
        if not code:
            raise
        parts = []
    if code and lacking_from(parts) == NEEDED:
        raise Unreadable(code)
    return parts
