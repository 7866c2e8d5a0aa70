"""What else comes with a statement: those for earlier periods, and tables that quote a few of its lines."""

from scoring.readers.copies import is_copy
from scoring.readers.dossier import Dossier, other_company
from scoring.readers.layout.tables import is_whole
from scoring.readers.pages import FEWEST_ROWS
from scoring.readers.part import Heading, Paper, Part, with_papers

_BOTH_FORMS = {"balance", "income"}


def without_spares(parts: list[Part]) -> list[Part]:
    """Of an archive's files. Those left out are named."""
    kept = [part for part in parts if not any(_is_excerpt(part, form) for form in parts)]
    papers: list[Paper] = ["other"] if len(kept) < len(parts) else []
    forms = [part for part in kept if part.kind in _BOTH_FORMS]
    latest = max((part.heading for part in forms), key=_period, default=Heading())
    if {part.kind for part in forms if _period(part.heading) == _period(latest)} == _BOTH_FORMS:
        current = [part for part in kept if not _is_earlier(part.heading, latest)]
        papers += ["earlier"] if len(current) < len(kept) else []
        kept = current
    papers += (paper for part in parts if part not in kept for paper in part.beside)
    return with_papers(kept, papers)


def as_spare(new: Dossier, held: Dossier) -> Paper | None:
    """What to call a file that adds nothing to the one that it came with."""
    # A misread year must not turn a statement away.
    if held.is_whole and not (new.is_pictured or held.is_pictured) and _is_earlier(new.heading, held.heading):
        return "earlier"
    quotes = (any(_is_excerpt(part, form) for form in held.parts.values()) for part in new.parts.values())
    return "other" if all(quotes) else None


def _is_earlier(one: Heading, latest: Heading) -> bool:
    """Of the same company, and not the last full year that an interim statement needs."""
    if not (one.year and one.months and latest.year and latest.months) or other_company(one, latest):
        return False
    return (one.year, one.months) < (latest.year, latest.months) and not one.precedes(latest)


def _is_excerpt(part: Part, form: Part) -> bool:
    """Whether it is a few rows with other figures, beside the whole form of that kind."""
    own, its = part.heading, form.heading
    # A larger picture may be a page of the form, or the same page taken again.
    is_page = len(part.current) >= FEWEST_ROWS or part.current.keys().isdisjoint(form.current)
    if part.kind != form.kind or (part.source == "picture" and is_page) or other_company(own, its):
        return False
    if own.precedes(its) or (its.year and _period(own) > _period(its)):
        return False
    return _is_whole(form) and not _is_whole(part) and not is_copy(part, form)


def _period(heading: Heading) -> tuple[int, int]:
    return heading.year or 0, heading.months or 0


def _is_whole(part: Part) -> bool:
    shown = part.current or {line for column in part.undecided for line in column.figures}
    return part.source == "filed" or is_whole(part.kind, shown)
