"""A pasted text as one row a line, however it was laid out."""

import re

from scoring.readers.layout.sheet import line_code
from scoring.readers.pasting.rows import LETTER, SEAM, read_row

# "1300 = 5; 2000 = 7" and "1300 5, 2000 7" on one line.
_NEXT_CODE = re.compile(
    r"(?<=[\d)])(?:[;,]? ++(?=(?:р\. ?|ряд\w{0,4}\.? ?)?[123]\d{3} ?[:=])|; ?(?=\S{1,20} ?=)"
    r"|, ++(?=[12]\d{3} ++[-−(]?\d))"
)
# Each of these is rewritten only in a list, where several lines have it.
_IN_A_LIST = {
    # A line that has no caption of its own is called by its code, which then stands twice.
    re.compile(r"(?m)^(?:Рядок|Line) (\d{4})(?= ++\1\b)"): "Стаття",
    re.compile(r"(?m)^([12]\d{3})[-–—](?=\d)"): r"\1 - ",
}
_FIGURE = re.compile(rf"[-−–(]?[\d .,\xa0]*+[-)]?{SEAM}?")


def pasted_lines(text: str) -> list[str]:
    text = "\n".join(text.splitlines())
    for pattern, plain in _IN_A_LIST.items():
        rewritten, count = pattern.subn(plain, text)
        text = rewritten if count > 1 else text
    return _cells_joined(_NEXT_CODE.sub("\n", text).split("\n"))


def _cells_joined(lines: list[str]) -> list[str]:
    """From Word or a PDF, each cell may come on a line of its own: the caption, the code, the figures."""
    rows: list[str] = []
    is_open = False
    for line in lines:
        is_figure = bool(_FIGURE.fullmatch(cell := line.strip()))
        if is_open and is_figure:
            rows[-1] += f"  {cell}" if cell else ""
        elif is_open := bool(rows and cell.isdecimal() and line_code(cell) and _is_caption(rows[-1])):
            rows[-1] += f" {cell}"
        else:
            rows.append(line)
    return rows


def _is_caption(line: str) -> bool:
    return bool(re.search(LETTER, line)) and not read_row(line)
