"""Finding the tables in a sheet: the line codes, and the cells under each heading."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice

from scoring.readers.layout.sheet import (
    APART,
    Cell,
    Row,
    any_code,
    is_code_title,
    is_figure,
    line_code,
    words,
)
from scoring.readers.layout.titles import is_form_title
from scoring.readers.part import Kind, Unreadable, kind_of

_FLOW_TITLE = re.compile("надходження|видаток")
_TITLE_TAIL = re.compile(
    r"(?:на |за )?(?:почат|кінець|звітн|період|року|поперед|надходж|видат|\d\d\.\d\d\.20)"
)
# Share counts and amounts per share: not in thousands, and used by nothing.
_PER_SHARE = range(2600, 3000)
_YEARS = range(2001, 2050)
_AMOUNT_TITLE = re.compile(r"(?:сумм?а|ціна|цена|вартість|кількість|дебет|кредит|рік|amount|price|year)\b")
_DAY = re.compile(r"\d\d[./]\d\d[./]20\d\d|20\d\d-\d\d-\d\d")
_FEWEST_LINES = 6
_USUAL_SHARE = 0.7
# Fewer than a form has, since other tables may follow it.
_SAMPLED_ROWS = 25
# A whole form has a line from each group.
_LANDMARKS: dict[Kind, tuple[Collection[int], ...]] = {
    "balance": (range(1000, 1195), (1300,), (1495,), (1900,)),
    "income": (range(2000, 2190), (2350, 2355)),
    "cash": ((3195,), (3415,)),
}


@dataclass
class Table:
    kind: Kind
    # The text between the table before and this one.
    above: list[str]
    rows: list[tuple[int, dict[str, Cell]]] = field(default_factory=list)
    # Its column of codes holds mostly other numbers, or is headed as something else.
    is_chance: bool = False
    # Rows whose codes no form has.
    strays: list[tuple[int, dict[str, Cell]]] = field(default_factory=list)
    captions: dict[int, str] = field(default_factory=dict)

    @property
    def lines(self) -> set[int]:
        return {line for line, _ in self.rows}

    def is_past(self, line: int) -> bool:
        """Whether the form has come to its end, so that this line is only being quoted."""
        return is_whole(self.kind, self.lines) and line <= max(self.lines)


def is_whole(kind: Kind, lines: Collection[int]) -> bool:
    """Whether these lines take a form from its beginning to its end."""
    return len(lines) >= _FEWEST_LINES and all(any(line in lines for line in own) for own in _LANDMARKS[kind])


@dataclass
class _Header:
    code: int
    # Column -> its title. A title covers the columns up to the next one, as a merged cell does.
    titles: dict[int, str]
    is_chance: bool = False

    def span(self, row: Row, start: int) -> Cell:
        later = [column for column in (*self.titles, self.code) if column > start]
        end = min(later) if later else self._last_end(row, start)
        filled = [cell for cell in row[start:end] if cell != ""]
        # The official spreadsheet blank keeps each bracket in a cell of its own.
        if len(filled) == 3 and filled[::2] == ["(", ")"] and isinstance(filled[1], Decimal):
            return -abs(filled[1])
        return (
            filled[0]
            if len(filled) == 1
            else APART.join(map(str, filled)).replace("( ¦", "(").replace("¦ )", ")")
        )

    def cells(self, row: Row) -> dict[str, Cell]:
        return {title: self.span(row, at) for at, title in self.titles.items()}

    def _last_end(self, row: Row, start: int) -> int:
        """The last column is as wide as the one before it. Beyond lie comments and side sums."""
        before = max((column for column in self.titles if self.code < column < start), default=None)
        if before is None:
            return len(row)
        if row[start : start + 1] == ["("] and ")" in row[start:]:
            return row.index(")", start) + 1
        return 2 * start - before


def find_tables(rows: list[Row]) -> tuple[list[Table], list[str]]:
    """Each run of lines that no heading or title interrupts, and the text left after the last."""
    has_header = any(_header_at(rows, index) for index in range(len(rows)))
    header = None if has_header else _header_by_content(rows)
    tables: list[Table] = []
    open_tables: dict[Kind, Table] = {}
    text: list[str] = []
    # Rows with unknown codes, which wait for the next known one. Those right under a table are its own.
    strays: list[tuple[int, dict[str, Cell]]] = []
    last: Table | None = None
    for index, row in enumerate(rows):
        code, above = header.span(row, header.code) if header else "", None if text else last
        line = line_code(code)
        if header and not line and (stray := any_code(code)) and _may_be_a_line(stray, above):
            (above.strays if above else strays).append((stray, header.cells(row)))
        elif header and line:
            if any(is_form_title(own) or "єдрпоу" in words(own) for own in text):
                open_tables = {}
            table = open_tables.get(kind := kind_of(line))
            if line not in _PER_SHARE:
                if not table or (text and table.is_past(line)):
                    table = open_tables[kind] = Table(kind, text, is_chance=header.is_chance)
                    tables.append(table)
                table.rows.append((line, header.cells(row)))
                table.strays += strays
                table.captions[line] = " ".join(str(cell) for cell in row[: header.code] if cell != "")
            text, strays, last = [], [], table
        elif found := _header_at(rows, index):
            header, open_tables, strays, last = found, {}, [], None
        elif joined := " ".join(str(cell) for cell in row if cell != ""):
            _refuse_shifted(row, header)
            text.append(joined[:500])
    if last and not has_header and len(text) < _FEWEST_LINES:
        last.strays += strays  # a bare list may have a remark between its lines
    return tables, text


def _may_be_a_line(code: int, above: Table | None) -> bool:
    """A year is one only right under the first lines of an income statement."""
    follows_revenue = above and above.kind == "income" and above.rows[-1][0] < code
    return code not in _PER_SHARE and (code not in _YEARS or bool(follows_revenue))


def _refuse_shifted(row: Row, header: _Header | None) -> None:
    """A caption with an unquoted separator pushes its code and figures into the wrong columns."""
    if header and len(row) > max(header.titles) + 1 and re.search("[а-я]", words(row[header.code])):
        for cell in row[header.code + 1 : header.code + 4]:
            if (line := line_code(cell)) and row[-1] != "" and not 2013 <= line <= 2049:
                raise Unreadable("row_unclear", line=line)


def _header_at(rows: list[Row], index: int) -> _Header | None:
    row = rows[index]
    code = next((column for column, cell in enumerate(row) if cell != "" and is_code_title(cell)), None)
    if code is None or not any(
        any(map(line_code, below[code : code + 3])) for below in rows[index + 1 : index + 12]
    ):
        return None
    titles = {column: str(cell) for column, cell in enumerate(row) if cell != "" and column != code}
    below = rows[index + 1] if index + 1 < len(rows) else []
    if not any(map(line_code, below[code : code + 1])):
        upper = dict(titles)
        for column, cell in enumerate(below):
            if column > code and _TITLE_TAIL.match(words(cell)):
                start = max((place for place in upper if code < place <= column), default=column)
                inherits = start == column or _FLOW_TITLE.match(words(cell))
                titles[column] = f"{upper.get(start, '') if inherits else ''} {cell}".strip()
    if not any(column > code for column in titles):
        width = max(map(len, rows[index:]))
        titles |= {column: f"#{column + 1}" for column in range(code + 1, width)}
    repeats = Counter(titles.values())
    unique = {
        column: f"{title} #{column + 1}" if repeats[title] > 1 else title for column, title in titles.items()
    }
    # A bare «Код» heads lists of goods and of clients too.
    is_chance = "ряд" not in words(row[code]) and _is_chance(rows[index + 1 :], code)
    return _Header(code, unique, is_chance) if unique else None


def _is_chance(rows: list[Row], column: int) -> bool:
    """Amounts and serial numbers hit a line's code now and then. A form has little else there."""
    figured = list(
        islice((row for row in rows if any(map(is_figure, row[column : column + 1]))), _SAMPLED_ROWS)
    )
    dated = sum(any(_DAY.match(str(cell)) for cell in row) for row in figured)
    lines = list(filter(None, (line_code(row[column]) for row in figured)))
    is_round = all(line % 100 == 0 for line in lines) and lines != sorted(set(lines))
    return is_round or len(lines) < _USUAL_SHARE * len(figured) or 2 * dated > len(figured)


def _header_by_content(rows: list[Row]) -> _Header | None:
    found = {(column, line) for row in rows for column, cell in enumerate(row) if (line := line_code(cell))}
    counts = Counter(column for column, _ in sorted(found))
    if not counts:
        return None
    code = counts.most_common(1)[0][0]
    width = max(map(len, rows))
    titles = {column: f"#{column + 1}" for column in range(code + 1, width)}
    first = next(index for index, row in enumerate(rows) if any(map(line_code, row[code : code + 1])))
    for column, cell in enumerate(rows[first - 1] if first else []):
        if column > code and _TITLE_TAIL.match(words(cell)):
            titles[column] = str(cell)
    headings = (words(cell) for row in rows[:first] for cell in row[code : code + 1])
    is_chance = any(map(_AMOUNT_TITLE.match, headings)) or _is_chance(rows, code)
    return _Header(code, titles, is_chance) if titles else None
