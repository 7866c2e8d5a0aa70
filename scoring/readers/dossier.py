"""The parts of one company's statement for one period, put together."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import reduce
from itertools import permutations

from pydantic import BaseModel, Field

from scoring.readers.doubts import Sighting
from scoring.readers.guesses import (
    Gap,
    Place,
    UnitGuess,
    guess_unit,
    heading_gap,
    in_thousands,
    is_unordered,
    lacks_company,
    swapped,
)
from scoring.readers.layout.sheet import words
from scoring.readers.pages import join_pages
from scoring.readers.part import Heading, Kind, Part, Unit, Unreadable, kind_of
from scoring.readers.settle import settle
from scoring.statement import LINES, Form, Mismatch, Statement, find_mismatches
from scoring.statement.model import OpenData

_NEEDED: tuple[Kind, ...] = ("balance", "income")
_REVENUE = 2000
# Any printout has one line of each of these groups, so a picture without it lacks a page or an edge.
_LANDMARKS = (
    {1095},
    {1195},
    {1300},
    {1495},
    {1695},
    {2000, 2010, 2120, 2130},
    {2290, 2295},
    {2285, 2350, 2355},
)


class Dossier(BaseModel):
    parts: dict[Kind, Part] = Field(default_factory=dict)
    # Lines pasted afterwards; they outrank those of the parts.
    additions: list[Part] = Field(default_factory=list)
    chosen_form: Form | None = None
    # The owner's answer, where a picture showed the year alone.
    chosen_months: int | None = None
    # Beside an interim statement, the results of the last full year.
    last_year: Part | None = None
    # The owner's answer, where a picture may be in hryvnias.
    chosen_unit: Unit | None = None
    # The forms that, by the owner's word, are of one company and period with the rest.
    matched: set[Place] = Field(default_factory=set)

    @classmethod
    def of(cls, parts: Iterable[Part]) -> "Dossier":
        """Raises Unreadable unless the parts are of one statement, and perhaps of the full year before."""
        parts = join_pages(parts)
        earlier = [part for part in parts if any(part.heading.precedes(other.heading) for other in parts)]
        dossier = cls._of_one_period([part for part in parts if part not in earlier])
        if earlier:
            dossier.last_year = cls._of_one_period(earlier).results_before(dossier.heading, dossier.forms)
        return dossier

    @classmethod
    def _of_one_period(cls, parts: list[Part]) -> "Dossier":
        dossier = cls()
        # Where a filing comes with its own printout, the filing is the one to trust; a picture comes last.
        for part in sorted(parts, key=lambda part: (part.source != "filed", part.source == "picture")):
            if conflict := dossier.conflict_with(cls(parts={part.kind: part})):
                raise Unreadable(conflict)
            held = dossier.parts.setdefault(part.kind, part)
            if held.source == part.source and (held.current, held.undecided) != (
                part.current,
                part.undecided,
            ):
                raise Unreadable("two_versions")
        return dossier

    def _all_parts(self) -> list[Part]:
        return [*map(self._in_thousands, sorted(self.parts)), *self.additions]

    def _in_thousands(self, kind: Kind) -> Part:
        part = self.parts[kind]
        if part.source != "picture":
            return part
        guess = guess_unit(list(self.parts.values()))
        is_hryvnias = part in guess.parts and (self.chosen_unit or guess.likelier) == "hryvnias"
        return in_thousands(part) if is_hryvnias else part

    @property
    def unit_in_doubt(self) -> UnitGuess | None:
        """Until the owner says, the likelier unit is taken."""
        guess = guess_unit(list(self.parts.values()))
        return guess if guess.parts and not self.chosen_unit else None

    @property
    def unordered(self) -> list[Part]:
        """The pictures whose columns are only taken to be in the blank's order."""
        parts, balance = list(filter(is_unordered, self.parts.values())), self.parts.get("balance")
        # A small form's two tables are one blank, whose page may end between the second's title and its rows.
        is_blank = (
            balance
            and (balance.source, balance.order) == ("picture", "usual")
            and Form.FULL not in self.forms
        )
        return [part for part in parts if not is_blank or part.heading.year]

    def choose_order(self, *, as_taken: bool) -> None:
        """Of the first `unordered` part."""
        for part in self.unordered[:1]:
            self.parts[part.kind] = part.model_copy(update={"order": "usual"}) if as_taken else swapped(part)

    @property
    def unmatched(self) -> dict[Place, Gap]:
        """The forms that are only taken to be of the same company or period as the rest."""
        pair = [own for kind in _NEEDED if (own := self.parts.get(kind)) and own.source != "pasted"]
        gaps: dict[Place, Gap | None] = {
            own.kind: heading_gap(own, other) for other, own in permutations(pair, 2)
        }
        if self.last_year and lacks_company(self.last_year.heading, self.heading):
            gaps["last_year"] = "company"
        return {place: gap for place, gap in gaps.items() if gap and place not in self.matched}

    def settle_match(self, *, is_same: bool) -> None:
        """Of the first `unmatched` form, which is let go if it is another's."""
        for place, gap in list(self.unmatched.items())[:1]:
            if is_same:
                # Of this period's two forms, the same question would be asked twice.
                alike = {
                    own for own, its in self.unmatched.items() if own in _NEEDED and gap in (its, "both")
                }
                self.matched |= {place} | (alike if place in _NEEDED else set())
            elif place == "last_year":
                self.last_year = None
            else:
                del self.parts[place]

    @property
    def has_guesses(self) -> bool:
        return bool(self.unit_in_doubt or self.unordered or self.unmatched)

    @property
    def heading(self) -> Heading:
        stated = reduce(Heading.over, (part.heading for part in self._all_parts()), Heading())
        return stated.over(Heading(months=self.chosen_months))

    @property
    def forms(self) -> list[Form]:
        """Every form that the parts may belong to."""
        possible = [form for form in Form if all(form in part.forms for part in self._all_parts())]
        return [self.chosen_form] if self.chosen_form and self.chosen_form in possible else possible

    @property
    def lacking(self) -> list[Kind]:
        held = {part.kind for part in self._all_parts()}
        return [kind for kind in _NEEDED if kind not in held]

    @property
    def undecided(self) -> Part | None:
        """The first part whose reporting column is in doubt."""
        return next((part for part in self._all_parts() if part.undecided), None)

    @property
    def is_settled(self) -> bool:
        """Whether both the form and the reporting column are known."""
        return len(self.forms) == 1 and not self.undecided

    @property
    def is_pasted(self) -> bool:
        return all(part.source == "pasted" for part in self.parts.values())

    @property
    def is_pictured(self) -> bool:
        return any(part and part.source == "picture" for part in (*self.parts.values(), self.last_year))

    @property
    def cut_short(self) -> list[Part]:
        """The pictured forms of which a page or an edge is yet to be seen."""
        held = {line for part in self._all_parts() for line in part.current}
        # With those that a printout leaves out because they are zero.
        held.update(*map(self.lines, self.forms))
        short = {kind_of(min(group)) for group in _LANDMARKS if group.isdisjoint(held)}
        return [part for part in self.parts.values() if part.source == "picture" and part.kind in short]

    @property
    def converted(self) -> bool:
        return any(part and part.converted for part in (*self._all_parts(), self.last_year))

    @property
    def open_data(self) -> OpenData | None:
        published = {part.published for part in (*self._all_parts(), self.last_year) if part}
        return None if True not in published else "part" if False in published else "whole"

    def conflict_with(self, other: "Dossier") -> str | None:
        """The refusal's code, if the two must not be merged."""
        ours, theirs = self.heading, other.heading
        if other_company(ours, theirs):
            return "other_company"
        if _differ(ours.year, theirs.year) or _differ(ours.months, theirs.months):
            return "other_period"
        return None if set(self.forms) & set(other.forms) else "mixed_forms"

    def results_before(self, interim: Heading, forms: Iterable[Form]) -> Part:
        """This income statement, as the last full year of that interim one. Raises Unreadable if it is not.

        A period that no part states is taken as the one needed.
        """
        heading, income = self.heading, self.parts.get("income")
        if other_company(heading, interim):
            raise Unreadable("other_company")
        if _differ(heading.months, 12) or _differ(heading.year, interim.year and interim.year - 1):
            raise Unreadable("not_last_year")
        if set(forms).isdisjoint(self.forms):
            raise Unreadable("last_year_other_form")
        if income is None:
            raise Unreadable("last_year_no_income")
        if income.undecided:
            raise Unreadable("last_year_unclear")
        income = self._in_thousands("income")
        if is_unordered(income) and _REVENUE in income.current:
            # Each figure that is needed is then asked. A further page goes by the totals.
            doubts = income.doubts.model_copy(update={"astray": frozenset(income.current)})
            return income.model_copy(update={"doubts": doubts})
        return income

    def choose_column(self, index: int) -> None:
        """Settle the `undecided` part. Of two columns, the other is last year's."""
        if part := self.undecided:
            others = [column.figures for column in part.undecided]
            current = others.pop(index)
            previous = part.previous or (others[0] if len(others) == 1 else {})
            settled = part.model_copy(update={"current": current, "previous": previous, "undecided": ()})
            self.parts = {kind: settled if own is part else own for kind, own in self.parts.items()}
            self.additions = [settled if own is part else own for own in self.additions]

    def lines(self, form: Form, *, previous: bool = False) -> dict[int, Decimal]:
        lines: dict[int, Decimal] = {}
        for part in self._all_parts():
            lines |= settle(part, part.previous if previous else part.current, form)
        return lines

    def last_year_lines(self, form: Form) -> dict[int, Decimal]:
        return settle(self.last_year, self.last_year.current, form) if self.last_year else {}

    def sightings(self, form: Form) -> dict[str, Sighting]:
        """The columns that hold figures from a picture, by their names in a Statement."""
        own, last_year = self._all_parts(), [self.last_year] if self.last_year else []
        found = {
            "lines": sighting(own, form),
            "previous": sighting(own, form, previous=True),
            "last_year": sighting(last_year, form),
        }
        return {name: seen for name, seen in found.items() if seen}

    def is_complete(self, form: Form) -> bool:
        return all(self.lines(form, previous=earlier).keys() >= set(LINES[form]) for earlier in (False, True))

    def mismatches(self, form: Form) -> list[Mismatch]:
        return find_mismatches(form, self.lines(form), complete=False)

    def statement(self, form: Form, kved: str) -> Statement:
        """A period that no part states is taken as a year. A doubtful figure from a picture is unknown."""
        columns = {
            "lines": self.lines(form),
            "previous": self.lines(form, previous=True),
            "last_year": self.last_year_lines(form),
        }
        trusted = columns | {name: seen.trusted() for name, seen in self.sightings(form).items()}
        return Statement(
            **(self.heading.model_dump(exclude_none=True) | {"kved": kved} | trusted),
            form=form,
            open_data=self.open_data,
            complete=self.is_complete(form) and trusted == columns,
        )


