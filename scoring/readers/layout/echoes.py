"""A table that gives each line's code twice, as exports with a helper column do."""

from collections import defaultdict
from itertools import combinations

from scoring.readers.layout.sheet import Row, is_code_title, is_figure, line_code

_FEWEST_ROWS = 3


def with_codes_once(rows: list[Row]) -> list[Row]:
    coded: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell != "" and (line := line_code(cell)):
                coded[column].add((index, line))
    # Two columns of amounts may be alike too, and look like codes here and there.
    counts = {column: len({line for _, line in own}) for column, own in coded.items()}
    most = max(counts.values(), default=0)
    for left, right in combinations(sorted(own for own in coded if len(coded[own]) >= _FEWEST_ROWS), 2):
        shared = coded[left] & coded[right]
        if max(counts[left], counts[right]) < most or len({line for _, line in shared}) < _FEWEST_ROWS:
            continue
        if 2 * len(shared) <= min(len(coded[left]), len(coded[right])):
            continue
        between, beyond = (
            max(sum(map(is_figure, rows[index][span])) for index, _ in shared)
            for span in (slice(left + 1, right), slice(right + 1, None))
        )
        # With both periods after each, they are two statements side by side.
        if min(between, beyond) < 2:
            kept, echo = (left, right) if between else (right, left)
            return [_without_echo(row, kept, echo) for row in rows]
    return rows


def _without_echo(row: Row, kept: int, echo: int) -> Row:
    row = [*row, *[""] * (max(kept, echo) + 1 - len(row))]
    is_own = is_code_title(row[echo]) or line_code(row[echo])
    if is_own and row[kept] == "":
        row[kept] = row[echo]
    if is_own and (is_code_title(row[echo]) or line_code(row[echo]) == line_code(row[kept])):
        row[echo] = ""
    return row
