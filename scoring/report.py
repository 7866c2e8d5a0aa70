"""Everything known about one borrower. Chat, card, PDF, page and JSON are views of it."""

import datetime as dt
from decimal import Decimal
from typing import Literal

from scoring.advice import Advice, Plan
from scoring.advice.corrected import corrected_advice
from scoring.loan import LoanCheck, Terms, check_firm, check_sole
from scoring.loan.figures import missing_lines, with_interest_warning
from scoring.opinions import Opinions, give_opinions
from scoring.reg351 import (
    Assessment,
    Editions,
    Model,
    Proprietor,
    SoleAssessment,
    Standing,
    assess,
    assess_sole,
)
from scoring.reg351.corrections import first_restraints
from scoring.statement import Frozen, Statement


class Report(Frozen):
    statement: Statement
    standing: Standing
    # The loan sought, thousand UAH, for the express rating and the loan check.
    loan: Decimal | None = None
    assessment: Assessment
    # Last year's figures under the same model, without corrections.
    earlier: Assessment | None = None
    advice: Advice | None = None
    opinions: Opinions | None = None
    loan_check: LoanCheck | None = None

    @property
    def terms(self) -> Terms | None:
        return self.loan_check.terms if self.loan_check else None

    def class_after(self, plan: Plan) -> int:
        """With corrections."""
        return plan.borrower_class or first_restraints(self.standing).apply(plan.model_class)[0]

    @property
    def obstacles(self) -> tuple[str, ...]:
        """The codes of the corrections that lower the class or bar a better one."""
        if self.advice and self.advice.obstacles is not None:
            return self.advice.obstacles
        return first_restraints(self.standing).obstacles(self.assessment.model_class)


class SoleReport(Frozen):
    # It tells this from a firm's report in storage.
    form: Literal["sole"] = "sole"
    person: Proprietor
    loan: Decimal | None = None
    assessment: SoleAssessment
    loan_check: LoanCheck | None = None

    @property
    def terms(self) -> Terms | None:
        return self.loan_check.terms if self.loan_check else None


AnyReport = Report | SoleReport


def build_report(
    statement: Statement,
    standing: Standing,
    editions: Editions,
    *,
    edition: str | None = None,
    loan: Decimal | None = None,
    on: dt.date | None = None,
    with_earlier: bool = True,
    with_advice: bool = True,
    with_opinions: bool = True,
    terms: Terms | None = None,
) -> Report:
    """With `terms` it checks the loan, or the largest one, unless a line is unknown. Raises LoanError."""
    model = editions.model_for(statement.form, statement.section, edition)
    assessment = with_interest_warning(assess(statement, model, standing, on), statement)
    check = None
    if terms and not missing_lines(statement):
        check = check_firm(statement, standing, model, assessment, loan, terms)
    return Report(
        statement=statement,
        standing=standing,
        loan=loan,
        assessment=assessment,
        earlier=_assess_year_before(statement, model, assessment.on) if with_earlier else None,
        advice=corrected_advice(statement, model, standing, assessment) if with_advice else None,
        opinions=give_opinions(statement, standing, editions, loan) if with_opinions else None,
        loan_check=check,
    )


def build_sole_report(
    person: Proprietor,
    editions: Editions,
    *,
    loan: Decimal | None = None,
    terms: Terms | None = None,
    on: dt.date | None = None,
) -> SoleReport:
    """With `terms` it checks the loan, or the largest one. Raises LoanError."""
    assessment = assess_sole(person, editions, on)
    check = check_sole(person, assessment, loan, terms) if terms else None
    return SoleReport(person=person, loan=loan, assessment=assessment, loan_check=check)


def load_report(stored: str) -> AnyReport:
    """From what `model_dump_json` gave, where a report's first field tells its kind."""
    return (SoleReport if stored.startswith('{"form":"sole"') else Report).model_validate_json(stored)


def _assess_year_before(statement: Statement, model: Model, on: dt.date | None) -> Assessment | None:
    earlier = statement.year_before()
    return assess(earlier, model, on=on) if earlier and not earlier.missing(model.lines) else None
