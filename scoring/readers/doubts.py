"""Which of the figures read from a picture can be trusted. None is ever mended from the totals."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from pydantic import BaseModel, Field

from scoring.statement import Form
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import LOSS_LINE_OF
from scoring.statement.sums import add_up, lines_in


class Sighting(BaseModel):
    """One column of a statement, as read from pictures."""

    form: Form
    lines: dict[int, Decimal]
    # The print was hard to read. A total that adds up clears these.
    unclear: set[int] = Field(default_factory=set)
    # The figure may be another line's or another period's. No total would show that.
    astray: set[int] = Field(default_factory=set)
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
            for name in ("unclear", "astray", "certain")
        }
        return Sighting(form=self.form, lines=self.lines | later.lines, **marks)

    def is_unclear(self, line: int) -> bool:
        """A profit line stands for its pair."""
        return not self.unclear.isdisjoint({line, LOSS_LINE_OF.get(line)})

    def trusted(self) -> dict[int, Decimal]:
        doubts = self.doubts()
        return {line: amount for line, amount in self.lines.items() if line not in doubts}

    def doubts(self) -> set[int]:
        lines, checks = self.lines, _checks(self.form)
        made = [(total, parts) for total, parts in checks if not lines_in(total).isdisjoint(lines)]
        passed = [(total, parts) for total, parts in made if add_up(total, lines) == add_up(parts, lines)]
        proofs = Counter(line for check in passed for line in lines_in(*check))
        checkable = lines_in(*(formula for check in checks for formula in check))
        doubts = self.astray | {line for line in checkable | self.unclear if not proofs[line]}
        for check in made:
            if check not in passed:
                members = lines_in(*check) - self.certain
                doubts |= {line for line in members & self.unclear if proofs[line] < 2}
                # With nothing else to blame, a total and its only part may be misread alike.
                if not any(lines.get(line) or line in self.unclear for line in members & doubts):
                    doubts |= {line for line in members if proofs[line] < 2}
        for total, parts in reversed(passed):
            if lines_in(total) & doubts - self.certain:
                copies = {line for line in lines_in(parts) if lines.get(line) == add_up(total, lines) != 0}
                doubts |= {line for line in copies | lines_in(parts) & self.unclear if proofs[line] < 2}
        return doubts.intersection(lines) - self.certain


def _checks(form: Form) -> list[tuple[str, str]]:
    """With one that does without line 1900: the last row is where a stamp or the picture's edge falls."""
    return [*IDENTITIES[form], ("1300", dict(IDENTITIES[form])["1900"])]
