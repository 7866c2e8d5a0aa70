"""The result's first screen and its details."""

from markupsafe import Markup

from bot.conversation.screen import Button, Open, Screen, bold, in_rows, lines, paragraphs, sections_text
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.wording import assessment as say
from bot.wording.advice import peer_line, peer_median
from bot.wording.text import shorten
from scoring.reg351 import Indicator
from scoring.report import Report

_VIEWS = ("advice", "details", "loan", "what_if", "opinions", "pdf", "share", "more")


def result_screen(saved: SavedResult, t: Translator) -> Screen:
    buttons = [Button(t(f"chat.view.{view}"), Open(view=view, number=saved.number)) for view in _VIEWS]
    return Screen(summary(saved.report, saved.title, t), in_rows(buttons, 2))


def back_to_result(number: int, t: Translator) -> Button:
    return Button(t("chat.view.result"), Open(view="result", number=number))


def summary(report: Report, title: str | None, t: Translator, *, amounts: bool = True) -> Markup:
    assessment = report.assessment
    leading, other = (
        [f"⚠️ {text}" for text in say.warning_texts(assessment, t, leading=leads, amounts=amounts)]
        for leads in (True, False)
    )
    verdict = t.html(
        "chat.result.verdict",
        title=say.class_title(assessment.borrower_class, t),
        meaning=say.class_meaning(assessment.borrower_class, t),
        pd=say.pd_range(assessment.pd, t),
    )
    earlier = t("chat.result.earlier", number=report.earlier.model_class) if report.earlier else None
    weak = [_weak_spot(report, indicator, t) for indicator in assessment.weakest]
    return paragraphs(
        lines(*map(bold, leading)),
        lines(verdict, *say.correction_texts(assessment, t), peer_line(report, t), earlier),
        lines(title and shorten(title), say.statement_summary(report.statement, t)),
        paragraphs(bold(t("chat.result.weak")), *weak) if weak else t("chat.result.nothing_weak"),
        lines(*other),
        Markup("<i>{}</i>").format(say.edition_note(assessment, t)),
    )


def _weak_spot(report: Report, indicator: Indicator, t: Translator) -> Markup:
    spot = t.html(
        "chat.result.weak_spot",
        name=say.indicator_name(indicator, t),
        id=indicator.id,
        value=say.indicator_value(indicator, t),
        target=say.indicator_target(indicator, t),
        lost=t.number(indicator.lost, 2),
    )
    return lines(spot, peer_median(report, indicator, t))


def details(report: Report, t: Translator, *, amounts: bool = True) -> Markup:
    assessment = report.assessment
    workings = [
        lines(
            bold(f"{say.indicator_name(indicator, t)} ({indicator.id})"),
            *say.indicator_working(indicator, report.statement, t, amounts=amounts),
        )
        for indicator in assessment.indicators
    ]
    total = t.html(
        "chat.details.total",
        intercept=t.number(assessment.intercept, 4),
        z=t.number(assessment.z, 4),
        number=assessment.model_class,
        bounds="; ".join(f"{n}: {t.number(bound, 3)}" for n, bound in enumerate(assessment.class_bounds, 1)),
    )
    return paragraphs(
        *workings,
        lines(total, *say.correction_texts(assessment, t)),
        t("chat.details.terms"),
        sections_text([say.method_section(assessment, t)]),
    )
