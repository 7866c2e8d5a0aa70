"""The batch table: a company a row, read as a stream."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import IO, NamedTuple, get_args

from pydantic import ValidationError

from bot.cli.loans import COLUMNS, PRESENT_LOANS, fault_text, read_terms
from bot.settings import SetupError
from scoring.loan import LoanError, Terms
from scoring.loan.figures import check_long_loans
from scoring.loan.terms import checked_amount
from scoring.reg351 import Proprietor, Standing
from scoring.reg351.rules import Fact
from scoring.reg351.sole import SOLE
from scoring.statement import AmbiguousAmount, AmountError, Form, Statement, parse_amount
from scoring.statement.forms import CASH_FLOW_LINES, INCOME_LINES, LINE_SETS, LINES, blank_of
from scoring.statement.kved import activity_from_boxes

_REQUIRED = ("id", "form", "kved")
_WHOLE_NUMBERS = ("overdue_days", "register_class")
_TRUTHS = dict.fromkeys(("1", "true", "yes", "так", "истина", "істина"), True) | dict.fromkeys(
    ("0", "false", "no", "ні", "ложь", "хибність"), False
)
_LINE_PREFIXES = {"": "lines", "prev_": "previous", "year_": "last_year"}
_KNOWN_LINES = {str(line) for line in chain(CASH_FLOW_LINES, *LINES.values())}
_LINE_COLUMNS = {f"{prefix}{line}" for prefix in _LINE_PREFIXES for line in _KNOWN_LINES}
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,13}(\.[0-9]{1,30})?([eE][-+]?[0-9]{1,2})?")
_NO_RESULTS = {line: Decimal(0) for line in chain(*LINES.values()) if line in INCOME_LINES}
_TITLE_ROWS = 20


class Company(NamedTuple):
    statement: Statement
    standing: Standing


class Row(NamedTuple):
    """A company, a sole proprietor, or why the row gives neither."""

    id: str
    company: Company | None = None
    person: Proprietor | None = None
    loan: Decimal | None = None
    terms: Terms | None = None
    # Otherwise the terms tell only of present loans.
    checks_loan: bool = False
    error: str | None = None


def read_rows(file: io.BufferedReader, *, with_terms: bool = False) -> Iterator[Row]:
    """Raises SetupError where the file as a whole cannot be read."""
    try:
        text = _decoded(gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file)
        header, delimiter = _find_header(text)
        has_lines = not _KNOWN_LINES.isdisjoint(header)
        for cells in csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True):
            filled = {name: cell for name, cell in zip(header, map(str.strip, cells), strict=False) if cell}
            if not filled:
                continue
            try:
                if len(cells) < len(header) or any(map(str.strip, cells[len(header) :])):
                    raise ValueError(f"the row has {len(cells)} cells and the header {len(header)}")
                yield _row(
                    filled, point_is_decimal=delimiter == ",", has_lines=has_lines, with_terms=with_terms
                )
            except ValidationError as error:
                fault = error.errors()[0]
                message = fault["msg"].removeprefix("Value error, ")
                yield Row(filled.get("id", ""), error=f"{fault['loc'][0]}: {message}")
            except ValueError as error:
                yield Row(filled.get("id", ""), error=str(error))
    except (EOFError, gzip.BadGzipFile, zlib.error, csv.Error, UnicodeError) as error:
        raise SetupError(f"the table is damaged: {error}") from None


def _decoded(stream: IO[bytes] | gzip.GzipFile) -> Iterator[str]:
    buffered = io.BufferedReader(stream)  # type: ignore[type-var]
    start = buffered.peek(4)[:4]
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        encoding = "utf-32" if start == codecs.BOM_UTF32_LE else "utf-16"
    elif b"\0" in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    else:
        # Latin-1 keeps every byte, so each line can then be tried as UTF-8 before windows-1251.
        with io.TextIOWrapper(buffered, "latin-1", newline="") as lines:
            for line in lines:
                try:
                    yield line.encode("latin-1").decode("utf-8-sig")
                except UnicodeDecodeError:
                    yield line.encode("latin-1").decode("cp1251", "replace")
        return
    with io.TextIOWrapper(buffered, encoding, newline="") as lines:
        yield from lines


def _find_header(text: Iterator[str]) -> tuple[list[str], str]:
    lacking = set(_REQUIRED)
    for line in islice(text, _TITLE_ROWS):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            header = [_column_name(cell) for cell in cells]
            while header and not header[-1]:
                header.pop()
            lacking = min(lacking, set(_REQUIRED) - set(header), key=len)
            if not lacking:
                _check_columns(header)
                return header, delimiter
    raise SetupError(
        f"expected a CSV table, but found no header with the columns {', '.join(sorted(lacking))}"
    )


def _column_name(cell: str) -> str:
    name = unicodedata.normalize("NFKC", cell).strip().lower()
    # A spreadsheet formats a line's code as it does the amounts below: 1 300, 1,300 or 1300.0.
    return re.sub(r"^(\d)[ ,.']?(\d{3})([.,]0+)?$", r"\1\2", name)


def _check_columns(header: list[str]) -> None:
    if repeated := [name for name in header if name and header.count(name) > 1]:
        raise SetupError(f"the column {repeated[0]} appears twice")
    # In a table with no last year's lines, `year_2025` is a column of the user's own.
    rolling = any(name.startswith("year_") and name in _LINE_COLUMNS for name in header)
    like_a_line = re.compile(rf"(prev_?{'|year_?' if rolling else ''})?\d[\d\We]*")
    for name in header:
        # Ignoring a mistyped code would silently make its line zero.
        near_miss = like_a_line.fullmatch(name) or _KNOWN_LINES & set(re.findall(r"\d+", name))
        if near_miss and name not in _LINE_COLUMNS:
            raise SetupError(
                f"the column {name!r} is not a line's code, such as 1300, prev_1300 or year_2000"
            )
    if _KNOWN_LINES.isdisjoint(header) and "income" not in header:
        raise SetupError("the header has no line codes, such as 1300, and no sole proprietor's income")


def _row(cells: dict[str, str], *, point_is_decimal: bool, has_lines: bool, with_terms: bool) -> Row:
    row, form = Row(cells.get("id", "")), cells.get("form", "").lower()
    if form == SOLE:
        row = row._replace(person=_person(cells, point_is_decimal))
    elif form not in tuple(Form):
        raise ValueError(f"form: {form[:40]!r} is not {', '.join(Form)} or {SOLE}")
    elif has_lines:
        row = row._replace(company=_company(cells, point_is_decimal))
    else:
        raise ValueError(f"form: a {form} row needs line codes, such as 1300, and the header has none")
    loan = _number("loan", cells["loan"], point_is_decimal) if "loan" in cells else None
    checked = loan if with_terms else None
    fields = COLUMNS if checked is not None else PRESENT_LOANS if row.company else ()
    if given := {field: cells[COLUMNS[field]] for field in fields if COLUMNS[field] in cells}:
        try:
            if checked is not None:
                checked_amount(checked)
            terms = read_terms(given, lambda cell: _number("", cell, point_is_decimal))
            if row.company:
                check_long_loans(row.company.statement, terms)
        except LoanError as error:
            raise ValueError(fault_text(error, COLUMNS[error.field], given)) from None
        row = row._replace(terms=terms, checks_loan=checked is not None)
    if loan and loan < 0:
        raise ValueError("loan: must not be negative")
    return row._replace(loan=loan or None)


def _activity(cells: dict[str, str]) -> str:
    """As written, where neither column holds a code, so that the row's error names the fault."""
    if "kved" in cells:
        return cells["kved"]
    return activity_from_boxes(None, cells.get("nace")).kved or cells.get("nace", "")


