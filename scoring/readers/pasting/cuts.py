"""The ways to cut a row into cells, where a space may part two cells or the thousands of one figure."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scoring.readers.pasting.rows import SEAM, PastedRow

# One for each column; an empty one is "".
Cells = tuple[str, ...]
MOST_COLUMNS = 6
_MOST_PIECES = 16
_PIECE = re.compile(r"( *+)(\([^()]*+\)|[^ ()]++|[()])")
_GOES_ON = re.compile(r"[-−]?[1-9]\d{0,2}(?: \d{3})*")
_THOUSANDS = re.compile(r"\d{3}(?:[.,]\d+)?")
_NO_BREAK = re.compile(r"\d[\xa0\u202f]\d")


class Cut(NamedTuple):
    figures: tuple[str, ...]
    # The spaces before each figure.
    gaps: tuple[int, ...]
    # Those after the last; None at a message's end, where Telegram trims them.
    trail: int | None
    # The row lay across two messages, so its spaces tell nothing.
    is_mended: bool


def cuts_of(row: PastedRow, *, may_join: bool) -> list[Cut]:
    """Those of fewest figures come first. With `may_join`, a space may stand inside a figure."""
    is_last, (head, seam, tail) = row.rest.endswith(SEAM), row.figures.removesuffix(SEAM).partition(SEAM)
    tail = tail.replace(SEAM, " ")
    texts = [f"{head}{lost}{tail}" for lost in (("", " ") if head else " ")] if seam else [head]
    cuts = (
        Cut(figures, gaps, None if is_last else len(text) - len(text.rstrip(" ")), bool(seam))
        for text in texts
        if len(pieces := _PIECE.findall(text.rstrip(" "))) <= _MOST_PIECES
        for figures, gaps in _groupings(pieces, may_join, MOST_COLUMNS)
    )
    return sorted(cuts, key=lambda cut: len(cut.figures))


def groups_by_no_break(rows: Sequence[PastedRow]) -> bool:
    """Excel's own separator of thousands survives, and then every plain space parts two cells."""
    return any(_NO_BREAK.search(row.rest) for row in rows)


def _groupings(
    pieces: list[tuple[str, str]], may_join: bool, room: int
) -> Iterator[tuple[tuple[str, ...], tuple[int, ...]]]:
    if not pieces:
        yield (), ()
        return
    gap, figure = pieces[0]
    if not room or (may_join and re.match(r"0\d\d\b", figure)):
        return
    for taken in range(1, len(pieces) + 1):
        for figures, gaps in _groupings(pieces[taken:], may_join, room - 1):
            yield (figure, *figures), (len(gap), *gaps)
        space, piece = pieces[taken] if taken < len(pieces) else ("", "")
        if not (may_join and space == " " and _GOES_ON.fullmatch(figure) and _THOUSANDS.fullmatch(piece)):
            return
        figure = f"{figure} {piece}"
