"""Lines typed or copied into one message: `1300 14358,6`, `2000: 1 346,5`, rows of a spreadsheet."""

import re

from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Row, Sheet, is_code_title, line_code, tidy
from scoring.readers.part import Part, Unreadable
from scoring.statement import AmbiguousAmount, AmountError, parse_amount
from scoring.statement.forms import LOSS_LINE_OF

# Codes inside a caption, as in "Разом доходи (2000 + 2160)", are not the row's own.
_FORMULA = re.compile(r"\((?:сума рядків )?\d{4}\s*[-+–,](?:[^()]|\(\+\))*\d{4}\)")
_ROW = re.compile(
    r"(?:\d\d?[.)]\s+)?\D*?(?P<code>\d{4})(?![\d.,]\d)"
    r"(?:\s*[:=]|\)|(?P<dash>[ ]+[-–—](?=[ ]+\S))"
    r"|[ ]+(?:[^\W\d][^\d\t:=]{4,}?)[:=]?(?=\s+[-−(]?\d)|(?=[\s;|]))(?P<rest>.*)"
)
# "1300 = 5; 2000 = 7" on one line.
_NEXT_CODE = re.compile(
    r"(?<=[\d)])[;,]? +(?=(?:р\. ?|ряд\w*\.? ?)?[123]\d{3} ?[:=])|(?<=[\d)]); ?(?=\S+ ?=)"
)
_GAP = re.compile(r" *[\t;|] *| {2,}")
_ONE_LINE = re.compile(r"(?:рядок |line )?\d{4}(?:\s*[:=]\s*[-−(]?|\s+\(?)\d.*", re.IGNORECASE)


def looks_pasted(text: str) -> bool:
    """Tells lines of a statement from an answer such as `2000 + 300` or `1300 тис`."""
    rows = sum(bool(row and re.search(r"\d", row["rest"])) for row in map(_match, text.splitlines()))
    return rows > 1 or (rows == 1 and ("\t" in text or bool(_ONE_LINE.fullmatch(text.strip()))))


def read_pasted(text: str) -> list[Part]:
    """Raises Unreadable."""
    rows: list[Row] = [list(map(tidy, line.split("\t"))) for line in text.splitlines()]
    headed = any(len(row) > 1 and any(map(is_code_title, row)) for row in rows)
    return read_sheets([Sheet("", rows) if headed else text_sheet(text)], "pasted")


def _match(line: str) -> re.Match[str] | None:
    row = _ROW.fullmatch(_FORMULA.sub("", line[:500]).strip(" "))
    return row if row and line_code(row["code"]) else None


def text_sheet(text: str) -> Sheet:
    lines = [(line, _match(line)) for line in _NEXT_CODE.sub("\n", text).splitlines()]
    cells = {row: _cells(row["rest"]) for _, row in lines if row}
    # One row that is plainly two figures means that "100 200" is two as well.
    two_columns = any(
        len(own) > 1 or (own and not _is_amount(own[0]) and _halves(own[0])) for own in cells.values()
    )
    dashed = [int(row["code"]) for row in cells if row["dash"]]
    rows: list[Row] = []
    for line, row in lines:
        if not row:
            rows.append(["", "", tidy(line)])
            continue
        own, code = cells[row], int(row["code"])
        if row["dash"] and two_columns and len(dashed) < len(cells) and len(own) == 1:
            own = ["-", *own]  # the dash is the first column's
        elif row["dash"] and all(map(_is_signed, dashed)):
            raise Unreadable("sign_unclear", line=code)
        if two_columns and len(own) == 1 and not re.match(r"[\t;|]", row["rest"]):
            own = _halves(own[0]) or (own * 2 if not re.search("[1-9]", own[0]) else [])
            if not own:
                raise Unreadable("row_unclear", line=row["code"])
        if len(own) == 1 and _is_signed(code) and _names_a_loss(row.string):
            own = [f"-{own[0]}" if own[0][:1].isdigit() else own[0]]
        if own:
            rows.append([row["code"], *own])
    return Sheet("", rows)


def _is_signed(line: int) -> bool:
    return line in (1420, 1495, *LOSS_LINE_OF)


def _names_a_loss(text: str) -> bool:
    """The blank's own captions name both, as in "Чистий прибуток (збиток)"."""
    lowered = text.lower()
    return bool(re.search("збит|убыт|loss", lowered)) and not re.search("прибу|прибы|profit", lowered)


def _cells(rest: str) -> list[str]:
    rest = re.sub(r"\(\s+|\s+\)", lambda bracket: bracket[0].strip(), rest.strip(" ").rstrip(" ,;|\t"))
    cells = [tidy(cell) for cell in _GAP.split(re.sub(r"^[\t;|]", "", rest))]
    return cells if any(cells) else []


def _halves(text: str) -> list[str]:
    """The two figures in a text, if there is only one way to cut it."""
    cuts = [[text[: gap.start()], text[gap.end() :]] for gap in re.finditer(" ", text)]
    readable = [cut for cut in cuts if all(map(_is_amount, cut)) and not re.match(r"0\d", cut[1])]
    return readable[0] if len(readable) == 1 else []


def _is_amount(text: str) -> bool:
    if re.search(r"[\d)-] +[-−–(]|^- ", text):
        return False
    try:
        parse_amount(text)
    except AmountError as error:
        return isinstance(error, AmbiguousAmount)
    return True
