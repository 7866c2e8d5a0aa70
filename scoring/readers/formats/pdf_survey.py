"""A quick look at every page of a PDF, to find the few that are worth reading closely."""

import re
from collections.abc import Callable, Collection
from contextlib import closing
from dataclasses import dataclass

import pypdfium2.raw as pdfium
from pypdfium2 import PdfDocument, PdfPage

from scoring.readers.formats.pdf_page import drawn, page_text
from scoring.readers.layout.papers import papers_titled
from scoring.readers.layout.sheet import line_code
from scoring.readers.part import Kind, Paper, kind_of

_NUMBER = re.compile(r"(?<![\d.,])[123]\d{3}(?![.,]?\d)")
# These lines' codes are years as well.
_YEARS = frozenset({"2010", "2011", "2012", "2013", "2014"})
_CODE_TITLE = re.compile(r"[кk][оo]д\s+(?:[рp]яд|строки)", re.IGNORECASE)
_PROSE = re.compile(r"\s[а-яіїєi]{5}")
_STRANGE = re.compile(r"[^\s -~\xa0-\xbf\u0400-\u04ff\u2000-\u22ff]")
_CIPHER = re.compile(r"[<=>?@][\dA-Z]|[\x00-\x08\x0e-\x1f\x80-\x9f]")
_WORD = re.compile(r"[А-Яа-яіїєa-z]{4,}")
_TABLE_CODES = 4
_FORM_CODES = 8
_WHOLE_PAGE_CODES = 25
_MOST_HIDDEN = 12
_SHORT_FILE = 3
_SENTENCE_WORDS = 20
_SCAN_SHARE = 0.3
# Pages that a form may take up.
_LONGEST_FORM = 4


@dataclass(frozen=True)
class Glance:
    # The numbers on the page that could be line codes.
    codes: frozenset[int]
    has_code_title: bool
    # Much of the page is a picture, whatever text lies over it, or its text is not what it shows.
    is_scan: bool
    # Only its picture can say what the page is.
    is_mute: bool
    # The other papers that begin on it.
    papers: tuple[Paper, ...] = ()

    def count(self, kinds: Collection[Kind]) -> int:
        return sum(kind_of(code) in kinds for code in self.codes)


@dataclass(frozen=True)
class Survey:
    glances: list[Glance]

    @classmethod
    def of(cls, document: PdfDocument) -> "Survey":
        glances = []
        for page in document:
            with closing(page):
                glances.append(_glance(page))
        return cls(glances)

    def _where(self, holds: Callable[[Glance], object]) -> set[int]:
        return {page for page, glance in enumerate(self.glances) if holds(glance)}

    @property
    def has_code_title(self) -> bool:
        return any(own.has_code_title for own in self.glances)

    def table_pages(self) -> list[int]:
        """Pages with a table of codes, and those that may hold its title, its first rows or its last."""
        if len(self.glances) <= _SHORT_FILE:
            return list(range(len(self.glances)))
        tables = self._where(lambda own: len(own.codes) >= (1 if own.has_code_title else _TABLE_CODES))
        if sure := self._where(lambda own: len(own.codes) >= (1 if own.has_code_title else _FORM_CODES)):
            # Far from any form, a few such numbers are amounts in the notes, which may fill every page.
            tables = {page for page in tables if any(abs(page - other) <= _LONGEST_FORM for other in sure)}
        tails = {page + 1 for page in tables} & self._where(lambda own: own.codes)
        # A table far into the notes is known for theirs only by their title.
        titled = self._where(lambda own: own.papers)
        short = {page for page in tables if len(self.glances[page].codes) < _WHOLE_PAGE_CODES}
        titles = {max((own for own in titled if own <= page), default=page) for page in short}
        return sorted(tables | tails | titles | {page - 1 for page in tables if page})

    @property
    def papers(self) -> list[Paper]:
        return [paper for glance in self.glances for paper in glance.papers]

    def form_pages(self, kinds: Collection[Kind]) -> set[int]:
        """Pages whose text has too many of these forms' lines to be quoting them, and their ends."""
        full = self._where(lambda own: own.count(kinds) >= _FORM_CODES)
        beside = {page + step for page in full for step in (-1, 1)}
        return full | (beside & self._where(lambda own: own.count(kinds)))

    def pictured_pages(self, lacking: Collection[Kind], found: Collection[Kind]) -> tuple[int, ...]:
        """Where to look for the forms that the text did not give; nowhere if the pictures can add nothing."""
        mute = self._where(lambda own: own.is_mute)
        if found:
            near = self._where(lambda own: own.count(found) >= _FORM_CODES)
            mute = {page for page in mute if any(abs(page - other) <= _LONGEST_FORM for other in near)}
        forms = self.form_pages(lacking)
        if not lacking or not (mute or any(self.glances[page].is_scan for page in forms)):
            return ()
        return tuple(sorted(mute | forms))

    def hidden_pages(
        self, document: PdfDocument, lacking: Collection[Kind], found: Collection[Kind]
    ) -> list[int]:
        """Pictures under a text that gave none of these forms, and may be a scanner's nonsense.

        Those with the most digits come first.
        """
        pages = set(range(len(self.glances))) - self.form_pages(found) if lacking else set()
        if all(self.form_pages([kind]) for kind in lacking):
            pages &= {page + step for page in self.form_pages(lacking) for step in (-1, 1)}
        elif near := self.form_pages(found):
            pages = {page for page in pages if any(abs(page - other) <= _LONGEST_FORM for other in near)}
        digits = {}
        for number in sorted(pages):
            with closing(document[number]) as page:
                if not self.glances[number].is_mute and _pictured_share(page) > _SCAN_SHARE:
                    digits[number] = sum(map(str.isdigit, page_text(page)))
        return sorted(digits, key=lambda number: -digits[number])[:_MOST_HIDDEN]


def _glance(page: PdfPage) -> Glance:
    text = page_text(page)
    codes = frozenset(filter(None, map(line_code, set(_NUMBER.findall(text)) - _YEARS)))
    has_code_title = bool(_CODE_TITLE.search(text))
    is_prose = not has_code_title and len(_PROSE.findall(text, endpos=3000)) > _SENTENCE_WORDS
    # Letters drawn as outlines leave no text, and a font with no table of letters leaves nonsense.
    is_garbled = len(_STRANGE.findall(text)) > 0.3 * len(text) or (not is_prose and _is_cipher(text))
    is_scan = is_garbled or ((bool(codes) or not is_prose) and _pictured_share(page) > _SCAN_SHARE)
    is_drawn = not text.strip() and pdfium.FPDFPage_CountObjects(page) > 0
    is_mute = is_garbled or is_drawn or (is_scan and not is_prose and len(codes) < _FORM_CODES)
    return Glance(codes, has_code_title, is_scan, is_mute, tuple(papers_titled(text.splitlines())))


def _is_cipher(text: str) -> bool:
    """Such a font may keep its digits, and give signs and capitals for the letters."""
    return len(_CIPHER.findall(text)) > max(_SENTENCE_WORDS, len(_WORD.findall(text)))


def _pictured_share(page: PdfPage) -> float:
    boxes = (outer.on_rect(*image.get_bounds()) for image, outer in drawn(page, pdfium.FPDF_PAGEOBJ_IMAGE))
    area: float = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    return area / float(page.get_width() * page.get_height())
