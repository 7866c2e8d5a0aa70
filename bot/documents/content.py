"""What the card, the PDF and the page say. Privacy is applied here, once, for all three."""

from typing import Any, NamedTuple

from bot.i18n import Translator
from bot.wizard.lines import as_questions, signed_answer
from bot.wording import assessment as say
from bot.wording.advice import advice_sections, peer_line
from bot.wording.opinions import opinion_sections
from bot.wording.section import Section
from bot.wording.text import shorten
from scoring.reg351 import Indicator
from scoring.report import Report

_ON_THE_CARD = ("sole_proprietor", "interim")


class Disclosure(NamedTuple):
    amounts: bool
    name: bool


def card_content(report: Report, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    assessment = report.assessment
    widest = max(_span(indicator) for indicator in assessment.indicators) or 1
    return {
        "language": t.language,
        "brand": t("documents.brand"),
        "name": shorten(title) if disclosure.name else "",
        "summary": say.statement_summary(report.statement, t),
        "alerts": say.warning_texts(assessment, t, leading=True),
        "number": assessment.borrower_class,
        "verdict": say.class_title(assessment.borrower_class, t),
        "meaning": say.class_meaning(assessment.borrower_class, t),
        "pd": say.pd_range(assessment.pd, t),
        "notes": [*say.class_notes(assessment, t), *filter(None, [peer_line(report, t)])],
        "bars": [_bar(indicator, widest, t) for indicator in assessment.indicators],
        "footer": [
            *(say.warning_text(each, t) for each in assessment.warnings if each.code in _ON_THE_CARD),
            say.edition_note(assessment, t),
            t("documents.unverified"),
        ],
        "labels": {
            "pd": t("documents.pd"),
            "best": t("documents.best"),
            "worst": t("documents.worst"),
            "bars": t("documents.bars"),
        },
    }


def _span(indicator: Indicator) -> float:
    """The points between the ratio's worst band and its best."""
    return float(indicator.term.weight * (max(indicator.term.x) - min(indicator.term.x)))


def _bar(indicator: Indicator, widest: float, t: Translator) -> dict[str, Any]:
    counted, lost = indicator.band is not None, float(indicator.lost)
    earned = max(_span(indicator) - lost, 0) if counted else 0
    points = t("documents.points", earned=t.number(earned, 2), lost=t.number(lost, 2))
    return {
        "name": say.indicator_name(indicator, t),
        "value": say.indicator_value(indicator, t),
        "earned": earned / widest,
        "lost": lost / widest,
        "points": points if counted else "",
    }


def report_content(report: Report, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    assessment, statement, amounts = report.assessment, report.statement, disclosure.amounts
    used = {line for indicator in assessment.indicators for line in indicator.ratio.lines_for(statement.form)}
    inputs = [
        [str(line), say.line_caption(line, statement.form, t), t.amount(signed_answer(statement.lines, line))]
        for line in as_questions(statement.form, used if amounts else ())
    ]
    workings = [
        Section(
            f"{say.indicator_name(indicator, t)} ({indicator.id})",
            say.indicator_working(indicator, statement, t, amounts=amounts),
        )
        for indicator in assessment.indicators
    ]
    warnings = say.warning_texts(assessment, t, leading=False, amounts=amounts)
    sections = [
        *([Section(t("documents.warnings"), warnings)] if warnings else []),
        *advice_sections(report, t, amounts=amounts),
        *opinion_sections(report, t),
        say.method_section(assessment, t),
    ]
    content = card_content(report, t, title, disclosure)
    content["labels"] |= {
        "inputs": t("documents.inputs"),
        "workings": t("documents.workings"),
        "download": t("documents.download"),
    }
    # The warnings have a section of their own here.
    return content | {
        "footer": [say.edition_note(assessment, t), t("documents.unverified")],
        "inputs": inputs,
        "workings": [section._asdict() for section in workings],
        "total": t(
            "documents.total",
            intercept=t.number(assessment.intercept, 4),
            z=t.number(assessment.z, 4),
            number=assessment.model_class,
        ),
        "sections": [section._asdict() for section in sections],
    }
