"""Everything known about one statement. Chat, card, PDF, page and JSON are views of it."""

import datetime as dt
from decimal import Decimal

from scoring.advice import Advice, Plan
from scoring.advice.corrected import corrected_advice
from scoring.opinions import Opinions, give_opinions
from scoring.reg351 import Assessment, Editions, Model, Standing, assess
from scoring.reg351.corrections import first_restraints
from scoring.statement import Frozen, Statement


class Report(Frozen):
    statement: Statement
    standing: Standing
    # The loan sought, thousand UAH, for the express rating.
    loan: Decimal | None = None
    assessment: Assessment
    # Last year's figures under the same model, without corrections.
    earlier: Assessment | None = None
    advice: Advice | None = None
    opinions: Opinions | None = None

    def class_after(self, plan: Plan) -> int:
        """With corrections."""
        return plan.borrower_class or first_restraints(self.standing).apply(plan.model_class)[0]

    @property
    def obstacles(self) -> tuple[str, ...]:
        """The codes of the corrections that lower the class or bar a better one."""
        if self.advice and self.advice.obstacles is not None:
            return self.advice.obstacles
        return first_restraints(self.standing).obstacles(self.assessment.model_class)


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
) -> Report:
    model = editions.model_for(statement.form, statement.section, edition)
    assessment = assess(statement, model, standing, on)
    return Report(
        statement=statement,
        standing=standing,
        loan=loan,
        assessment=assessment,
        earlier=_assess_year_before(statement, model, assessment.on) if with_earlier else None,
        advice=corrected_advice(statement, model, standing, assessment) if with_advice else None,
        opinions=give_opinions(statement, standing, editions, loan) if with_opinions else None,
    )


def _assess_year_before(statement: Statement, model: Model, on: dt.date | None) -> Assessment | None:
    earlier = statement.year_before()
    return assess(earlier, model, on=on) if earlier and not earlier.missing(model.lines) else None
