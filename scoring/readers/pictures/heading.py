"""What the digits above a table tell: the company's code, its activity and the period.

Few words can be told, so a fact is taken only where it is plain. The rest is left to be asked.
"""

import datetime as dt
import re
from itertools import pairwise
from statistics import median

import numpy as np

from scoring.readers.layout.periods import closing_date
from scoring.readers.part import Heading, Kind, tidy_code, tidy_kved
from scoring.readers.pictures.page import Box, Page, around, runs, windowed
from scoring.readers.pictures.period import named_months
from scoring.readers.pictures.recogniser import recognise
from scoring.readers.pictures.words import Print, lines_of_print

_SURE = 0.9
_NACE_SEEN = 0.5
# In heights of a digit.
_ENDING, _CODE_WIDTH = 15, 8
_DATE_BOXES = re.compile(r"\b(20[123]\d)[ ,]*(0[1-9]|1[0-2])[ ,]*([0-3]\d)$")
_DATE = re.compile(r"\b(\d\d), ?(\d\d), ?(20[123]\d)\b")
_YEAR = re.compile(r"\b20[123]\d\b")


def read_heading(page: Page, area: Box, size: int, kind: Kind) -> Heading:
    heading = Heading()
    # Beside Cyrillic words the model may take a 3 or a 6 for a letter, and pass over it.
    for word_by_word in (False, True):
        lines = _printed_lines(page, area, size, word_by_word=word_by_word)
        found, title = _heading(page, lines, kind)
        heading = heading.over(found)
        if not heading.months and len(years := set(_YEAR.findall(title))) == 1:
            box = next(box for box, line in lines.items() if line == title)
            heading = heading.over(_named_period(page, box, size, int(years.pop()), kind))
        if heading.months:
            break
    return heading


def _named_period(page: Page, title: Box, size: int, year: int, kind: Kind) -> Heading:
    line = max(lines_of_print(page, title, size), key=lambda own: own.width, default=None)
    months = line and named_months(page, line, year, kind)
    return Heading(months=months, year=year) if months else Heading()


def _heading(page: Page, lines: dict[Box, str], kind: Kind) -> tuple[Heading, str]:
    """With the line that is the form's title."""
    drawn_up = code = None
    title, activity = "", Heading()
    for box, line in lines.items():
        if not drawn_up and not code and (date := _DATE_BOXES.search(line)):
            drawn_up, title = closing_date("-".join(date.groups())), ""
        elif not code and (digits := re.search(r"\b\d{8}\b", line)):
            code, title = tidy_code(digits[0]), ""
        elif figures := re.search(r"(?<![\d,])\d\d, ?\d\d$", line):
            activity, title = activity.over(_activity(page, box, figures[0])), ""
        elif _YEAR.search(line) and not title:
            title = line
    months, year = _period(title, drawn_up, kind)
    return Heading(company_code=code, months=months, year=year).over(activity), title


def _activity(page: Page, line: Box, figures: str) -> Heading:
    """The second box is told by the Latin letters of its caption."""
    if not (code := tidy_kved(figures.replace(" ", ""))):
        return Heading()
    return Heading(kved=code, nace=Print.read(page, line).likeness("nace") > _NACE_SEEN)


def column_date(page: Page, area: Box, size: int) -> dt.date | None:
    """The day or the year in a column's heading. The blank has neither, but an auditor's report may."""
    text = " ".join(_printed_lines(page, area, size).values())
    years = _YEAR.findall(text)
    return _last_date(text) or (dt.date(int(years[-1]), 12, 31) if years else None)


def _last_date(text: str) -> dt.date | None:
    dates = _DATE.findall(text)
    return closing_date("-".join(reversed(dates[-1]))) if dates else None


def _period(title: str, drawn_up: dt.date | None, kind: Kind) -> tuple[int | None, int | None]:
    """Programs put the period's end into the date's boxes, and people any day: the title must agree."""
    if end := _last_date(title):
        return end.month, end.year
    years = set(_YEAR.findall(title))
    day = re.search(r"\b3[01]\b", title)
    # A balance on 1 January closes the year before the one printed.
    if len(years) != 1 or (kind == "balance" and not day):
        return None, None
    year = int(years.pop())
    agrees = drawn_up and drawn_up.year == year and (not day or int(day[0]) == drawn_up.day)
    return (drawn_up.month if drawn_up and agrees and drawn_up.month % 3 == 0 else None), year


def _printed_lines(page: Page, area: Box, size: int, *, word_by_word: bool = False) -> dict[Box, str]:
    """The numbers in them, from the top down."""
    lines: list[list[Box]] = []
    for word in sorted(page.words, key=lambda word: word.y):
        if area.left < word.x < area.right and area.top < word.y < area.bottom and word.width > size / 2:
            if lines and word.y - lines[-1][-1].y < size / 2:
                lines[-1].append(word)
            else:
                lines.append([word])
    texts = {around(line): _ending(page, sorted(line), size, word_by_word=word_by_word) for line in lines}
    for above, line in pairwise(lines):
        # The code of KVED outranks that of NACE 2.1 under it, and may have run together with its caption.
        if "2,1" in texts[around(line)] and not texts[around(above)]:
            last = max(above)
            tail = last._replace(left=max(last.left, last.right - _CODE_WIDTH * size))
            texts[around(above)] = _ending(page, [tail], size, word_by_word=True)
    return texts


def _ending(page: Page, words: list[Box], size: int, *, word_by_word: bool) -> str:
    """Numbers end their lines, or nearly so, and reading whole lines would double a page's time."""
    widths = np.cumsum([word.width for word in reversed(words)])
    ending = words[len(words) - int((widths < _ENDING * size).sum()) :]
    numbers = [word for word in ending if 0.75 < word.height / size < 1.7 and _is_even(page, word)]
    # In a title, a number may be run together with a word.
    is_short = ending == words and widths[-1] > 2 * size
    if not (is_short or numbers):
        return ""
    level = round(median(word.y for word in numbers or words))
    left = (words if is_short else numbers)[0].left
    area = Box(left, level - size // 2, words[-1].right, level + size // 2).grown(size // 3)
    ink, marks = area.cut(page.text).copy(), area.cut(page.marks)
    # The short rules between boxes cross the whole line, as no digit does.
    is_rule = windowed(marks.mean(0) > 0.85, 5) > 0
    ink[:, is_rule] = 0
    inked = (marks.sum(0) > 1) & ~is_rule
    margin = size // (5 if word_by_word else 2)
    pieces = [ink[:, max(start - margin, 0) : end + margin] for start, end in runs(inked, gap=2 * margin)]
    strips = pieces if word_by_word or not pieces else [np.hstack(pieces)]
    return " ".join(recognise(strip, size, 0.7 * size).plain_text(_SURE) for strip in strips).strip()


def _is_even(page: Page, word: Box) -> bool:
    """Digits are all of one height, so they ink a word's top and bottom as they do its middle."""
    thirds = [part.mean() for part in np.array_split(word.cut(page.marks), 3)]
    return bool(min(thirds) > 0.45 * max(thirds))
