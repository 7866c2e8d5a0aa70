"""What the card, the PDF and the page say. Privacy is applied here, once, for all three."""

from typing import Any, NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import advice_sections
from bot.wording.lines import line_caption
from bot.wording.loan import loan_sections
from bot.wording.opinions import opinion_sections
from bot.wording.section import Section
from bot.wording.summary import Summary, summarise
from bot.wording.text import sentence, shorten
from bot.wording.weak_spots import topic_name
from scoring.reg351 import Indicator
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement.pairs import as_questions, signed_answer

# The least share of a ratio's points that earns each word. The grouping is our assumption.
_STRENGTHS = ((0.9, "strong"), (0.4, "middling"), (0, "weak"))


class Disclosure(NamedTuple):
    amounts: bool
    name: bool


def card_content(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    return _card(report, summarise(report, t, amounts=disclosure.amounts), t, title, disclosure)


def _card(
    report: AnyReport, said: Summary, t: Translator, title: str, disclosure: Disclosure
) -> dict[str, Any]:
    if isinstance(report, SoleReport):
        sides = _sole_sides(report, t)
    else:
        sides = [_side(indicator, report, t) for indicator in report.assessment.indicators]
    return {
        "language": t.language,
        "brand": t("documents.brand"),
        "name": shorten(title) if disclosure.name else "",
        "summary": said.about,
        "alerts": said.alerts,
        "number": report.assessment.borrower_class,
        "classes": said.classes,
        "verdict": said.title,
        "meaning": said.meaning,
        "pd": said.pd,
        "notes": list(filter(None, [said.outlook, *said.notes, said.peers, said.earlier])),
        "sides": sides,
        "warnings": said.warnings,
        "footer": list(filter(None, [said.edition, said.source, t("documents.unverified")])),
        "labels": {
            "pd": t("documents.pd"),
            "best": t("documents.best"),
            "worst": t("documents.worst", number=said.classes),
            "sides": t("documents.sides"),
        },
    }


def _sole_sides(report: SoleReport, t: Translator) -> list[dict[str, Any]]:
    person, scale = report.person, report.assessment.scale
    share = t("sole.side.no_income")
    if person.income > 0:
        share = t("sole.side.share", share=sole.share_of_income(person.payments, person.income, t))
    late = t("sole.side.late", days=sole.overdue_span(person.overdue_days, scale, t))
    tests = {
        "payments": (scale.class_by_payments(person.payments, person.income), share),
        "overdue": (
            scale.class_by_overdue(person.overdue_days),
            late if person.overdue_days else t("sole.side.on_time"),
        ),
    }
    return [
        {"name": t(f"sole.side.{name}"), "strength": 1 - (number - 1) / len(scale.classes), "word": word}
        for name, (number, word) in tests.items()
    ]


def _side(indicator: Indicator, report: Report, t: Translator) -> dict[str, Any]:
    """A ratio as an owner sees it: a name, and either how strong it is or why it has no strength."""
    side = {"name": topic_name(indicator, t), "strength": None}
    if indicator.band is None:
        return side | {"word": sentence(say.indicator_value(indicator, t))}
    if indicator.ratio.is_off_form(report.statement.form):
        return side | {"word": t("result.off_form")}
    strength = max(1 - float(indicator.lost) / (_span(indicator) or 1), 0)
    word = next(name for least, name in _STRENGTHS if strength >= least)
    return side | {"strength": strength, "word": t(f"documents.strength.{word}")}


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
    uncounted = [*said.uncounted, t("result.not_counted.meaning")] if said.uncounted else []
    opening = [
        Section(said.weak_title, said.weak),
        Section(t("documents.step"), [said.step]),
        Section(t("documents.uncounted"), uncounted),
    ]
    if isinstance(report, SoleReport):
        opening += sole.method_sections(report, t, amounts=amounts)
    content = _card(report, said, t, title, disclosure)
    content["labels"] |= {
        name: t(f"documents.{name}") for name in ("bars", "inputs", "workings", "download", "for_specialists")
    }
    content |= {"opening": _plain(opening), "loan": _plain(loan_sections(report, t) if amounts else [])}
    if isinstance(report, SoleReport):
        return content | {"bars": [], "sections": []}
    return content | _for_specialists(report, t, amounts)


def _plain(sections: list[Section]) -> list[dict[str, Any]]:
    return [section._asdict() for section in sections if section.paragraphs]


def _for_specialists(report: Report, t: Translator, amounts: bool) -> dict[str, Any]:
    assessment, statement = report.assessment, report.statement
    used = {line for indicator in assessment.indicators for line in indicator.ratio.lines_for(statement.form)}
    inputs = [
        [str(line), line_caption(line, statement.form, t), t.amount(signed_answer(statement.lines, line))]
        for line in as_questions(statement.form, used if amounts else ())
    ]
    warnings = say.warning_texts(assessment, t, leading=False, amounts=amounts)
    sections = [
        Section(t("documents.warnings"), warnings),
        *advice_sections(report, t, amounts=amounts),
        *opinion_sections(report, t),
        say.method_section(assessment, t),
    ]
    widest = max(map(_span, assessment.indicators)) or 1
    return {
        "bars": [_bar(indicator, widest, t) for indicator in assessment.indicators],
        "inputs": inputs,
        "workings": _plain(say.workings(assessment, statement, t, amounts=amounts)),
        "total": t(
            "documents.total",
            intercept=t.number(assessment.intercept, 4),
            z=t.number(assessment.z, 4),
            number=assessment.model_class,
        ),
        "sections": _plain(sections),
    }
