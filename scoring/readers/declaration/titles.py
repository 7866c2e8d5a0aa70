"""Telling a sole proprietor's tax papers, and receipts for filings, by their titles."""

import re
from collections.abc import Callable

from scoring.readers.declaration.receipt import printed_receipt
from scoring.readers.formats.mixed import NEEDED, lacking_from
from scoring.readers.layout.sheet import words
from scoring.readers.part import Part, Unreadable

# Other words may be printed in the middle of a title, from the cells beside it.
_GAP = ".{0,40}"
TITLE = re.compile(_GAP.join(("податковадекларація", "платника", "єдиногоподатку", "фізичноїособи")))
_NOT_READ = {
    "declaration_no_rows": TITLE,
    "declaration_annex": re.compile(
        _GAP.join(("доподаткової", "декларації", "платника", "єдиногоподатку", "фізичноїособи"))
    ),
    "declaration_general": re.compile(
        _GAP.join(("податков(?:а|ої)деклараці[яї]", "промайновийстан", "доходи"))
    ),
}
# A page without one of these words bears none of the titles.
TITLE_WORD = re.compile(r"деклараці|квитанці")
NEXT_PAGE = "\n"
_OPENING = 3000
_NOTHING_FOUND = ("no_lines", "picture_no_statement")


def plain(text: str, length: int = _OPENING) -> str:
    """A document's beginning without spaces or dashes, since programs break a title anywhere."""
    return re.sub(r"[^\w№]", "", words(text[:length])).replace("i", "і")


def unless_tax_paper(read: Callable[[], list[Part]], opening: str) -> list[Part]:
    """What `read` gives, unless that is no whole form and the plain opening names one of these papers.

    A receipt may be bound with the statement itself, and a later page may only mention a paper, so those
    are named only where nothing else was found.
    """
    pages = opening.split(NEXT_PAGE)
    paper = _paper(pages[0])
    try:
        parts = read()
    except Unreadable as refusal:
        if refusal.code in _NOTHING_FOUND:
            named = (find(page) for find in (_paper, printed_receipt) for page in pages)
            paper = next(filter(None, named), None)
        raise paper or refusal from None
    if paper and lacking_from(parts) == NEEDED:
        raise paper
    return parts


def _paper(page: str) -> Unreadable | None:
    code = next((code for code, title in _NOT_READ.items() if title.search(page)), None)
    return Unreadable(code) if code and not printed_receipt(page) else None
