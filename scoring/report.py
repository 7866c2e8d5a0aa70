"""Everything known about one borrower. Chat, card, PDF, page and JSON are views of it."""

import datetime as dt
from decimal import Decimal
from typing import Literal

from scoring.advice import Advice, Concern, Plan, find_concerns
from scoring.advice.corrected import corrected_advice
from scoring.loan import LoanCheck, Terms, check_firm, check_sole
from scoring.loan.figures import check_long_loans, missing_lines, with_interest_warning
from scoring.opinions import Opinions, give_opinions
from scoring.reg351 import (
    Assessment,
    Editions,
    Model,
    Proprietor,
    SmallLoan,
    SoleAssessment,
    Standing,
    assess,
    assess_sole,
    clock,
    is_repealed,
    load_editions,
)
from scoring.reg351.corrections import first_restraints
from scoring.reg351.small_loans import small_loan_for_firm, small_loan_for_sole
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
    # None where the routes for small loans are closed.
    small_loan: SmallLoan | None = None

    @property
    def terms(self) -> Terms | None:
        return self.loan_check.terms if self.loan_check else None

    @property
    def concerns(self) -> tuple[Concern, ...]:
        return tuple(find_concerns(self.statement))

    @property
    def loss(self) -> Concern | None:
        return next((each for each in find_concerns(self.statement) if each.code == "loss"), None)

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
    small_loan: SmallLoan | None = None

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
    with_loan_check: bool = True,
    loan_on: dt.date | None = None,
) -> Report:
    """With `terms` it checks the loan, or the largest one, unless a line is unknown. Raises LoanError.

    Without the check, what the terms say of present loans still bears on the warnings. `loan_on` is the day
    of the loan's own rules, where that is later than `on`.
    """
    model = editions.model_for(statement.form, statement.section, edition)
    if terms:
        check_long_loans(statement, terms)
    assessment = with_interest_warning(assess(statement, model, standing, on), statement, terms)
    check = None
    if terms and with_loan_check and not missing_lines(statement):
        check = check_firm(statement, standing, model, assessment, loan, terms, loan_on)
    return Report(
        statement=statement,
        standing=standing,
        loan=loan,
        assessment=assessment,
        earlier=_assess_year_before(statement, model, assessment.on) if with_earlier else None,
        advice=corrected_advice(statement, model, standing, assessment) if with_advice else None,
        opinions=give_opinions(statement, standing, editions, loan) if with_opinions else None,
        loan_check=check,
        small_loan=_small_loan(assessment, standing, model),
    )


def build_sole_report(
    person: Proprietor,
    editions: Editions,
    *,
    loan: Decimal | None = None,
    terms: Terms | None = None,
    on: dt.date | None = None,
    loan_on: dt.date | None = None,
) -> SoleReport:
    """With `terms` it checks the loan, or the largest one. Raises LoanError."""
    assessment = assess_sole(person, editions, on)
    check = check_sole(person, assessment, loan, terms, loan_on) if terms else None
    small_loan = small_loan_for_sole(person)
    return SoleReport(
        person=person, loan=loan, assessment=assessment, loan_check=check, small_loan=small_loan
    )


def load_report(stored: str) -> AnyReport:
    """From what `model_dump_json` gave, where a report's first field tells its kind."""
    report = (SoleReport if stored.startswith('{"form":"sole"') else Report).model_validate_json(stored)
    if "small_loan" in report.model_fields_set:
        return report
    # The release that stored it did not know of the routes, though they were open on its day too.
    if isinstance(report, SoleReport):
        return report.model_copy(update={"small_loan": small_loan_for_sole(report.person)})
    model = load_editions().model_for(report.assessment.form, report.assessment.section)
    return report.model_copy(update={"small_loan": _small_loan(report.assessment, report.standing, model)})


def _small_loan(assessment: Assessment, standing: Standing, model: Model) -> SmallLoan | None:
    if is_repealed(assessment.edition):
        return None
    return small_loan_for_firm(standing, model.rules, assessment.on or clock.today())


def _assess_year_before(statement: Statement, model: Model, on: dt.date | None) -> Assessment | None:
    earlier = statement.year_before()
    return assess(earlier, model, on=on) if earlier and not earlier.missing(model.lines) else None
