"""The unit that the words above a table name. They are short, so what they tell is only evidence."""

from itertools import islice

from scoring.readers.part import Unit
from scoring.readers.pictures.table import Table
from scoring.readers.pictures.words import Print, likeness, lines_of_print

_CAPTION = "виміру"
_MOST_LINES = 18


def read_unit(table: Table) -> Unit | None:
    seen = []
    for box in islice(lines_of_print(table.page, table.title, table.size), _MOST_LINES):
        line = Print.read(table.page, box)
        # The full form's blank names hryvnias on the next line too, in a note on the amounts per share.
        if line.likeness(_CAPTION) > 0.35 and (unit := _after_caption(line)):
            return unit
        seen.append(line)
    thousands = max(likeness(seen, "тисячах"), likeness(seen, "тис. грн"))
    millions = max(likeness(seen, words) for words in ("мільйонах", "млн грн", "млн. грн"))
    if millions > max(0.5, thousands):
        return "millions"
    if thousands > 0.44:
        return "thousands"
    is_named = likeness(seen, "гривнях") > 0.42 or likeness(seen, "грн") > 0.78
    return "hryvnias" if is_named and likeness(seen, _CAPTION) < 0.35 else None


def _after_caption(line: Print) -> Unit | None:
    thousands = line.likeness_after(_CAPTION, "тис")
    hryvnias = max(line.likeness_after(_CAPTION, words) for words in ("грн", "грив", "у грив", "в грив"))
    millions = max(
        line.likeness_after(_CAPTION, words) for words in ("млн", "міль", "у млн", "в млн", "у міль")
    )
    if thousands > max(0.2, 1.3 * hryvnias, 1.3 * millions):
        return "thousands"
    if millions > max(0.3, 1.3 * hryvnias, 2 * thousands):
        return "millions"
    return "hryvnias" if hryvnias > max(0.3, 3 * thousands, millions) else None
