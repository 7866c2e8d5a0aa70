"""A result in plain words: what the caption, the card, the page and the PDF open with."""

from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording.advice import next_step, peer_line
from bot.wording.weak_spots import topic_name, weak_sentences
from scoring.reg351 import Assessment, is_repealed
from scoring.report import Report

# The best class that each outlook covers. The grouping is our assumption.
_OUTLOOKS = ((10, "default"), (9, "refusal"), (6, "hard"), (4, "fair"), (1, "strong"))
# These name lines by their codes, which belong to the details.
_FOR_THE_ACCOUNTANT = ("does_not_add_up", "negative_line", "caps_unchecked")


class Summary(NamedTuple):
    # These go before the class.
    alerts: list[str]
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


def summarise(report: Report, t: Translator, *, amounts: bool) -> Summary:
    assessment = report.assessment
    number = assessment.borrower_class
    return Summary(
        alerts=say.warning_texts(assessment, t, leading=True),
        outlook=_outlook(assessment, t),
        notes=say.class_notes(assessment, t),
        peers=peer_line(report, t),
        earlier=_earlier(report, t),
        weak_title=t("chat.result.could_be_better") if number == 1 else t("chat.result.weak"),
        weak=weak_sentences(report, t, amounts=amounts),
        step=next_step(report, t, amounts=amounts),
        uncounted=_uncounted(assessment, t),
        warnings=list(
            dict.fromkeys(
                t(f"result.plainly.{each.code}")
                if each.code in _FOR_THE_ACCOUNTANT
                else say.warning_text(each, t)
                for each in say.cautions(assessment, leading=False)
            )
        ),
    )


def _outlook(assessment: Assessment, t: Translator) -> str | None:
    if is_repealed(assessment.edition):
        return None
    number, warnings = assessment.borrower_class, assessment.warnings
    if number < 9 and any(each.code in ("no_revenue", "no_assets") for each in warnings):
        return t("result.outlook.idle")
    if any((each.borrower_class or 0) > number + 1 for each in warnings):
        return t("result.outlook.unsettled")
    return next(t(f"result.outlook.{name}") for best, name in _OUTLOOKS if number >= best)


def _earlier(report: Report, t: Translator) -> str | None:
    if not report.earlier:
        return None
    key = "chat.result.earlier.uncorrected" if report.assessment.corrections else "chat.result.earlier"
    return t(key, now=report.assessment.model_class, number=report.earlier.model_class)


def _uncounted(assessment: Assessment, t: Translator) -> list[str]:
    rows = [
        t("result.not_counted.row", name=topic_name(each, t), reason=say.denominator_reason(each, t))
        for each in assessment.indicators
        if each.band is None
    ]
    return list(dict.fromkeys(rows))
