"""The months that a title's words name, where the date in the boxes above it does not tell them."""

from itertools import pairwise

from scoring.readers.part import Kind
from scoring.readers.pictures.page import Box, Page, runs
from scoring.readers.pictures.words import Print

_DAYS = {"31 березня": 3, "30 червня": 6, "30 вересня": 9, "31 грудня": 12}
_SPANS = {"квартал": 3, "півріччя": 6, **{f"{count} місяців": count for count in (3, 6, 9, 12)}}
# A wrong period would part a firm's own forms, so the best phrase must be plain and well ahead.
_SEEN, _LEAD = 0.5, 1.25
# A year's title has no long word, and other words stay below this.
_UNSEEN, _YEAR_SEEN = 0.36, 0.8


def named_months(page: Page, title: Box, year: int, kind: Kind) -> int | None:
    line, phrases = Print.read(page, title), _DAYS if kind == "balance" else _SPANS
    (second, _), (best, phrase) = sorted((line.likeness(each), each) for each in phrases)[-2:]
    if best > max(_SEEN, _LEAD * second):
        # A later quarter's title may stand for that quarter alone, or for the year so far.
        is_plain = phrase != "квартал" or (_has_lone_stroke(page, title) and not _has_later_digit(line))
        return phrases[phrase] if is_plain else None
    is_year = max(line.likeness(f"рік {year // 100}"), line.likeness(f"{year % 100} рік")) > _YEAR_SEEN
    return 12 if kind == "income" and is_year and best < _UNSEEN else None


def _has_later_digit(line: Print) -> bool:
    return max(line.likeness(f"{digit} квартал") for digit in "234") > line.likeness("і квартал")


def _has_lone_stroke(page: Page, title: Box) -> bool:
    """The model cannot count the strokes of a Roman numeral, so the one before the word is measured."""
    size, marks = title.height, title.cut(page.marks)
    words = runs(marks.sum(0) > 1, gap=0.25 * size)
    middle = marks[size * 2 // 5 : size * 3 // 5 + 1]
    for place, ((start, end), (left, right)) in enumerate(pairwise(words)):
        strokes = runs(middle[:, start:end].mean(0) > 0.5)
        is_lone = (
            len(strokes) == 1 and strokes[0][1] - strokes[0][0] < 0.4 * size and end - start < 0.75 * size
        )
        # In "II" and "IV" another stroke comes before it.
        is_first = not place or words[place - 1][1] - words[place - 1][0] > 0.6 * size
        word = title._replace(left=title.left + left, right=title.left + right)
        if is_lone and is_first and word.width > 3 * size:
            return Print.read(page, word).likeness("квартал") > _UNSEEN
    return False
