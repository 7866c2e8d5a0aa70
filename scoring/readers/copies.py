"""One form that came twice: as a filing and its printout, or alone and inside a report."""

from scoring.readers.part import Figures, Part

_TRUST = ("picture", "pasted", "printed", "filed")


def is_copy(one: Part, other: Part) -> bool:
    """Whether they agree on every line that both show plainly. Signs and empty rows are a program's habit."""
    if one.undecided or other.undecided:
        return one.undecided == other.undecided
    doubtful = one.doubts.current | one.doubts.astray | other.doubts.current | other.doubts.astray
    ours, theirs = _shown(one, other), _shown(other, one)
    shared = ours.keys() & theirs.keys() - doubtful
    if one.source == other.source:
        return ours == theirs or (any(map(ours.get, shared)) and all(ours[at] == theirs[at] for at in shared))
    return any(map(ours.get, shared)) and all(abs(ours[at] or 0) == abs(theirs[at] or 0) for at in shared)


def better_copy(one: Part, other: Part) -> Part:
    """Of equals, the first."""
    return max(one, other, key=lambda part: (_TRUST.index(part.source), len(part.current)))


def _shown(part: Part, other: Part) -> Figures:
    """A filing leaves out its zeros."""
    gaps: Figures = dict.fromkeys(other.current) if part.source == "filed" else {}
    return gaps | {line: amount or None for line, amount in part.current.items()}
