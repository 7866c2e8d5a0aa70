"""Declarations in a PDF with text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import pairwise

from pypdfium2 import PdfDocument, PdfPage

from scoring.readers.declaration.heading import read_activity, read_period
from scoring.readers.declaration.receipt import printed_receipt
from scoring.readers.declaration.rows import TOTAL_ROW, declaration_of
from scoring.readers.declaration.table import read_advances, read_rows
from scoring.readers.declaration.titles import NEXT_PAGE, TITLE, TITLE_WORD, plain
from scoring.readers.formats.pdf import open_pdf
from scoring.readers.formats.pdf_page import page_text, read_page
from scoring.readers.layout.page import Page
from scoring.readers.part import Unreadable
from scoring.statement.declaration import Declaration

# Receipts or a signature's protocol may come first.
_OPENING_PAGES = 4
_LONGEST_FORM = 5
_WHOLE_PAGE = 30_000
_FIRST_PAGE = re.compile("півріччя|видипідприємницької|кодрядка")


def read_printed(content: bytes) -> tuple[list[Declaration], str]:
    """The PDF's declarations, if any, and the plain text that it opens with. Raises Unreadable."""
    found, refusals = [], []
    with closing(open_pdf(content)) as document:
        texts = _texts(document, range(min(len(document), _OPENING_PAGES)))
        if any(map(_opens_one, texts)):
            texts += _texts(document, range(len(texts), len(document)))
        starts = [number for number, text in enumerate(texts) if _opens_one(text)]
        for start, end in pairwise([*starts, len(texts)]):
            try:
                found.append(_declaration(list(_pages(document, range(start, end)[:_LONGEST_FORM]))))
            except Unreadable as refusal:
                refusals.append(refusal)
    if refusals and not found:
        raise refusals[0]
    return found, NEXT_PAGE.join(texts[:_OPENING_PAGES])


def _opens_one(text: str) -> bool:
    return bool(TITLE.search(text) and _FIRST_PAGE.search(text) and not printed_receipt(text))


def _texts(document: PdfDocument, numbers: range) -> list[str]:
    texts = []
    for number in numbers:
        with closing(document[number]) as page:
            texts.append(_top(page))
    return texts


def _top(page: PdfPage) -> str:
    """A title may be printed last of all, so a page that may bear one is read by its words' places too."""
    printed = page_text(page)
    if not TITLE_WORD.search(plain(printed, _WHOLE_PAGE)):
        return plain(printed)
    return plain(" ".join(line.text for line in read_page(page).lines)) + plain(printed)


def _pages(document: PdfDocument, numbers: range) -> Iterator[Page]:
    for number in numbers:
        with closing(document[number]) as page:
            yield read_page(page)


def _declaration(pages: Sequence[Page]) -> Declaration:
    if TOTAL_ROW not in (rows := read_rows(pages)):
        raise Unreadable("declaration_no_rows")
    lines = [line for page in pages for line in page.lines]
    period, amends = read_period(pages[0].lines)
    return declaration_of(rows, read_advances(lines), period, read_activity(lines), amends=amends)
