"""What the digits above a table tell: the company's code, its activity and the period.

The words cannot be read, so a fact is taken only where it is plain. The rest is left to be asked.
"""

import datetime as dt
import re
from statistics import median

import numpy as np

from scoring.readers.layout.periods import closing_date
from scoring.readers.part import Heading, Kind, tidy_code, tidy_kved
from scoring.readers.pictures.page import Box, Page, runs, windowed
from scoring.readers.pictures.recogniser import recognise

_SURE = 0.9
# In heights of a digit.
_ENDING = 15
_DATE_BOXES = re.compile(r"\b(20[123]\d)[ ,]*(0[1-9]|1[0-2])[ ,]*([0-3]\d)$")
_DATE = re.compile(r"\b(\d\d), ?(\d\d), ?(20[123]\d)\b")
_YEAR = re.compile(r"\b20[123]\d\b")


def read_heading(page: Page, area: Box, size: int, kind: Kind) -> Heading:
    heading = _heading(_printed_lines(page, area, size), kind)
    if heading.months:
        return heading
    # Beside Cyrillic words the model may take a 3 or a 6 for a letter, and pass over it.
    return heading.over(_heading(_printed_lines(page, area, size, word_by_word=True), kind))


def _heading(lines: list[str], kind: Kind) -> Heading:
    drawn_up = code = kved = None
    title = ""
    for line in lines:
        if not drawn_up and not code and (date := _DATE_BOXES.search(line)):
            drawn_up, title = closing_date("-".join(date.groups())), ""
        elif not code and (digits := re.search(r"\b\d{8}\b", line)):
            code, title = tidy_code(digits[0]), ""
        elif activity := re.search(r"(?<![\d,])\d\d, ?\d\d$", line):
            kved, title = tidy_kved(activity[0].replace(" ", "")), ""
        elif _YEAR.search(line) and not title:
            title = line
    months, year = _period(title, drawn_up, kind)
    return Heading(company_code=code, kved=kved, months=months, year=year)


def column_date(page: Page, area: Box, size: int) -> dt.date | None:
    """The day or the year in a column's heading. The blank has neither, but an auditor's report may."""
    text = " ".join(_printed_lines(page, area, size))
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


def _printed_lines(page: Page, area: Box, size: int, *, word_by_word: bool = False) -> list[str]:
    """The numbers in them, from the top down."""
    lines: list[list[Box]] = []
    for word in sorted(page.words, key=lambda word: word.y):
        if area.left < word.x < area.right and area.top < word.y < area.bottom and word.width > size / 2:
            if lines and word.y - lines[-1][-1].y < size / 2:
                lines[-1].append(word)
            else:
                lines.append([word])
    return [_ending(page, sorted(line), size, word_by_word=word_by_word) for line in lines]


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
