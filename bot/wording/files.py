"""Why a file was refused, and what does not add up in it."""

from bot.i18n import Translator
from scoring.readers import Part, Unreadable, limits
from scoring.readers.part import Column
from scoring.statement import LINES, Mismatch

_LIMITS = {
    "megabytes": limits.MAX_FILE_BYTES // limits.MEGABYTE,
    "unpacked": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE,
    "members": limits.MAX_MEMBERS,
    "pages": limits.MAX_PAGES,
    "seconds": limits.MAX_SECONDS,
    "scans": limits.MAX_SCANNED_PAGES,
    "megapixels": limits.MAX_MEGAPIXELS,
    "jpeg_megapixels": limits.MAX_JPEG_MEGAPIXELS,
    "picture_seconds": limits.MAX_PICTURE_SECONDS,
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


def page_lacking(part: Part, t: Translator) -> str:
    """Of a pictured form that is cut short."""
    seen = [line for line in LINES[part.forms[0]] if line in part.current]
    return t(f"pictures.cut_short.{part.kind}", first=seen[0], last=seen[-1])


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
