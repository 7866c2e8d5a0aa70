"""Lines as questions: on the full form a profit/loss pair is one signed answer."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from scoring.statement.forms import BY_MAGNITUDE, LINES, LOSS_LINE_OF, Form

_PROFIT_LINE_OF = {loss: profit for profit, loss in LOSS_LINE_OF.items()}


def as_questions(form: Form, lines: Iterable[int]) -> list[int]:
    asked = {_PROFIT_LINE_OF.get(line, line) for line in lines}
    return [line for line in LINES[form] if line in asked]


def lines_answered(form: Form, line: int, amount: Decimal) -> dict[int, Decimal]:
    if form is Form.FULL and line in LOSS_LINE_OF:
        return {line: max(amount, Decimal(0)), LOSS_LINE_OF[line]: max(-amount, Decimal(0))}
    return {line: abs(amount) if line in BY_MAGNITUDE else amount}


def signed_answer(lines: Mapping[int, Decimal], line: int) -> Decimal:
    return lines.get(line, Decimal(0)) - abs(lines.get(LOSS_LINE_OF.get(line, 0), Decimal(0)))
