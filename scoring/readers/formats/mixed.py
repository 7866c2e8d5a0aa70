"""A document whose forms may be partly in its text and partly in its pictures."""

from collections.abc import Callable

from scoring.readers.layout.tables import is_whole
from scoring.readers.part import Kind, Part, Unreadable

NEEDED: frozenset[Kind] = frozenset({"balance", "income"})
NOT_LOOKED_AT = ("picture", "scan")


def lacking_from(parts: list[Part]) -> frozenset[Kind]:
    return NEEDED - {
        part.kind for part in parts if part.source == "filed" or is_whole(part.kind, part.current)
    }


def with_pictures(
    parts: list[Part], refusal: Unreadable | None, read_pictures: Callable[[], list[Part]]
) -> list[Part]:
    """The whole forms of the text, which gave these parts or this refusal, and the rest from the pictures."""
    lacking = lacking_from(parts)
    try:
        seen = [part for part in read_pictures() if part.kind in lacking]
    except Unreadable as failed:
        # Of two refusals, the one about a statement that was found says more.
        in_text = parts or (refusal and (refusal.code != "no_lines" or refusal.paper))
        telling = failed.code != "picture_no_statement" or not in_text
        if failed.code in NOT_LOOKED_AT or (lacking == NEEDED and telling):
            raise
        seen = []
    if seen:
        # What the text had of a pictured form were notes that quote it.
        return [part for part in parts if part.kind not in lacking] + seen
    if not parts:
        raise refusal or Unreadable("no_lines")
    return parts
