"""The three second opinions on one statement."""

from decimal import Decimal
from typing import Any

from scoring.opinions.common import Needs
from scoring.opinions.express import Express, express_rating
from scoring.opinions.staged import Staged, three_stages
from scoring.reg351 import Editions, NoModel, Standing, assess
from scoring.statement import Frozen, Statement


class OtherEdition(Frozen):
    borrower_class: int
    pd: tuple[Decimal, Decimal]


class Opinions(Frozen):
    express: Express | Needs
    staged: Staged | Needs
    # None where the 2018 edition has no model for the firm.
    edition_2018: OtherEdition | Needs | None


def give_opinions(
    statement: Statement, standing: Standing, editions: Editions, loan: Decimal | None
) -> Opinions:
    return Opinions(
        express=express_rating(statement, loan),
        staged=three_stages(statement, standing),
        edition_2018=_under_2018(statement, standing, editions),
    )


def _under_2018(statement: Statement, standing: Standing, editions: Editions) -> OtherEdition | Needs | None:
    try:
        model = editions.model_for(statement.form, statement.section, "2018")
    except NoModel:
        return None
    if missing := statement.missing(model.lines):
        return Needs(lines=tuple(missing))
    assessment = assess(statement, model, standing)
    return OtherEdition(borrower_class=assessment.borrower_class, pd=assessment.pd)


def opinions_json(opinions: Opinions) -> dict[str, Any]:
    """An opinion that lacks lines is null."""
    express, staged, other = opinions.express, opinions.staged, opinions.edition_2018
    return {
        "class_2018": other.borrower_class if isinstance(other, OtherEdition) else None,
        "express": express.model_dump(mode="json", include={"points", "score", "classes"})
        if isinstance(express, Express)
        else None,
        "staged": staged.model_dump(include={"stability", "growth", "distance"})
        if isinstance(staged, Staged)
        else None,
    }
