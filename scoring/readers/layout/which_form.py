"""Which forms a file's tables may be, by their titles and their lines."""

from typing import NamedTuple

from scoring.readers.part import Part, Unreadable
from scoring.statement import Form
from scoring.statement.forms import LINE_SETS

# A next blank may borrow a few lines of another form. More than these, and the table is that other form.
_MOST_BORROWED, _BORROWED_SHARE = 3, 0.25


class Shown(NamedTuple):
    """Of one table."""

    lines: set[int]
    filled: set[int]
    # By the title.
    named: Form | None

    def may_be(self, form: Form) -> bool:
        own = LINE_SETS[form]
        is_few = len(self.lines - own) <= _BORROWED_SHARE * len(self.lines)
        return self.filled <= own or (is_few and len(self.filled - own) <= _MOST_BORROWED)


def possible_forms(table: Shown) -> tuple[Form, ...]:
    """Raises Unreadable where its lines are of several."""
    if table.named and table.may_be(table.named):
        return (table.named,)
    for lines in (table.lines, table.filled):
        if forms := tuple(form for form in Form if lines <= LINE_SETS[form]):
            return forms
    if forms := _nearest([table]):
        return forms
    raise Unreadable("mixed_forms")


def on_one_form(tables: list[tuple[Part, Shown]]) -> list[Part]:
    """A borrowed line must not part an untitled balance from its income statement."""
    pair = [(part, shown) for part, shown in tables if part.kind != "cash"]
    if sorted(part.kind for part, _ in pair) != ["balance", "income"]:
        return [part for part, _ in tables]
    (one, first), (other, second) = pair
    is_apart = set(one.forms).isdisjoint(other.forms) and not (first.named and second.named)
    forms = _nearest([first, second]) if is_apart else ()
    return [
        part.model_copy(update={"forms": forms}) if forms and part.kind != "cash" else part
        for part, _ in tables
    ]


def _nearest(tables: list[Shown]) -> tuple[Form, ...]:
    borrowed = {
        form: sum(len(table.lines - LINE_SETS[form]) for table in tables)
        for form in Form
        if all(table.may_be(form) for table in tables)
    }
    return tuple(form for form, count in borrowed.items() if count == min(borrowed.values()))
