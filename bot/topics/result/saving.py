"""Saving a result, and scoring it again on its own scale."""

from decimal import Decimal

from bot.dialogue.talk import Refusal, Talk
from bot.storage import LimitReached
from bot.storage.limits import MAX_RESULTS
from scoring.loan import Terms
from scoring.loan.figures import terms_for, with_interest_warning
from scoring.reg351 import Assessment, Model, NoModel, assess, clock
from scoring.report import AnyReport, Report, SoleReport, build_report, build_sole_report
from scoring.statement import Statement


def save_result(talk: Talk, report: AnyReport, title: str) -> int:
    try:
        return talk.account.add_result(report, title)
    except LimitReached:
        raise Refusal(talk.t("chat.too_many_results", limit=MAX_RESULTS)) from None


def model_of(talk: Talk, report: Report) -> Model:
    """The model that gave the saved result, so that before and after are on one scale."""
    assessment = report.assessment
    try:
        return talk.services.editions.model_for(assessment.form, assessment.section, assessment.edition)
    except NoModel:
        raise Refusal(talk.t("advice.edition_gone", edition=assessment.edition)) from None


def assess_like(talk: Talk, report: Report, statement: Statement) -> Assessment:
    assessment = assess(statement, model_of(talk, report), report.standing, report.assessment.on)
    return with_interest_warning(assessment, statement, terms_for(statement, report.terms))


def reassessed(talk: Talk, report: Report, statement: Statement) -> Report:
    """Under the result's own edition and day, so that only the figures can move its class."""
    return _rebuilt(talk, report, statement, report.loan, report.terms)


def with_loan(talk: Talk, report: AnyReport, amount: Decimal | None, terms: Terms) -> AnyReport:
    if isinstance(report, SoleReport):
        editions, on = talk.services.editions, report.assessment.on
        return build_sole_report(
            report.person, editions, loan=amount, terms=terms, on=on, loan_on=clock.today()
        )
    return _rebuilt(talk, report, report.statement, amount, terms)


def _rebuilt(
    talk: Talk, report: Report, statement: Statement, loan: Decimal | None, terms: Terms | None
) -> Report:
    edition, editions = model_of(talk, report).edition.id, talk.services.editions
    return build_report(
        statement,
        report.standing,
        editions,
        edition=edition,
        loan=loan,
        terms=terms_for(statement, terms),
        on=report.assessment.on,
        loan_on=clock.today(),
    )
