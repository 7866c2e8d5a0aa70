"""A PDF's statements: from its text where that can be trusted, otherwise from its picture."""

import re
from collections.abc import Iterator
from contextlib import closing

import pypdfium2.raw as pdfium
from pypdfium2 import PdfDocument, PdfiumError

from scoring.readers.formats.mixed import NEEDED, lacking_from, with_pictures
from scoring.readers.formats.pdf_page import page_text, read_page
from scoring.readers.formats.pdf_survey import Survey
from scoring.readers.formats.scan import Look, Scan
from scoring.readers.layout.bank import is_bank_statement
from scoring.readers.layout.page import Page
from scoring.readers.layout.page_sheet import page_sheets
from scoring.readers.layout.printout import no_statement
from scoring.readers.layout.sheet import Sheet
from scoring.readers.layout.tables import find_tables, is_whole
from scoring.readers.layout.titles import Title, read_title
from scoring.readers.layout.wrapped import read_wrapped
from scoring.readers.limits import MAX_PAGES, MAX_SCANNED_PAGES
from scoring.readers.part import Kind, Part, Unreadable, with_papers
from scoring.readers.settle import settle
from scoring.statement import find_mismatches

_LOCKED = (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
_END = b"%%EOF"
# Bytes in which pdfium itself looks for the end.
_TAIL = 4096


def whole_scan(content: bytes) -> Scan | None:
    """All the pages, if the file is nothing but pictures."""
    content = _to_its_end(content)
    with closing(_open(content)) as document:
        glances = Survey.of(document).glances
    is_pictures = glances and all(glance.is_mute and not glance.codes for glance in glances)
    return Scan(content, tuple(range(len(glances)))) if is_pictures else None


def read_pdf(content: bytes, look: Look | None) -> list[Part]:
    content = _to_its_end(content)
    with closing(_open(content)) as document:
        survey = Survey.of(document)
        # Its amounts may look like codes on every page, though scanned forms may still follow them.
        is_bank = not survey.has_code_title and is_bank_statement(_opening_lines(document))
        ways = page_sheets(_pages(document, [] if is_bank else survey.table_pages()))
    try:
        parts, refusal = read_wrapped(ways), None
    except Unreadable as failed:
        parts, refusal = [], Unreadable("bank_statement") if is_bank else failed
        if refusal.code == "no_lines":
            refusal = no_statement(survey.papers)
    scanned = [survey.glances[page].is_scan for page in survey.form_pages(NEEDED)]
    if any(scanned) and not is_bank:
        # A scanner's text has no standing but that of its totals.
        parts = list(filter(_adds_up, parts))
        refusal = refusal if refusal and refusal.paper else Unreadable("faulty_text_layer")
    lacking = lacking_from(parts)
    pages = survey.pictured_pages(lacking, found=NEEDED - lacking)
    if lacking and not is_bank:
        with closing(_open(content)) as document:
            hidden = survey.hidden_pages(document, lacking, found=NEEDED - lacking)
        pages = tuple(sorted({*pages, *hidden[: max(MAX_SCANNED_PAGES - len(pages), 0)]}))

    def read_pictures() -> list[Part]:
        titles = _form_titles(ways[0]) if pages else {}
        # A picture is taken to be in thousands, as the blank is.
        if not pages or any(title.unit not in (None, 1) for title in titles.values()):
            return []
        if not look:
            raise Unreadable("scan")
        return [_headed(part, titles, typed=not all(scanned)) for part in look([Scan(content, pages)])]

    return with_papers(with_pictures(parts, refusal, read_pictures), survey.papers)


def open_pdf(content: bytes) -> PdfDocument:
    return _open(_to_its_end(content))


def _to_its_end(content: bytes) -> bytes:
    """Without the signature or padding that may follow. pdfium would read what it can of a file cut short."""
    if _END in content[-_TAIL:]:
        return content
    body, end, rest = content.rpartition(_END)
    if not end or re.search(rb"\d \d{1,5} obj\b", rest):
        raise Unreadable("damaged")
    return body + end


def _open(content: bytes) -> PdfDocument:
    try:
        document = PdfDocument(content)
    except PdfiumError as error:
        raise Unreadable("password" if error.err_code in _LOCKED else "damaged") from None
    if len(document) > MAX_PAGES:
        document.close()
        raise Unreadable("too_many_pages")
    return document


def _opening_lines(document: PdfDocument) -> list[str]:
    with closing(document[0]) as page:
        return page_text(page).splitlines()


def _pages(document: PdfDocument, numbers: list[int]) -> Iterator[Page]:
    for number in numbers:
        with closing(document[number]) as page:
            yield read_page(page)


def _adds_up(part: Part) -> bool:
    return (
        part.kind in NEEDED
        and is_whole(part.kind, part.current)
        and any(
            not any(find_mismatches(form, settle(part, own, form)) for own in (part.current, part.previous))
            for form in part.forms
        )
    )


def _form_titles(sheet: Sheet) -> dict[Kind, Title]:
    titles = [(table.kind, read_title(table.above)) for table in find_tables(sheet.rows)[0]]
    return {kind: title for kind, title in reversed(titles) if title.names_a_form}


def _headed(part: Part, titles: dict[Kind, Title], *, typed: bool) -> Part:
    """The text names the company, which a picture cannot. Where it was typed, it is the surer of the two."""
    if not (title := titles.get(part.kind)):
        return part
    unit = "thousands" if part.unit == "unread" and title.unit else part.unit
    heading = title.heading.over(part.heading) if typed else part.heading.over(title.heading)
    return part.model_copy(update={"heading": heading, "unit": unit})