def _record(cells: dict[str, str], point_is_decimal: bool) -> dict[str, object]:
    """The fields of a Standing."""
    whole = {name: _number(name, cells[name], point_is_decimal) for name in _WHOLE_NUMBERS if name in cells}
    facts = {name: _truth(name, cells[name]) for name in get_args(Fact) if name in cells}
    return {**{name: number for name, number in whole.items() if number}, **facts}


def _person(cells: dict[str, str], point_is_decimal: bool) -> Proprietor:
    if "income" not in cells:
        raise ValueError("income: a sole row needs the net income a month; write 0 where there is none")
    amounts = {
        name: _number(name, cells[name], point_is_decimal) for name in ("income", "payments") if name in cells
    }
    record = {
        name: own for name, own in _record(cells, point_is_decimal).items() if name in Proprietor.model_fields
    }
    return Proprietor.model_validate({"kved": _activity(cells), **amounts, **record})


def _company(cells: dict[str, str], point_is_decimal: bool) -> Company:
    columns: dict[str, dict[int, Decimal]] = {field: {} for field in _LINE_PREFIXES.values()}
    for name, cell in cells.items():
        if name in _LINE_COLUMNS:
            columns[_LINE_PREFIXES[name[:-4]]][int(name[-4:])] = _number(name, cell, point_is_decimal)
    form = Form(cells["form"].lower())
    filled = {line for column in columns.values() for line, amount in column.items() if amount}
    if results := {line: amount for line, amount in columns.pop("last_year").items() if line in INCOME_LINES}:
        columns["last_year"] = _NO_RESULTS | results
    statement = Statement.model_validate(
        {
            "form": form,
            "kved": _activity(cells),
            "nace": "kved" not in cells,
            "blank": blank_of(form, filled),
            "strays": sorted(line for line in filled - LINE_SETS[form] if line not in CASH_FLOW_LINES),
            **columns,
            "months": _number("months", cells.get("months", "12"), point_is_decimal),
        }
    )
    return Company(statement, Standing.model_validate(_record(cells, point_is_decimal)))


def _truth(column: str, cell: str) -> bool:
    if (truth := _TRUTHS.get(re.sub(r"[.,]0+$", "", cell.lower()))) is None:
        raise ValueError(f"{column}: {cell[:40]!r} is not 1 or 0")
    return truth


def _number(column: str, cell: str, point_is_decimal: bool) -> Decimal:
    # Where commas separate the cells, 1.250 is a fraction; with semicolons it may be 1250.
    if _PLAIN_NUMBER.fullmatch(cell) and (point_is_decimal or cell[-4:-3] != "."):
        return Decimal(cell)
    try:
        return parse_amount(cell)
    except AmbiguousAmount as doubt:
        raise ValueError(f"{column}: {cell!r} may be {doubt.readings[0]} or {doubt.readings[1]}") from None
    except AmountError as error:
        fault = "is too large" if error.code == "too_large" else "is not a number"
        raise ValueError(f"{column}: {cell[:40]!r} {fault}") from None
