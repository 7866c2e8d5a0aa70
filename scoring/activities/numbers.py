"""Whether a code of NACE 2.1-UA may go by the name that its number has in KVED-2010."""

from functools import cache

from scoring.activities.senses import read_data
from scoring.statement.kved import CHANGED_CODES


@cache
def _old_numbers() -> frozenset[str]:
    """Divisions, groups and classes."""
    return frozenset(code[:length] for code in read_data("trades") for length in (2, 4, 5))


def keeps_its_meaning(code: str) -> bool:
    return code not in CHANGED_CODES and code in _old_numbers()
