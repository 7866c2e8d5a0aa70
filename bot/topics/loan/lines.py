"""The lines of a typed statement that the loan check still needs."""

from bot.dialogue.cells import Cell, Column
from bot.topics.result.inquiry import Ask, asks_for
from scoring.loan.figures import WEAR, knows_wear, missing_lines
from scoring.statement import Form, Statement


def wear_asks(statement: Statement) -> list[Ask]:
    """They may be skipped, and depreciation is then left out."""
    if statement.complete or statement.form is Form.FULL or knows_wear(statement):
        return []
    return [
        Ask(cell=Cell(WEAR, column), optional=True, fact=True) for column in (Column.CURRENT, Column.PREVIOUS)
    ]


def asks_for_the_check(statement: Statement) -> list[Ask]:
    return [*asks_for(statement.form, missing_lines(statement)), *wear_asks(statement)]
