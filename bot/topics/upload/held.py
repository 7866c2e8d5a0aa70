"""What has been read from a user's files so far. The files themselves are never kept."""

from pydantic import BaseModel, Field

from scoring.readers import Dossier, Unreadable
from scoring.readers.pages import is_same_form, joined
from scoring.readers.part import Kind

_MAX_SET_ASIDE = 3


class SetAside(BaseModel):
    """Statements that are not on screen, in case another of their forms follows."""

    dossiers: list[Dossier] = Field(default_factory=list)

    def join(self, new: Dossier, was_open: Dossier | None) -> tuple[Dossier, str | None]:
        """The dossier to open with the new parts in it, and the code of anything the user should be told."""
        if was_open and new.heading.precedes(was_open.heading) and _take_last_year(was_open, new):
            return was_open, None
        if was_open and _continues_last_year(was_open, new):
            return was_open, None
        waiting = [was_open, *self.dossiers] if was_open else self.dossiers
        match = next((held for held in waiting if _belong_together(held, new)), None)
        self.dossiers = [held for held in waiting if held is not match and (held.lacking or held.cut_short)][
            :_MAX_SET_ASIDE
        ]
        if match is None:
            if was_open and was_open.heading.precedes(new.heading) and _take_last_year(new, was_open):
                return new, None
            return new, was_open.conflict_with(new) if was_open else None
        if new.open_data:
            # What the owner sent may be a correction that is not published yet.
            own = {kind: part for kind, part in match.parts.items() if not part.published}
            match.parts |= new.parts | own
            return match, "own_kept" if own.keys() & new.parts.keys() else None
        pages = {kind: joined(match.parts[kind], new.parts[kind]) for kind in _continued(match, new)}
        replaced = any(
            match.parts.get(kind, part) != part and kind not in pages for kind, part in new.parts.items()
        )
        match.parts |= new.parts | pages
        if replaced:
            match.chosen_unit, match.matched = None, set()
        match.last_year = new.last_year or match.last_year
        match.additions = [part for part in match.additions if part.kind not in new.parts]
        return match, "replaced" if replaced else None

    def keep(self, dossier: Dossier) -> None:
        """Only a file that names its company can be joined by its other forms later."""
        named = [held for held in (dossier, *self.dossiers) if held.heading.company_code]
        self.dossiers = named[:_MAX_SET_ASIDE]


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
    return bool(named) or held.parts.keys() & new.parts.keys() <= _continued(held, new)
