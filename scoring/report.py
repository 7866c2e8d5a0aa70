"""Everything known about one statement. Chat, card, PDF, page and JSON are views of it."""

from decimal import Decimal

from scoring.advice import Advice, advise
from scoring.opinions import Opinions, give_opinions
from scoring.reg351 import Assessment, Editions, Model, Standing, assess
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


def build_report(
    statement: Statement,
    standing: Standing,
    editions: Editions,
    *,
    edition: str | None = None,
    loan: Decimal | None = None,
    with_earlier: bool = True,
    with_advice: bool = True,
    with_opinions: bool = True,
) -> Report:
    model = editions.model_for(statement.form, statement.section, edition)
    return Report(
        statement=statement,
        standing=standing,
        loan=loan,
        assessment=assess(statement, model, standing),
        earlier=_assess_year_before(statement, model) if with_earlier else None,
        advice=advise(statement, model, editions.extra_dir) if with_advice else None,
        opinions=give_opinions(statement, standing, editions, loan) if with_opinions else None,
    )


def _assess_year_before(statement: Statement, model: Model) -> Assessment | None:
    earlier = statement.year_before()
    return assess(earlier, model) if earlier and not earlier.missing(model.lines) else None
