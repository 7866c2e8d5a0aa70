"""What has been read from a user's files so far. The files themselves are never kept."""

from typing import NamedTuple

from pydantic import BaseModel, Field

from scoring.readers import Dossier, Unreadable
from scoring.readers.copies import better_copy, is_copy
from scoring.readers.pages import changes_clear_figures, is_same_form, joined
from scoring.readers.part import Kind, Part

_MAX_SET_ASIDE = 3


class Joined(NamedTuple):
    dossier: Dossier
    # The code of anything that the user should be told.
    remark: str | None = None
    # Figures that were on screen are so no longer.
    replaces: bool = False


class SetAside(BaseModel):
    """Statements that are not on screen, in case another of their forms follows."""

    dossiers: list[Dossier] = Field(default_factory=list)
    # The album that the statement on screen came in.
    album: str | None = None

    def join(self, new: Dossier, was_open: Dossier | None) -> Joined:
        """The dossier to open, with the new parts in it. `was_open` may be changed."""
        if was_open and (joined_as := _as_addition(was_open, new)):
            return joined_as
        waiting = [was_open, *self.dossiers] if was_open else self.dossiers
        match = next((held for held in waiting if _belong_together(held, new)), None)
        self.dossiers = [held for held in waiting if held is not match and not held.is_whole][:_MAX_SET_ASIDE]
        if match is None:
            if not was_open:
                return Joined(new)
            if was_open.heading.precedes(new.heading) and _take_last_year(new, was_open):
                new.note_papers(was_open.beside)
                return Joined(new)
            return Joined(new, was_open.conflict_with(new), replaces=True)
        displaces = was_open is not None and match is not was_open
        match.note_papers(new.beside)
        if new.open_data:
            # What the owner sent may be a correction that is not published yet.
            own = {kind: part for kind, part in match.parts.items() if not part.published}
            match.parts |= new.parts | own
            return Joined(match, "own_kept" if own.keys() & new.parts.keys() else None, displaces)
        replaced = _merge(match, new)
        return Joined(match, "replaced" if replaced else None, replaces=replaced or displaces)

    def awaits(self, new: Dossier) -> bool:
        return any(_belong_together(held, new) for held in self.dossiers)

    def forget(self, dossier: Dossier) -> None:
        self.dossiers = [held for held in self.dossiers if held != dossier]

    def keep(self, dossier: Dossier) -> None:
        """Only a file that names its company can be joined by its other forms later."""
        named = [held for held in (dossier, *self.dossiers) if held.heading.company_code]
        self.dossiers = named[:_MAX_SET_ASIDE]


def _as_addition(held: Dossier, new: Dossier) -> Joined | None:
    """Where one of the two is only form 3, or last year's statement beside an interim one."""
    if new.is_cash_flow and not held.is_cash_flow and (new.undecided or held.conflict_with(new)):
        held.note_papers([*new.beside, "cash"])
        return Joined(held)
    if held.is_cash_flow and not new.is_cash_flow and (held.undecided or held.conflict_with(new)):
        new.note_papers([*held.beside, "cash"])
        return Joined(new)
    before = held.last_year
    is_annual = new.heading.precedes(held.heading)
    if not ((is_annual and _take_last_year(held, new)) or _continues_last_year(held, new)):
        return None
    held.note_papers(new.beside)
    replaced = _is_replaced(before, held.last_year)
    return Joined(held, "replaced" if replaced else None, replaces=replaced)


def _merge(held: Dossier, new: Dossier) -> bool:
    """Returns whether any figures were replaced."""
    before, pages = dict(held.parts), _continued(held, new)
    for kind, part in new.parts.items():
        if kind in pages:
            held.parts[kind] = joined(before[kind], part)
        else:
            is_again = kind in before and is_copy(before[kind], part)
            held.parts[kind] = better_copy(part, before[kind]) if is_again else part
    changed = {kind for kind in new.parts if _is_replaced(before.get(kind), held.parts[kind])}
    if changed - pages:
        held.chosen_unit, held.matched = None, set()
    typed = [part for part in held.additions if part.kind in new.parts]
    replaced = (
        bool(changed)
        or _is_replaced(held.last_year, new.last_year)
        or not all(is_copy(part, held.parts[part.kind]) for part in typed)
    )
    held.last_year = new.last_year or held.last_year
    held.additions = [part for part in held.additions if part not in typed]
    return replaced


def _is_replaced(old: Part | None, new: Part | None) -> bool:
    if not (old and new):
        return False
    return changes_clear_figures(old, new) if is_same_form(old, new) else not is_copy(old, new)


def _take_last_year(interim: Dossier, annual: Dossier) -> bool:
    """Returns whether the two are one firm's. A balance sheet adds nothing, but its form 2 may follow."""
    try:
        results = annual.results_before(interim.heading, interim.forms)
    except Unreadable as refusal:
        return refusal.code == "last_year_no_income"
    held = interim.last_year
    interim.last_year = joined(held, results) if held and is_same_form(held, results) else results
    return True


def _continues_last_year(interim: Dossier, new: Dossier) -> bool:
    """A second page states no period. It is last year's if it cannot be this statement's own."""
    held, page = interim.last_year, new.parts.get("income")
    if not (held and page and is_same_form(held, page)) or "income" in _continued(interim, new):
        return False
    interim.last_year = joined(held, page)
    return True


def _continued(held: Dossier, new: Dossier) -> set[Kind]:
    """The forms of which the new pictures are further pages, or the same pages again."""
    return {
        kind
        for kind, part in new.parts.items()
        if kind in held.parts and is_same_form(held.parts[kind], part)
    }


def _belong_together(held: Dossier, new: Dossier) -> bool:
    if held.conflict_with(new):
        return False
    # A second balance sheet that names no company may be anyone's.
    named = held.heading.company_code and new.heading.company_code
    again = held.parts.keys() & new.parts.keys() - _continued(held, new)
    return bool(named) or all(is_copy(held.parts[kind], new.parts[kind]) for kind in again)
