"""Why a file was refused, and what does not add up in it."""

from bot.i18n import Translator
from scoring.readers import Part, Unreadable, limits
from scoring.readers.part import Column
from scoring.statement import Mismatch

_LIMITS = {
    "megabytes": limits.MAX_FILE_BYTES // limits.MEGABYTE,
    "unpacked": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE,
    "members": limits.MAX_MEMBERS,
    "pages": limits.MAX_PAGES,
    "seconds": limits.MAX_SECONDS,
}


def refusal_text(refusal: Unreadable, t: Translator) -> str:
    return t(f"files.refusal.{refusal.code}", **_LIMITS, **refusal.details)


def mismatch_text(mismatch: Mismatch, t: Translator) -> str:
    return t(
        "files.mismatch",
        total=mismatch.total,
        stated=t.amount(mismatch.stated),
        parts=mismatch.parts,
        computed=t.amount(mismatch.computed),
    )


def column_labels(part: Part, t: Translator) -> list[str]:
    """Each column in doubt, with its figure on a line where the columns differ."""
    lines = sorted(part.undecided[0].figures, key=lambda line: line not in (1300, 2000))
    differing = (line for line in lines if len({column.figures.get(line) for column in part.undecided}) > 1)
    line = next(differing, lines[0])

    def label(place: int, column: Column) -> str:
        title = t("files.column.numbered", number=place) if column.title.startswith("#") else column.title
        return t(
            "files.column.sample", title=title, line=line, amount=t.amount(column.figures.get(line) or 0)
        )

    return [label(place, column) for place, column in enumerate(part.undecided, start=1)]
