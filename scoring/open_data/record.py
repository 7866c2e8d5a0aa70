"""What one company has filed, over all the years that were imported."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from scoring.open_data.codes import CODE_DIGITS
from scoring.readers.blanks import BLANKS, Cells, parts_of
from scoring.readers.dossier import Dossier
from scoring.readers.part import Heading, Unreadable
from scoring.reg351 import Editions, Standing, clock
from scoring.reg351.past import facts_from_the_past
from scoring.statement import Form, Statement

# The year, and the months covered.
Period = tuple[int, int]
_ZEROS = frozenset({"0", "0.0", "0.00"})
_NACE_MARK = "NACE "


class Published(NamedTuple):
    """One filing, with no person's name or number."""

    code: int
    year: int
    months: int
    # As in BLANKS.
    blank: str
    # Of two filings on one blank for one period, the greater is the correction.
    version: str
    name: str | None
    # As `pack_activity` gives it.
    kved: str | None
    figures: str


def pack(cells: Cells) -> str:
    """Stored: each cell's five digits, then its amount. Zeros go: a filed statement's gaps are zeros."""
    return " ".join([cell + amount for cell, amount in cells.items() if amount not in _ZEROS])


def pack_activity(heading: Heading) -> str | None:
    """Stored: the code, marked where it is from the box for NACE 2.1-UA."""
    return f"{_NACE_MARK}{heading.kved}" if heading.kved and heading.nace else heading.kved


def _dossier(filings: list[Published]) -> Dossier:
    dossier = Dossier()
    for each in sorted(filings, key=lambda each: each.version):
        heading = Heading(
            company_name=each.name,
            company_code=str(each.code).zfill(CODE_DIGITS),
            kved=each.kved and each.kved.removeprefix(_NACE_MARK),
            nace=each.kved.startswith(_NACE_MARK) if each.kved else None,
            months=each.months,
            year=each.year,
        )
        cells = {pair[:5]: pair[5:] for pair in each.figures.split()}
        dossier.parts |= {part.kind: part for part in parts_of(each.blank, heading, cells, published=True)}
    return dossier


class Record:
    def __init__(self, filings: Iterable[Published]) -> None:
        self._filings: dict[Period, dict[Form, list[Published]]] = defaultdict(lambda: defaultdict(list))
        for each in filings:
            self._filings[each.year, each.months][BLANKS[each.blank].form].append(each)

    @property
    def periods(self) -> list[Period]:
        """Oldest first. One that has not ended is most likely a mistyped year, and hides no other."""
        today = clock.today()
        return sorted([each for each in self._filings if each < (today.year, today.month)] or self._filings)

    def filed(self, period: Period) -> Dossier:
        """Where forms of two sizes were filed: a whole statement before a half, then the later one."""
        by_age = sorted(self._filings[period].values(), key=lambda own: max(each.version for each in own))
        return min(map(_dossier, reversed(by_age)), key=lambda dossier: len(dossier.lacking))

    def latest(self) -> Dossier:
        return self.with_last_year(self.filed(self.periods[-1]))

    def with_last_year(self, dossier: Dossier) -> Dossier:
        """Gives an interim statement of this company the results of the year before, unless it has them."""
        heading = dossier.heading
        before = ((heading.year or 0) - 1, 12)
        wanted = (heading.months or 12) < 12 and len(dossier.forms) == 1 and not dossier.last_year
        if wanted and before in self._filings:
            # The lines of another size's form mean other things.
            with suppress(Unreadable):
                dossier.last_year = self.filed(before).results_before(heading, dossier.forms)
        return dossier

    def statements(self, kved: str) -> list[Statement]:
        """Oldest first, all under one activity. Where a form was not filed, its lines are unknown."""
        dossiers = (self.with_last_year(self.filed(period)) for period in self.periods)
        return [dossier.statement(dossier.forms[0], kved) for dossier in dossiers]

    def facts(
        self, statement: Statement, editions: Editions, edition: str | None = None, on: dt.date | None = None
    ) -> Standing:
        """The answers to the caps' questions that the statement leaves open and these years settle."""
        rules = editions.model_for(statement.form, statement.section, edition).rules
        return facts_from_the_past(rules, statement, self.statements(statement.kved), on)
