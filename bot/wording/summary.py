"""A result in plain words: what the caption, the card, the page and the PDF open with."""

from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import loan, sole
from bot.wording.advice import next_step, peer_line
from bot.wording.open_data import source_note
from bot.wording.weak_spots import has_a_fault, uncounted_sentences, weak_sentences
from scoring.reg351 import Assessment, is_repealed
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport

# The best class that each outlook covers. The grouping is our assumption.
_OUTLOOKS = ((10, "default"), (9, "refusal"), (6, "hard"), (4, "fair"), (1, "strong"))


class Summary(NamedTuple):
    about: str
    # These go before the class.
    alerts: list[str]
    # How many the scale has.
    classes: int
    title: str
    meaning: str
    pd: str
    outlook: str | None
    # These go right after it.
    notes: list[str]
    peers: str | None
    earlier: str | None
    weak_title: str
    weak: list[str]
    step: str
    uncounted: list[str]
    warnings: list[str]
    loan: str | None
    edition: str
    source: str | None = None


def summarise(report: AnyReport, t: Translator, *, amounts: bool) -> Summary:
    return _of_sole(report, t, amounts) if isinstance(report, SoleReport) else _of_firm(report, t, amounts)


def _of_sole(report: SoleReport, t: Translator, amounts: bool) -> Summary:
    assessment, number = report.assessment, report.assessment.borrower_class
    return Summary(
        about=sole.about(report, t),
        alerts=[],
        classes=WORST_SOLE_CLASS,
        title=sole.sole_class(number, t),
        meaning=t(f"sole.meaning.{number}"),
        pd=say.pd_range(assessment.pd, t),
        outlook=None,
        notes=[t("sole.best_case"), *sole.register_note(report, t)],
        peers=None,
        earlier=None,
        weak_title=t("sole.held"),
        weak=sole.what_holds_it(report, t, amounts=amounts),
        step=sole.next_step(report, t, amounts=amounts),
        uncounted=[],
        warnings=[],
        loan=loan.one_line(report, t) if amounts else None,
        edition=t("sole.edition", edition=assessment.edition),
    )


def _of_firm(report: Report, t: Translator, amounts: bool) -> Summary:
    assessment, number = report.assessment, report.assessment.borrower_class
    return Summary(
        about=say.statement_summary(report.statement, t),
        classes=len(assessment.pd_scale),
        title=say.class_title(number, t),
        meaning=say.class_meaning(number, t),
        pd=say.pd_range(assessment.pd, t),
        loan=loan.one_line(report, t) if amounts else None,
        edition=say.edition_note(assessment, t),
        source=source_note(report.statement, t),
        alerts=say.warning_texts(assessment, t, leading=True),
        outlook=_outlook(assessment, t),
        notes=say.class_notes(assessment, t),
        # The rank is by the figures, and would contradict a class that a correction lowered.
        peers=None if assessment.corrections else peer_line(report, t),
        earlier=_earlier(report, t),
        weak_title=t("chat.result.weak") if has_a_fault(report) else t("chat.result.could_be_better"),
        weak=weak_sentences(report, t, amounts=amounts),
        step=next_step(report, t, amounts=amounts),
        uncounted=uncounted_sentences(assessment, t),
        warnings=list(
            dict.fromkeys(say.plain_warning(each, t) for each in say.cautions(assessment, leading=False))
        ),
    )


def _outlook(assessment: Assessment, t: Translator) -> str | None:
    if is_repealed(assessment.edition):
        return None
    number = assessment.borrower_class
    if number < 9 and assessment.warns_of("no_revenue", "no_assets"):
        return t("result.outlook.idle")
    may_be_default = number < 9 and assessment.warns_of("interest_uncovered")
    if may_be_default or any((each.borrower_class or 0) > number + 1 for each in assessment.warnings):
        return t("result.outlook.unsettled")
    return next(t(f"result.outlook.{name}") for best, name in _OUTLOOKS if number >= best)


def _earlier(report: Report, t: Translator) -> str | None:
    if not report.earlier:
        return None
    key = "chat.result.earlier.uncorrected" if report.assessment.corrections else "chat.result.earlier"
    return t(key, now=report.assessment.model_class, number=report.earlier.model_class)
