"""Which of a table's two columns is the reporting period, by the dates or the words that head them."""

import datetime as dt

from scoring.readers.part import Kind, Order
from scoring.readers.pictures.heading import column_date
from scoring.readers.pictures.table import Span, Table
from scoring.readers.pictures.words import Print, likeness, lines_of_print

_EARLIER = ("попередн", "минулий", "минулого")
# 1 for a word that heads the reporting period, and -1 for one that heads the period before.
_SIGNS: dict[Kind, dict[str, int]] = {
    "balance": {"кінець": 1, **dict.fromkeys(("початок", "начало", *_EARLIER), -1)},
    "income": {"звітний": 1, "поточний": 1, **dict.fromkeys(("аналогічний", *_EARLIER), -1)},
}
# Other words reach about 0.3 of likeness; a word counts if it is this much likelier over one column.
_SEEN, _LEAD = 0.35, 0.2
# In heights of a digit. The blank's longest heading takes four lines.
_HEIGHT = 12


def column_order(tables: list[Table], kind: Kind) -> Order:
    """Of one form's tables on a page, the first may go on from the page before with no headings."""
    for table in tables:
        if lead := _lead_by_dates(table) or _lead_by_words(table, kind):
            return "usual" if (lead > 0) == (kind == "income") else "reversed"
    return "unread"


def _lead_by_dates(table: Table) -> float:
    """Above zero if the first column is the later, and zero if that cannot be told."""

    def date(column: Span) -> dt.date | None:
        return column_date(table.page, table.above(column), table.size)

    one = date(table.columns[0])
    other = one and date(table.columns[1])
    return (one - other).days if one and other else 0


def _lead_by_words(table: Table, kind: Kind) -> float:
    first, second = (_heading(table, column) for column in table.columns)
    votes = []
    for word, sign in _SIGNS[kind].items():
        here, there = likeness(first, word), likeness(second, word)
        if max(here, there) > _SEEN and abs(here - there) > _LEAD:
            votes.append(sign * (here - there))
    return sum(votes) if 2 * abs(sum(votes)) > sum(map(abs, votes)) else 0


def _heading(table: Table, column: Span) -> list[Print]:
    lines = lines_of_print(table.page, table.above(column, _HEIGHT), table.size)
    return [Print.read(table.page, line) for line in lines if line.width > 2 * table.size]
