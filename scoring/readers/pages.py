"""Pictures of one form put together: its pages in any order, or the same page taken again."""

from collections.abc import Iterable

from scoring.readers.guesses import swapped
from scoring.readers.part import Doubts, Part
from scoring.statement import LINES

# Fewer rows on a page are a form's first or last ones, or no form at all.
FEWEST_ROWS = 6
# Beside a page of the form, a table with a smaller share of its rows only quotes it.
_QUOTED_SHARE = 0.6


def is_same_form(one: Part, other: Part) -> bool:
    """Whether the two can be pictures of one form. A second page names no company, so little can be told."""
    if one.kind != other.kind or {one.source, other.source} != {"picture"}:
        return False
    one, other = _aligned(one, other), _aligned(other, one)
    facts = ((fact, getattr(other.heading, name)) for name, fact in one.heading if name != "nace")
    if set(one.forms).isdisjoint(other.forms) or any(
        ours and theirs and ours != theirs for ours, theirs in facts
    ):
        return False
    clear = one.current.keys() & other.current.keys() - _doubtful(one) - _doubtful(other)
    shared = [line for line in clear if one.current[line] or other.current[line]]
    return 2 * sum(one.current[line] == other.current[line] for line in shared) >= len(shared)


def _aligned(page: Part, other: Part) -> Part:
    """A page with no headings has its columns in the order of the form's other page."""
    return swapped(page) if (page.order, other.order) == ("unread", "reversed") else page


def _doubtful(part: Part) -> frozenset[int]:
    return part.doubts.current | part.doubts.astray


def joined(old: Part, new: Part) -> Part:
    """The later picture's figures, but for those that only the earlier one showed clearly."""
    old, new = _aligned(old, new), _aligned(new, old)
    taken = new.current.keys() - (_doubtful(new) & old.current.keys() - _doubtful(old))
    doubts = {name: lines - taken | getattr(new.doubts, name) & taken for name, lines in old.doubts}
    first, further = sorted((old.current.keys(), new.current.keys()), key=lambda lines: min(lines, default=0))
    doubts["overleaf"] = old.doubts.overleaf | new.doubts.overleaf | further - first
    top = min(new, old, key=lambda page: min(page.current, default=0))
    return Part(
        kind=old.kind,
        source="picture",
        heading=new.heading.over(old.heading),
        forms=tuple(form for form in old.forms if form in new.forms),
        current=old.current | {line: new.current[line] for line in taken},
        previous=old.previous | {line: new.previous[line] for line in taken & new.previous.keys()},
        doubts=Doubts(**doubts),
        order=old.order if new.order == "unread" else new.order,
        unit=(old.unit or new.unit) if new.unit in (None, "unread") else new.unit,
        beside=tuple(dict.fromkeys(old.beside + new.beside)),
        strays=tuple(sorted({*old.strays, *new.strays})),
        is_loose=top.is_loose,
        page_total=top.page_total,
    )


def changes_clear_figures(old: Part, new: Part) -> bool:
    """Whether `joined` would put other figures in place of some that were read plainly."""
    old, new = _aligned(old, new), _aligned(new, old)
    clear = old.current.keys() & new.current.keys() - _doubtful(old) - _doubtful(new)
    return any((old.current[line] or 0) != (new.current[line] or 0) for line in clear)


def join_pages(parts: Iterable[Part]) -> list[Part]:
    """Each page joins the nearest form before it that it can belong to."""
    forms: list[Part] = []
    for part in parts:
        places = [place for place, form in enumerate(forms) if is_same_form(form, part)]
        if places:
            forms[places[-1]] = joined(forms[places[-1]], part)
        else:
            forms.append(part)
    return forms


def without_quotations(pages: list[list[Part]]) -> list[Part]:
    """Of one file's pages. An auditor's text and the notes quote a form's lines, with other figures."""
    pieces = [(number, part) for number, page in enumerate(pages) for part in page]
    kept: list[tuple[int, Part]] = []
    for number, part in sorted(pieces, key=lambda piece: -len(piece[1].current)):
        if not _is_quotation(number, part, kept):
            kept.append((number, part))
    return [part for number, part in pieces if (number, part) in kept]


def _is_quotation(number: int, part: Part, larger: list[tuple[int, Part]]) -> bool:
    own = [(at, other) for at, other in larger if other.kind == part.kind]
    if not own:
        # An income statement may begin at the foot of the balance's last page.
        full = [at for at, other in larger if len(other.current) >= FEWEST_ROWS]
        return len(part.current) < FEWEST_ROWS and bool(full) and number not in full
    largest = own[0][1]
    if len(part.current) >= _QUOTED_SHARE * len(largest.current):
        return False
    if not (shared := [form for form in largest.forms if form in part.forms]):
        return len(part.current) < FEWEST_ROWS
    # By the blank's order, in which a small form's line 2280 comes before 2050.
    order = LINES[shared[-1]]

    def places(piece: Part) -> list[int]:
        return [place for place, line in enumerate(order) if line in piece.current]

    here, spans = places(part), [(at, rows[0], rows[-1]) for at, other in own if (rows := places(other))]
    if any(
        (at == number - 1 and all(last < place for place in here))
        or (at == number + 1 and all(first > place for place in here))
        for at, first, last in spans
    ):
        return False
    return 2 * sum(any(first <= place <= last for _, first, last in spans) for place in here) >= len(here)
