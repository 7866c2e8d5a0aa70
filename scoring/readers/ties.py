"""What shows that a page which names no company belongs with the others. Failing that, the owner is asked."""

from decimal import Decimal

from scoring.readers.part import Figures, Part
from scoring.statement.forms import COST_ELEMENTS

_ASSETS, _RETAINED, _NET_RESULT, _NET_LOSS = 1300, 1420, 2350, 2355
_OTHER_INCOME, _COMPREHENSIVE_INCOME = 2460, 2465
# Form 2 goes on with sections that none of its totals ties to the first.
_FURTHER_SECTIONS = 2400


def is_tied(results: Part, balance: Part) -> bool:
    """Their page ends that very balance, or their profit is just what its retained earnings grew by."""
    # A page with no headings may have had its columns taken the other way round.
    assets = {own.get(_ASSETS) for own in (balance.current, balance.previous)}
    ends_it = results.page_total and results.page_total in assets and _ASSETS not in balance.doubts.overleaf
    growth = _amount(balance.current, _RETAINED) - _amount(balance.previous, _RETAINED)
    return bool(ends_it or (growth and growth == _net(results.current)))


def untied_costs(results: Part) -> frozenset[int]:
    """The lines of a further page of form 2, where it has the costs by element and nothing of the first."""
    further, figures = results.doubts.overleaf, results.current
    if min(further, default=0) < _FURTHER_SECTIONS or not any(map(figures.get, further & set(COST_ELEMENTS))):
        return frozenset()
    repeated = abs(_amount(figures, _COMPREHENSIVE_INCOME) - _amount(figures, _OTHER_INCOME))
    is_repeated = _COMPREHENSIVE_INCOME in further and repeated and repeated == abs(_net(figures))
    return frozenset() if is_repeated else further


def without_further_pages(part: Part) -> Part:
    gone = part.doubts.overleaf

    def first_page(figures: Figures) -> Figures:
        return {line: amount for line, amount in figures.items() if line not in gone}

    doubts = part.doubts.model_copy(update={name: lines - gone for name, lines in part.doubts})
    return part.model_copy(
        update={"current": first_page(part.current), "previous": first_page(part.previous), "doubts": doubts}
    )


def _net(figures: Figures) -> Decimal:
    return _amount(figures, _NET_RESULT) - abs(_amount(figures, _NET_LOSS))


def _amount(figures: Figures, line: int) -> Decimal:
    return figures.get(line) or Decimal(0)
