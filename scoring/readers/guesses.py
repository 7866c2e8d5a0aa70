"""What a file leaves unsaid and no total would show: the unit, the columns' order, and whose form it is."""

from decimal import Decimal
from typing import Literal, NamedTuple

from scoring.readers.part import Figures, Heading, Kind, Part, Unit
from scoring.readers.ties import is_tied
from scoring.statement import Form

Gap = Literal["company", "period", "both"]
# "costs" is a further page of form 2.
Place = Kind | Literal["last_year", "costs"]
# Below this, in hryvnias, there would be no business to lend to.
_LEAST_IN_HRYVNIAS = 10_000
# Thousands that are well past the law's limits for the form, or for the full one past nearly any firm.
_TOO_LARGE = {Form.MICRO: 200_000, Form.SMALL: 2_000_000, Form.FULL: 500_000_000}
# Thousands that few firms on the form reach, and nearly all would in hryvnias.
_LARGE = {Form.MICRO: 50_000, Form.SMALL: 500_000, Form.FULL: 1_000_000}
# How many times one form's figures may exceed the other's.
_WIDEST_RATIO = 200
# Within this, one form vouches for the unit that was not read on the other.
_USUAL_RATIO = 30
_IN_THOUSANDS: dict[Unit, Decimal] = {"hryvnias": Decimal("0.001"), "millions": Decimal(1000)}


class UnitGuess(NamedTuple):
    # The pictures that may not be in thousands.
    parts: list[Part]
    likelier: Unit = "thousands"


def guess_unit(parts: list[Part]) -> UnitGuess:
    known = [
        own
        for own in parts
        if own.source != "picture" or (own.unit == "thousands" and _may_be_thousands(own))
    ]
    rest = [own for own in parts if own not in known]
    scale = max(map(_size, known), default=0)
    # So short a word may be seen in any caption, and the other form's size is surer.
    if any(own.unit == "millions" and (not scale or _USUAL_RATIO * _size(own) < scale) for own in rest):
        return UnitGuess(rest, "millions")
    if any(
        (own.unit == "hryvnias" and (_size(own) >= _LEAST_IN_HRYVNIAS or _has_decimals(own, 2)))
        or _exceeds(own, _TOO_LARGE)
        or (_has_decimals(own, 2) and not scale)
        or 0 < _WIDEST_RATIO * scale < _size(own)
        for own in rest
    ):
        return UnitGuess(rest, "hryvnias")
    if not scale:
        return UnitGuess(rest if any(own.unit or _exceeds(own, _LARGE) for own in rest) else [])
    # A small form's blank names its unit once, above both its tables.
    is_one_blank = all(own.source == "picture" for own in known) and any(
        Form.FULL not in own.forms for own in parts
    )
    unread = [own for own in rest if own.unit and not is_one_blank]
    return UnitGuess([own for own in unread if is_out_of_scale(own, known, _USUAL_RATIO)])


def is_out_of_scale(part: Part, others: list[Part], ratio: int = _WIDEST_RATIO) -> bool:
    smaller, larger = sorted((_size(part), max(map(_size, others), default=Decimal(0))))
    return 0 < smaller * ratio < larger


def in_thousands(part: Part, unit: Unit) -> Part:
    if unit == "thousands":
        return part

    def scaled(figures: Figures) -> Figures:
        return {line: amount and amount * _IN_THOUSANDS[unit] for line, amount in figures.items()}

    figures = {"current": scaled(part.current), "previous": scaled(part.previous)}
    return part.model_copy(update=figures | {"converted": True})


def _amounts(part: Part) -> list[Decimal]:
    """An unclear figure may have run together with a stamp."""
    columns = ((part.current, part.doubts.current), (part.previous, part.doubts.previous))
    return [
        abs(own)
        for figures, unclear in columns
        for line, own in figures.items()
        if own and line not in unclear
    ]


def _size(part: Part) -> Decimal:
    """The second largest figure, since one may have lost its comma."""
    return min(sorted(_amounts(part))[-2:], default=Decimal(0))


def _exceeds(part: Part, bounds: dict[Form, int]) -> bool:
    return _size(part) >= max(bounds[form] for form in part.forms)


def _may_be_thousands(part: Part) -> bool:
    """People write hryvnias under the blank's own caption, but never with tenths."""
    return not _exceeds(part, _TOO_LARGE) or _has_decimals(part, 1)


def _has_decimals(part: Part, places: int) -> bool:
    amounts = _amounts(part)
    return 2 * sum(own.as_tuple().exponent == -places for own in amounts) > len(amounts)


def is_unordered(part: Part) -> bool:
    """Whether its columns may be the other way round. An empty one is no reporting period."""
    return part.order == "unread" and any(part.previous.values()) and part.previous != part.current


def swapped(part: Part) -> Part:
    doubts = part.doubts.model_copy(update={"current": part.doubts.previous, "previous": part.doubts.current})
    return part.model_copy(
        update={"current": part.previous, "previous": part.current, "doubts": doubts, "order": "reversed"}
    )


def heading_gap(part: Part, other: Part) -> Gap | None:
    """What this form does not show of itself, so that its agreement with the other would only be assumed."""
    own, theirs = part.heading, other.heading
    # A small form's blank names the company once, above both its tables. A full one does so on each form.
    is_full = part.forms == (Form.FULL,) or other.forms == (Form.FULL,)
    is_unread = is_full and part.source == "picture"
    period = (not own.months and (theirs.months or is_unread)) or (theirs.year and not own.year)
    if is_full:
        company = lacks_company(own, theirs, is_printed=is_unread)
    else:
        is_apart = part.is_loose or (part.source != "picture" and lacks_company(own, theirs))
        company = part.kind == "income" and is_apart and not is_tied(part, other)
    return "both" if company and period else "company" if company else "period" if period else None


def lacks_company(own: Heading, other: Heading, *, is_printed: bool = False) -> bool:
    """Whether the two cannot be compared for want of this one's code. Typed files may both name none."""
    if own.company_code or (own.company_name and other.company_name):
        return False
    return bool(is_printed or other.company_code or other.company_name)
