"""A report for the shell: as JSON, and as text."""

from typing import Any

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import advice_sections
from bot.wording.blanks import blank_sections
from bot.wording.loan import loan_sections
from bot.wording.opinions import opinion_sections
from bot.wording.section import Section
from bot.wording.small_loans import routes_sections
from bot.wording.summary import context_sections, summarise
from scoring.advice import advice_json
from scoring.loan import loan_json
from scoring.opinions import opinions_json
from scoring.reg351 import SmallLoan
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import Report, SoleReport


def report_json(report: Report, t: Translator) -> dict[str, Any]:
    assessment = report.assessment
    fields: dict[str, Any] = {
        "edition": assessment.edition,
        "form": assessment.form,
        "section": assessment.section,
        "z": float(assessment.z),
        "model_class": assessment.model_class,
        "class": assessment.borrower_class,
        "pd": [float(bound) for bound in assessment.pd],
        "corrections": [each.model_dump() for each in assessment.corrections],
        "indicators": [
            {"id": each.id, "value": each.value, "x": float(each.x), "lost": float(each.lost)}
            | ({"not_counted": say.denominator_reason(each, t)} if each.band is None else {})
            for each in assessment.indicators
        ],
        "warnings": [
            {"code": each.code, "text": say.warning_text(each, t)}
            | ({"class": each.borrower_class} if each.borrower_class else {})
            for each in assessment.warnings
        ],
        "concerns": [each.code for each in report.concerns],
        "small_loan": _small_loan_json(report.small_loan),
    }
    if report.advice:
        fields |= advice_json(report.advice)
    if report.opinions:
        fields |= opinions_json(report.opinions)
    return fields


def sole_json(report: SoleReport, t: Translator) -> dict[str, Any]:
    assessment, way = report.assessment, report.assessment.next_class
    return {
        "edition": assessment.edition,
        "form": report.form,
        "section": report.person.section,
        "class": assessment.borrower_class,
        "classes": WORST_SOLE_CLASS,
        "pd": [float(bound) for bound in assessment.pd],
        "held_by": assessment.held_by,
        "next_class": way and {name: amount and float(amount) for name, amount in way},
        "warnings": [
            {"code": "register_suspended", "text": text, "class": WORST_SOLE_CLASS}
            for text in sole.register_note(report, t)
        ],
        "small_loan": _small_loan_json(report.small_loan),
    }


def declared_json(report: SoleReport, t: Translator) -> dict[str, Any]:
    """For a result from a declaration. Amounts are a month's."""
    person, declaration = report.person, report.person.declaration
    assert declaration
    assert person.earnings
    own = {
        "takings": float(person.earnings.takings),
        "costs": float(person.earnings.costs),
        "income": float(person.income),
        "declaration": {
            "year": declaration.year,
            "months": declaration.months,
            "months_worked": declaration.span,
            "kved": declaration.kved,
            "taxes": float(declaration.monthly_taxes),
            "lacking": declaration.lacking,
            "rough": declaration.is_rough,
        },
        "loan_check": report.loan_check and loan_json(report.loan_check),
    }
    return {"id": None} | sole_json(report, t) | own


def _small_loan_json(route: SmallLoan | None) -> dict[str, Any] | None:
    if route is None:
        return None
    return {"limit": int(route.limit), "class": route.borrower_class, "pd": list(map(float, route.pd))}


def report_text(report: Report, t: Translator) -> str:
    assessment, statement = report.assessment, report.statement
    said = summarise(report, t, amounts=True)
    name = "".join(filter(str.isprintable, statement.company_name or ""))
    opening = [
        *said.alerts,
        name,
        said.about,
        f"{said.title}: {said.meaning}",
        f"PD {said.pd}, Z {t.number(assessment.z, 4)}",
        *said.notes,
        said.outlook,
        said.edition,
        said.source,
        t("result.no_corrections"),
        *say.warning_texts(assessment, t, leading=False),
    ]
    sections = [
        said.concerns,
        said.weak,
        Section(t("documents.step"), [said.step]),
        *context_sections(report, t),
        *loan_sections(report, t),
        *say.workings(assessment, statement, t, amounts=True),
        *blank_sections(statement, t),
        *advice_sections(report, t, amounts=True),
        *opinion_sections(report, t),
        *routes_sections(report, t),
    ]
    return _text(opening, sections)


def sole_text(report: SoleReport, t: Translator) -> str:
    said = summarise(report, t, amounts=True)
    opening = [
        said.about,
        f"{said.title}: {said.meaning}",
        f"PD {said.pd}",
        *said.notes,
        said.outlook,
        said.edition,
    ]
    sections = [
        said.weak,
        Section(t("documents.step"), [said.step]),
        *loan_sections(report, t),
        *sole.method_sections(report, t, amounts=True),
    ]
    return _text(opening, sections)


def _text(opening: list[str | None], sections: list[Section]) -> str:
    blocks = ["\n  ".join([section.title, *section.paragraphs]) for section in sections if section.paragraphs]
    return "\n\n".join(["\n".join(filter(None, opening)), *blocks])
