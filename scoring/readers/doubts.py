"""Which of the figures read from a picture can be trusted. None is ever mended from the totals."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from itertools import chain

from pydantic import BaseModel, Field

from scoring.readers.part import kind_of
from scoring.statement import Form
from scoring.statement.checks import IDENTITIES, identities
from scoring.statement.forms import LOSS_LINE_OF, NEWEST_BLANK
from scoring.statement.sums import add_up, lines_in

# A total and its parts.
Check = tuple[str, str]
# Of the balance sheet: where a stamp or the picture's edge falls.
_LAST_ROW = 1900
# No total holds cost or wear, yet the loan check adds the growth of wear to earnings.
_BOOK_VALUE, _COST_LESS_WEAR = "1010", "1011-1012"


class Sighting(BaseModel):
    """One column of a statement, as read from pictures."""

    form: Form
    lines: dict[int, Decimal]
    # The print was hard to read. A total that adds up clears these.
    unclear: set[int] = Field(default_factory=set)
    # Not even a dash was seen.
    blank: set[int] = Field(default_factory=set)
    # The figure may be another line's or another period's. No total would show that.
    astray: set[int] = Field(default_factory=set)
    # On a further page, which only the totals that span both pages tie to the first.
    overleaf: set[int] = Field(default_factory=set)
    # Given by the owner, or by a file with text.
    certain: set[int] = Field(default_factory=set)

    def correct(self, lines: Mapping[int, Decimal]) -> None:
        """The owner's word, which may make a total add up and so clear its other lines."""
        self.lines.update(lines)
        self.certain.update(lines)

    def followed_by(self, later: "Sighting") -> "Sighting":
        """With another page of the form, or the same page again."""
        marks = {
            name: getattr(self, name) - later.lines.keys() | getattr(later, name)
            for name in ("unclear", "blank", "astray", "certain")
        }
        overleaf = self.overleaf | later.lines.keys() - self.lines.keys()
        return Sighting(form=self.form, lines=self.lines | later.lines, overleaf=overleaf, **marks)

    def is_unclear(self, line: int) -> bool:
        """A profit line stands for its pair."""
        return not self.unclear.isdisjoint({line, LOSS_LINE_OF.get(line)})

    def trusted(self) -> dict[int, Decimal]:
        doubts = self.doubts()
        return {line: amount for line, amount in self.lines.items() if line not in doubts}

    def doubts(self) -> set[int]:
        lines, checks = self.lines, _checks(self.form, self.lines)
        made = [(total, parts) for total, parts in checks if not lines_in(total).isdisjoint(lines)]
        failed = [(total, parts) for total, parts in made if add_up(total, lines) != add_up(parts, lines)]
        passed = self._proving([check for check in made if check not in failed], lines_in(*chain(*failed)))
        proofs = Counter(line for check in passed for line in lines_in(*check))
        checkable = lines_in(*chain(*checks))
        doubts = self.astray | {line for line in checkable | self.unclear if not proofs[line]}
        for check in failed:
            members = lines_in(*check) - self.certain
            doubts |= {line for line in members & self.unclear if proofs[line] < 2}
            doubts |= {line for line in members if self._is_off_by_ten(line, check)}
            # With nothing else to blame, a total and its parts may be misread alike.
            if not any(lines.get(line) or line in self.unclear for line in members & doubts):
                doubts |= members
            doubts |= self._from_elsewhere(lines_in(*check))
        for total, parts in passed:
            if lines_in(total) & doubts - self.certain:
                filled = {line for line in lines_in(parts) if lines.get(line) or line in self.unclear}
                doubts |= {line for line in filled if proofs[line] < 2}
        if lines.get(1012) and add_up(_BOOK_VALUE, lines) != add_up(_COST_LESS_WEAR, lines):
            doubts |= lines_in(_COST_LESS_WEAR)
        return doubts.intersection(lines) - self.certain

    def _is_off_by_ten(self, line: int, check: Check) -> bool:
        """A section that has lost all its commas still adds up."""
        amount, (total, parts) = self.lines.get(line, Decimal(0)), check
        trials = (self.lines | {line: amount.scaleb(places)} for places in (-1, 1))
        return any(add_up(total, trial) == add_up(parts, trial) for trial in trials)

    def _proving(self, sound: list[Check], disputed: set[int]) -> list[Check]:
        """The outermost first. Zeros add up under glare too, so a section of them needs its total's word."""
        proving: list[Check] = []
        for total, parts in reversed(sound):
            is_printed = lines_in(total).isdisjoint((self.blank | disputed) - self.certain)
            is_proved = lines_in(total) <= lines_in(*chain(*proving))
            if is_printed or is_proved or any(map(self.lines.get, lines_in(total, parts))):
                proving.append((total, parts))
        return proving

    def _from_elsewhere(self, failed: set[int]) -> set[int]:
        """Where clear figures on two pages do not add up, the further one may be another year's or firm's."""
        spans_pages = failed & self.overleaf and failed.intersection(self.lines) - self.overleaf
        if not spans_pages or failed & self.unclear - self.certain or _LAST_ROW in failed:
            return set()
        return {line for line in self.overleaf if kind_of(line) == kind_of(min(failed))}


def _checks(form: Form, lines: Mapping[int, Decimal]) -> list[Check]:
    """With one that does without the last row."""
    return [*identities(form, lines, NEWEST_BLANK), ("1300", dict(IDENTITIES[form])[str(_LAST_ROW)])]
