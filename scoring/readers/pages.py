"""Pictures of one form put together: its pages in any order, or the same page taken again."""

from collections.abc import Iterable

from scoring.readers.part import Doubts, Part


def is_same_form(one: Part, other: Part) -> bool:
    """Whether the two can be pictures of one form. A second page names no company, so little can be told."""
    if one.kind != other.kind or {one.source, other.source} != {"picture"}:
        return False
    facts = zip(dict(one.heading).values(), dict(other.heading).values(), strict=True)
    if set(one.forms).isdisjoint(other.forms) or any(
        ours and theirs and ours != theirs for ours, theirs in facts
    ):
        return False
    clear = one.current.keys() & other.current.keys() - _doubtful(one) - _doubtful(other)
    shared = [line for line in clear if one.current[line] or other.current[line]]
    return 2 * sum(one.current[line] == other.current[line] for line in shared) >= len(shared)


def _doubtful(part: Part) -> frozenset[int]:
    return part.doubts.current | part.doubts.astray


def joined(old: Part, new: Part) -> Part:
    """The later picture's figures, but for those that only the earlier one showed clearly."""
    taken = new.current.keys() - (_doubtful(new) & old.current.keys() - _doubtful(old))
    doubts = {name: lines - taken | getattr(new.doubts, name) & taken for name, lines in old.doubts}
    first, further = sorted((old.current.keys(), new.current.keys()), key=lambda lines: min(lines, default=0))
    doubts["overleaf"] = old.doubts.overleaf | new.doubts.overleaf | further - first
    return Part(
        kind=old.kind,
        source="picture",
        heading=new.heading.over(old.heading),
        forms=tuple(form for form in old.forms if form in new.forms),
        current=old.current | {line: new.current[line] for line in taken},
        previous=old.previous | {line: new.previous[line] for line in taken & new.previous.keys()},
        doubts=Doubts(**doubts),
    )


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
