"""Why a file was refused, and what does not add up in it."""

from collections.abc import Iterable, Sequence

from bot.i18n import Translator
from bot.wording.text import first_few
from scoring.readers import Dossier, Part, Unreadable, limits
from scoring.readers.guesses import Gap, Place
from scoring.readers.part import PAPERS, Column, Paper
from scoring.statement import LINES, Form, Mismatch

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
_MAY_NAME_A_PAPER = ("no_lines", "picture_no_statement", "other_form")
_MOST_STRAYS = 12


def refusal_text(refusal: Unreadable, t: Translator) -> str:
    if refusal.code in _MAY_NAME_A_PAPER and refusal.paper not in (None, "other_form"):
        return t("files.refusal.paper", paper=t(f"files.paper.{refusal.paper}"))
    return t(f"files.refusal.{refusal.code}", **_LIMITS, **refusal.details)


def papers_text(papers: Iterable[Paper], t: Translator) -> str:
    """Of those that came with a statement."""
    given = set(papers)
    return t("files.beside", papers=", ".join(t(f"files.paper.{own}") for own in PAPERS if own in given))


def stray_text(dossier: Dossier, form: Form, t: Translator) -> str | None:
    """The filled lines that the form does not have."""
    if not (strays := dossier.strays(form)):
        return None
    key = "files.strays.many" if len(strays) > 1 else "files.strays.one"
    return t(key, lines=first_few(strays, _MOST_STRAYS))


def dispute_notes(dossier: Dossier, t: Translator) -> list[str]:
    """Where the files disagree on the activity or the company."""
    notes = []
    if activities := dossier.activities_in_dispute:
        notes.append(t("files.disputed.activity", codes=", ".join(activities)))
    if codes := dossier.codes_in_dispute:
        notes.append(t("files.disputed.company", codes=", ".join(codes), taken=dossier.heading.company_code))
    return notes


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


def gap_text(dossier: Dossier, place: Place, t: Translator) -> str:
    """What an unmatched form does not tell of itself."""
    gap = dossier.unmatched[place]
    if (place, gap) == ("income", "company") and Form.FULL not in dossier.forms:
        return t("files.unmatched.page")
    return t(f"files.unmatched.{place}", facts=t(f"files.unmatched.facts.{gap}"))


def gap_question(place: Place, gap: Gap, t: Translator) -> str:
    return t("files.unmatched.ask.page" if place == "costs" else f"files.unmatched.ask.{gap}")


def order_labels(part: Part, t: Translator) -> list[str]:
    """A picture's two columns, the one that was taken for the reporting period first."""
    sides = ("right", "left") if part.kind == "balance" else ("left", "right")
    columns = zip(sides, (part.current, part.previous), strict=True)
    return _labels([Column(title=t(f"pictures.column.{side}"), figures=own) for side, own in columns], t)


def column_labels(part: Part, t: Translator) -> list[str]:
    return _labels(part.undecided, t)


def _labels(columns: Sequence[Column], t: Translator) -> list[str]:
    """Each column in doubt, with its figure on a line where the columns differ."""
    lines = sorted(columns[0].figures, key=lambda line: line not in (1300, 2000))
    differing = (line for line in lines if len({column.figures.get(line) for column in columns}) > 1)
    line = next(differing, lines[0])

    def label(place: int, column: Column) -> str:
        title = t("files.column.numbered", number=place) if column.title.startswith("#") else column.title
        return t(
            "files.column.sample", title=title, line=line, amount=t.amount(column.figures.get(line) or 0)
        )

    return [label(place, column) for place, column in enumerate(columns, start=1)]
