"""The parts of one company's statement for one period, put together."""

import datetime as dt
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import reduce
from itertools import chain, permutations

from pydantic import BaseModel, Field

from scoring.readers.copies import better_copy, is_copy
from scoring.readers.disputes import distinct, rival_activities, rival_periods
from scoring.readers.doubts import Sighting
from scoring.readers.guesses import (
    Gap,
    Place,
    UnitGuess,
    guess_unit,
    heading_gap,
    in_thousands,
    is_out_of_scale,
    is_unordered,
    lacks_company,
    swapped,
)
from scoring.readers.layout.sheet import words
from scoring.readers.pages import join_pages
from scoring.readers.part import Heading, Kind, Paper, Part, Unit, Unreadable, kind_of
from scoring.readers.settle import settle
from scoring.readers.ties import untied_costs, without_further_pages
from scoring.statement import Form, Mismatch, Statement, find_mismatches
from scoring.statement.forms import LINE_SETS, blank_of, layout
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
    # The owner's answer, where a picture showed the year alone or a file gives two periods.
    chosen_months: int | None = None
    # Beside an interim statement, the results of the last full year.
    last_year: Part | None = None
    # The owner's answer, where a picture may not be in thousands.
    chosen_unit: Unit | None = None
    # The forms that, by the owner's word, are of one company and period with the rest.
    matched: set[Place] = Field(default_factory=set)
    # The owner's answer, where a file gives two years.
    chosen_year: int | None = None
    # The other papers that came with the statement.
    beside: list[Paper] = Field(default_factory=list)

    @classmethod
    def of(cls, parts: Iterable[Part]) -> "Dossier":
        """Raises Unreadable unless the parts are of one statement, and perhaps of the full year before."""
        given = join_pages(parts)
        flows = [part for part in given if part.kind == "cash"]
        parts = [part for part in given if part.kind != "cash"] or flows[:1]
        earlier = [part for part in parts if any(part.heading.precedes(other.heading) for other in parts)]
        dossier = cls._of_one_period([part for part in parts if part not in earlier])
        if earlier:
            dossier.last_year = cls._of_one_period(earlier).results_before(dossier.heading, dossier.forms)
        dossier.note_papers(paper for part in given for paper in part.beside)
        for part in sorted(flows, key=lambda part: part.source != "filed"):
            dossier.take_cash_flow(part)
        return dossier

    def note_papers(self, papers: Iterable[Paper]) -> None:
        self.beside = list(dict.fromkeys([*self.beside, *papers]))

    def take_cash_flow(self, part: Part) -> None:
        """The class needs no form 3, so one that does not plainly belong here is only named."""
        if "cash" in self.parts:
            return
        if part.undecided or self.conflict_with(Dossier(parts={"cash": part})):
            self.note_papers(["cash"])
        else:
            self.parts["cash"] = part

    @classmethod
    def _of_one_period(cls, parts: list[Part]) -> "Dossier":
        dossier = cls()
        # Where a filing comes with its own printout, the filing is the one to trust; a picture comes last.
        for part in sorted(parts, key=lambda part: (part.source != "filed", part.source == "picture")):
            if conflict := dossier.conflict_with(cls(parts={part.kind: part})):
                raise Unreadable(conflict)
            held = dossier.parts.setdefault(part.kind, part)
            if held.source == part.source:
                if not is_copy(held, part):
                    raise Unreadable("two_versions")
                dossier.parts[part.kind] = better_copy(held, part)
        return dossier

    def _all_parts(self) -> list[Part]:
        return [*map(self._in_thousands, sorted(self.parts)), *self.additions]

    def _in_thousands(self, kind: Kind) -> Part:
        part = self.parts[kind]
        if part.source != "picture":
            return part
        guess = guess_unit(list(self.parts.values()))
        return in_thousands(part, self.chosen_unit or guess.likelier) if part in guess.parts else part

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
        if (results := self.parts.get("income")) and untied_costs(results):
            gaps["costs"] = "both"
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
            elif place == "costs":
                self.parts["income"] = without_further_pages(self.parts["income"])
            elif self.parts.pop(place).page_total and (balance := self.parts.get("balance")):
                # The balance's last rows were on the same page.
                self.parts["balance"] = without_further_pages(balance)

    @property
    def has_guesses(self) -> bool:
        return bool(self.unit_in_doubt or self.unordered or self.unmatched or self.periods_in_dispute)

    @property
    def heading(self) -> Heading:
        stated = reduce(Heading.over, (part.heading for part in self._all_parts()), Heading())
        heading = stated.over(Heading(months=self.chosen_months, year=self.chosen_year))
        return (
            heading.model_copy(update={"kved": None, "nace": None}) if self.activities_in_dispute else heading
        )

    @property
    def periods_in_dispute(self) -> list[tuple[int, int | None]]:
        """The months and year of each period that the files name, until one is chosen."""
        return rival_periods(self.heading, [part.disputes for part in self.parts.values()])

    @property
    def activities_in_dispute(self) -> tuple[str, ...]:
        own = [part for part in self.parts.values() if part.kind != "cash"]
        within = [Heading(kved=code) for part in own for code in part.disputes.kved]
        return rival_activities([*(part.heading for part in own), *within])

    @property
    def codes_in_dispute(self) -> tuple[str, ...]:
        return distinct(code for part in self.parts.values() for code in part.disputes.company_code)

    def strays(self, form: Form) -> list[int]:
        """The filled lines that this form does not have, and that so count for nothing."""
        parts = [part for part in (*self._all_parts(), self.last_year) if part and part.kind != "cash"]
        return sorted({line for part in parts for line in (*part.filled, *part.strays)} - LINE_SETS[form])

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
    def is_cash_flow(self) -> bool:
        """Whether it is form 3 and nothing else."""
        return self.parts.keys() == {"cash"}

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
    def is_whole(self) -> bool:
        return not (self.lacking or self.cut_short)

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
        if self.periods_in_dispute:
            raise Unreadable("last_year_two_periods")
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
        if (seen := found["last_year"]) and is_out_of_scale(last_year[0], own):
            # Most likely it is in another unit.
            seen.astray |= seen.lines.keys()
        return {name: seen for name, seen in found.items() if seen}

    def blank(self, form: Form) -> dt.date | None:
        """As in a Statement, by the lines that are shown. A filing may list any blank's lines as zeros."""
        shown = (own.filled if own.source == "filed" else own.current for own in self._all_parts())
        return blank_of(form, chain(*shown))

    def is_complete(self, form: Form) -> bool:
        lines = set(layout(form, self.blank(form)).lines)
        return all(self.lines(form, previous=earlier).keys() >= lines for earlier in (False, True))

    def mismatches(self, form: Form) -> list[Mismatch]:
        return find_mismatches(form, self.lines(form), complete=False, blank=self.blank(form))

    def statement(self, form: Form, kved: str) -> Statement:
        """A period that no part states is taken as a year. A doubtful figure from a picture is unknown."""
        columns = {
            "lines": self.lines(form),
            "previous": self.lines(form, previous=True),
            "last_year": self.last_year_lines(form),
        }
        trusted = columns | {name: seen.trusted() for name, seen in self.sightings(form).items()}
        heading = self.heading
        activity = {"kved": kved, "nace": bool(heading.nace) and kved == heading.kved}
        return Statement(
            **(heading.model_dump(exclude_none=True) | activity | trusted),
            form=form,
            blank=self.blank(form),
            strays=tuple(self.strays(form)),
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
