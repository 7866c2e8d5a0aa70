"""The top of a printed declaration: its type, its period and the main activity."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from scoring.readers.declaration.rows import Period, month_in, only
from scoring.readers.layout.page import Box, Line
from scoring.readers.layout.sheet import words
from scoring.readers.part import tidy_kved

# The state's blank names its cells, and the names may remain under what was printed on it.
CELL_NAME = re.compile(r"R0\d+G\d|T\dRXXXXG\dS|H(?:[13]KV|HY|ZY|Y)P?|HZ[NUM]?|HD")
# With the ticks of symbol fonts.
_TICK = "[xхv1+×✓✔✕✖✗✘√☑☒■●•\uf0fb-\uf0fe]"
_EMPTY_BOX = "[☐□\uf06f\uf0a8]"
_PERIODS = {
    3: r"(?:(?<![іi])[іi1]|перший) ?квартал",
    6: r"(?:[іi] |перше )?півріччя",
    9: r"(?:три ?квартали|9 місяців)",
    12: r"(?<!20\d\d )рік\b",
}
_FIELD = re.compile(r"(?:податковий|звітний)\W+(?:звітний\W+|податковий\W+)?період|період\W+(?:який|що) ут")
_AFTER_THE_FIELDS = re.compile(r"найменування контрол|платник\b|загальні показники")
_ACTIVITY = re.compile(r"(?<![\d.,])\d\d[.,]\d\d?(?![.,]?\d)")
# In heights of the text: how far a field reaches below its title, and the gap between digits in boxes.
_FIELD_DEPTH, _BOX_GAP = 4.5, 2.2


def read_period(lines: Sequence[Line]) -> tuple[Period, bool]:
    """The period that the figures are for, and whether the declaration amends another."""
    top = list(takewhile(lambda line: not _AFTER_THE_FIELDS.search(words(line.text)), lines))
    corrects, is_reference = _is_type(top, "уточнююча"), _is_type(top, "довідков[оа]")
    is_new = _is_type(top, "звітна нова")
    fields = dict(_fields(top))
    own, corrected = (_period(fields.get(kind, []), is_reference) for kind in (False, True))
    if corrects:
        return corrected, True
    # An ordinary declaration may correct an earlier period too, so with both filled the type decides.
    if corrected.year and not (is_new or is_reference or _is_type(top, "звітна(?! нова)")):
        return (Period(), False) if own.year else (corrected, True)
    return own, is_new


def read_activity(lines: Sequence[Line]) -> str | None:
    is_listed = False
    for line in lines:
        text = words(line.text)
        if "показники господарської" in text or "назва показника" in text:
            break
        is_listed |= "види підприємницької" in text or "квед" in text
        if is_listed and (code := _ACTIVITY.search(CELL_NAME.sub(" ", line.text))):
            return tidy_kved(code[0])
    return None


def _beside(label: Box, lines: Sequence[Line], reach: float) -> list[Box]:
    """The words within so many heights of the label's level, from the left."""
    near = (word for line in lines for word in line.words)
    return sorted(
        (word for word in near if abs(word.middle - label.middle) < reach * label.height),
        key=lambda word: word.left,
    )


def _text(boxes: Sequence[Box]) -> str:
    return " ".join(words(CELL_NAME.sub(" ", " ".join(box.text for box in boxes))).split())


def _is_type(lines: Sequence[Line], name: str) -> bool:
    """The tick stands before the name or, where the types are numbered along a line, after it."""
    ticked = re.compile(rf"(?<!\w)[\[(]?{_TICK}[\])]? ?{name}|0\d {name}\W? {_TICK}(?: 0\d|$)")
    labels = (line.boxes[-1] for line in lines if re.search(name, words(line.text)))
    return any(ticked.search(_text(_beside(label, lines, 0.55))) for label in labels)


def _fields(lines: Sequence[Line]) -> Iterator[tuple[bool, list[Line]]]:
    """The lines of each field with a period, and whether it is the period being corrected."""
    texts = [words(line.text) for line in lines]
    starts = [place for place, text in enumerate(texts) if _FIELD.search(text) and "у якого" not in text]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        title = lines[start].boxes[0]
        bottom = title.middle + _FIELD_DEPTH * title.height
        yield "уточню" in texts[start], [line for line in lines[start:end] if line.middle < bottom]


def _period(lines: Sequence[Line], is_reference: bool) -> Period:
    anchors = (word for line in lines for word in line.words)
    anchor = next(
        (each for each in anchors if re.search(r"квартал|півріч|рік\b|місяців", words(each.text))), None
    )
    if not anchor:
        return Period()
    row = _beside(anchor, lines, 1)
    whole = words(" ".join(line.text for line in lines))
    named: set[int | None] = {months for months, label in _PERIODS.items() if re.search(label, whole)}
    # A program may print the one period that applies in place of the four boxes.
    ticked = named if len(named) == 1 and not re.search(_EMPTY_BOX, whole) else _ticked(_text(row))
    last = max(word.right for word in row if word is anchor or re.search(r"квартал|рік\b", words(word.text)))
    numbers = _numbers([word for word in row if word.left > last])
    month = only({month_in(number) for number in numbers} - {None})
    printed = [word.text for line in lines for word in line.words]
    years = _years(printed) or _years(numbers)
    return Period(month if month and (is_reference or not ticked) else only(ticked), only(years))


def _ticked(text: str) -> set[int | None]:
    # The blank has a box before each name; one after the last shows that here they follow the names.
    follows = re.search(rf"рік (?:{_EMPTY_BOX}|(?!1){_TICK})(?!\w)", text)
    pattern = r"{label} {tick}(?!\w)" if follows else r"(?<!\w)[\[(]?{tick}[\])]? ?{label}"
    return {
        months
        for months, label in _PERIODS.items()
        if re.search(pattern.format(label=label, tick=_TICK), text)
    }


def _numbers(boxes: Sequence[Box]) -> list[str]:
    """With the digits of neighbouring boxes joined."""
    numbers: list[str] = []
    right = None
    for box in boxes:
        if (digits := CELL_NAME.sub("", box.text)).isdigit():
            is_next = right is not None and box.left - right < _BOX_GAP * box.height
            numbers.append(numbers.pop() + digits if is_next else digits)
            right = box.right
    return numbers


def _years(texts: Sequence[str]) -> set[int | None]:
    return {int(year[1]) for text in texts if (year := re.fullmatch(r"[A-Z\d]{0,4}?(20[1-9]\d)0?\D*", text))}