def sighting(parts: list[Part], form: Form, *, previous: bool = False) -> Sighting | None:
    """One column of the parts, unless none of them is a picture."""
    if all(part.source != "picture" for part in parts):
        return None
    seen = Sighting(form=form, lines={})
    for part in parts:
        figures = part.previous if previous else part.current
        lines = settle(part, figures, form)
        if part.source == "picture":
            seen.blank |= {line for line, amount in figures.items() if amount is None}
            seen.lines |= lines
            seen.unclear |= part.doubts.previous if previous else part.doubts.current
            seen.astray |= part.doubts.astray
            seen.overleaf |= part.doubts.overleaf
        else:
            seen.correct(lines)
    return seen


def other_company(ours: Heading, theirs: Heading) -> bool:
    if ours.company_code and theirs.company_code:
        return ours.company_code != theirs.company_code
    return _differ(_bare_name(ours.company_name), _bare_name(theirs.company_name))


def _differ(ours: object, theirs: object) -> bool:
    return bool(ours and theirs and ours != theirs)


def _bare_name(name: str | None) -> str:
    """Without the legal form, which one file spells out and another shortens."""
    quoted = re.search('["«“„](.+)["»”“]', name or "")
    return re.sub(r"\W", "", words(quoted[1] if quoted else name or ""))
