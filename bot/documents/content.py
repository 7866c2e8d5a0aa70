"""What the owner's PDF and the page say. Privacy is applied here, once, for both."""

from typing import Any

from bot.documents.card import Disclosure, card_fields
from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import advice_sections
from bot.wording.blanks import blank_sections
from bot.wording.lines import line_caption
from bot.wording.loan import loan_sections
from bot.wording.opinions import opinion_sections
from bot.wording.section import Section
from bot.wording.small_loans import routes_sections
from bot.wording.summary import context_sections, summarise
from scoring.reg351 import Assessment, Indicator
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement.pairs import as_questions, signed_answer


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


def report_content(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    amounts = disclosure.amounts
    said = summarise(report, t, amounts=amounts)
    opening = [said.concerns, said.weak, Section(t("documents.step"), [said.step])]
    opening += context_sections(report, t) if isinstance(report, Report) else []
    content = card_fields(report, said, t, title, disclosure) | {
        "alerts": said.alerts,
        "notes": list(filter(None, [*said.notes, said.outlook])),
        "warnings": said.warnings,
    }
    content["labels"] |= {
        name: t(f"documents.{name}") for name in ("bars", "inputs", "workings", "download", "for_specialists")
    }
    content |= {
        "opening": plain_sections(opening),
        "loan": plain_sections(loan_sections(report, t) if amounts else []),
    }
    if isinstance(report, SoleReport):
        return content | {
            "bars": [],
            "sections": plain_sections(sole.method_sections(report, t, amounts=amounts, with_source=False)),
        }
    return content | _for_specialists(report, t, amounts)


def plain_sections(sections: list[Section]) -> list[dict[str, Any]]:
    return [section._asdict() for section in sections if section.paragraphs]


def scored_lines(report: Report) -> set[int]:
    statement, indicators = report.statement, report.assessment.indicators
    named = {line for indicator in indicators for line in indicator.ratio.lines_for(statement.form)}
    return named | {new for new, old in statement.split_lines().items() if old in named}


def total_sentence(assessment: Assessment, t: Translator) -> str:
    intercept, z = t.number(assessment.intercept, 4), t.number(assessment.z, 4)
    return t("documents.total", intercept=intercept, z=z, number=assessment.model_class)


def _for_specialists(report: Report, t: Translator, amounts: bool) -> dict[str, Any]:
    assessment, statement = report.assessment, report.statement
    inputs = [
        [str(line), line_caption(line, statement.form, t), t.amount(signed_answer(statement.lines, line))]
        for line in as_questions(statement.form, scored_lines(report) if amounts else ())
    ]
    warnings = say.warning_texts(assessment, t, leading=False, amounts=amounts)
    sections = [
        Section(t("documents.warnings"), warnings),
        *blank_sections(statement, t),
        *advice_sections(report, t, amounts=amounts),
        *opinion_sections(report, t),
        *routes_sections(report, t),
        say.method_section(assessment, t),
    ]
    widest = max(map(_span, assessment.indicators)) or 1
    return {
        "bars": [_bar(indicator, widest, t) for indicator in assessment.indicators],
        "inputs": inputs,
        "workings": plain_sections(say.workings(assessment, statement, t, amounts=amounts)),
        "total": total_sentence(assessment, t),
        "sections": plain_sections(sections),
    }
