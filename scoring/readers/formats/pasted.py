"""Lines typed or copied into a message: `1300 14358,6`, `2000: 1 346,5`, rows of a spreadsheet."""

import re
from collections import Counter
from itertools import islice

from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Row, Sheet, is_code_title, tidy
from scoring.readers.part import Part, Unreadable
from scoring.readers.pasting.headings import read_heading
from scoring.readers.pasting.lines import pasted_lines
from scoring.readers.pasting.rows import PastedRow, read_row
from scoring.readers.pasting.section import Known
from scoring.readers.pasting.table import PastedTable, read_table

# Forms 1, 2 and 3 together have about 330 lines.
_MOST_LINES, _MOST_CHARACTERS = 500, 40_000
# Two years' statements, each with a code mistyped.
_MOST_REPEATS = 4
_LOOKED_AT = 10_000
_ONE_LINE = re.compile(r"(?:рядок |line )?\d{4}(?:\s*+[:=]\s*+[-−(]?|\s++\(?)\d.*", re.IGNORECASE)
_SEVERAL_FIGURES = re.compile(r" ++\(?[1-9]\d*+(?:[.,\xa0 ] *+[-−(]?\d)")


def looks_pasted(text: str) -> bool:
    """Tells lines of a statement from an answer such as `2000 + 300` or `1300 тис`."""
    lines = pasted_lines("\n".join(text[:_LOOKED_AT].split("\n")[:_MOST_LINES]))
    rows = ((at, read_row(line)) for at, line in enumerate(lines))
    filled = list(islice(((at, row) for at, row in rows if row and _is_filled(row)), 2))
    if len(filled) != 1:
        return bool(filled)
    [(at, row)] = filled
    # After words, a round number is likelier a sum, as in «десь 2000 500».
    is_copied = row.has_caption and row.is_spaced and (row.line % 100 or _SEVERAL_FIGURES.match(row.rest))
    return bool("\t" in text or is_copied or _ONE_LINE.fullmatch(text.strip()) or read_heading(lines[:at]))


def _is_filled(row: PastedRow) -> bool:
    return row.is_known and bool(re.search(r"\d", row.rest))


def read_pasted(text: str) -> list[Part]:
    """Raises Unreadable, also for a row that can be cut into cells in several ways."""
    return read_sheets([_certain(pasted_table(text))], "pasted")


def is_too_long(text: str) -> bool:
    return max(map(text.count, "\n:=")) > _MOST_LINES or len(text) > _MOST_CHARACTERS


def pasted_table(text: str, known: Known | None = None) -> PastedTable:
    """For someone who can be asked about its doubts. Raises Unreadable."""
    if is_too_long(text):
        raise Unreadable("too_many_rows")
    if "\t" in text:
        rows: list[Row] = [list(map(tidy, line.split("\t"))) for line in text.splitlines()]
        if any(len(row) > 1 and any(map(is_code_title, row)) for row in rows):
            return PastedTable(Sheet("", rows), None, {}, {}, [], {})
    for line, times in Counter(row.line for row in map(read_row, pasted_lines(text)) if row).most_common(1):
        if times > _MOST_REPEATS:
            raise Unreadable("repeated_line", line=line)
    return read_table(text, known)


def text_sheet(text: str) -> Sheet:
    return _certain(read_table(text))


def _certain(table: PastedTable) -> Sheet:
    if table.unread:
        line, written = next(iter(table.unread.items()))
        raise Unreadable("bad_amount", line=line, value=written)
    # Codes and amounts alone were typed, and so have one column.
    unclear = [table.one_or_two.line] if table.one_or_two and table.one_or_two.is_copied else table.unclear
    if unclear:
        raise Unreadable("row_unclear", line=min(unclear))
    return table.sheet
