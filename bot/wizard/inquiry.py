"""A short run of amount questions about a result that is already saved."""

from collections.abc import Iterable
from decimal import Decimal

from pydantic import BaseModel, Field

from bot.wizard.lines import as_questions, lines_answered
from scoring.statement import LINES, Form, Frozen, Statement

LOAN_PROMPT = "opinions.ask.loan"
_OPERATING_CASH, _LOANS_REPAID = 3195, 3350


class Ask(Frozen):
    """A statement `line`, or a free amount whose question is the catalogue key `prompt`, or both."""

    line: int | None = None
    previous: bool = False
    prompt: str | None = None
    optional: bool = False
    positive: bool = False
    # The firm's real figure, saved as soon as it is given, so that leaving a long inquiry loses nothing.
    fact: bool = False


class Inquiry(BaseModel):
    topic: str
    number: int
    form: Form
    asks: list[Ask]
    # One for each ask so far; None where it was skipped.
    answers: list[Decimal | None] = Field(default_factory=list)
    context: dict[str, str] = Field(default_factory=dict)
    # In everyday words, for those who keep no statement.
    plain: bool = False
    # Already answered, and open only in case another amount follows.
    lingering: bool = False

    def answer_to(self, prompt: str) -> Decimal | None:
        return next((answer for ask, answer in self._answered() if ask.prompt == prompt), None)

    def applied_to(self, statement: Statement) -> Statement:
        lines, previous = dict(statement.lines), dict(statement.previous)
        for ask, answer in self._answered():
            if ask.line and answer is not None:
                (previous if ask.previous else lines).update(lines_answered(self.form, ask.line, answer))
        if "first_year" in self.context:
            previous = dict.fromkeys(LINES[self.form], Decimal(0))
        if _LOANS_REPAID in lines:
            lines[_LOANS_REPAID] = abs(lines[_LOANS_REPAID])
        elif _OPERATING_CASH not in statement.lines:
            # A skipped repayment is unknown, and without it the cash flow would flatter the firm.
            lines.pop(_OPERATING_CASH, None)
        return statement.changed(lines=lines, previous=previous)

    def _answered(self) -> Iterable[tuple[Ask, Decimal | None]]:
        return zip(self.asks, self.answers, strict=False)


def said_first_year(statement: Statement) -> bool:
    """Whether last year's zeros stand for that answer, and not for figures that were given."""
    previous = statement.previous
    return (
        not statement.complete
        and previous.keys() >= set(LINES[statement.form])
        and not any(previous.values())
    )


def asks_for(form: Form, lines: Iterable[int], *, previous: bool = False) -> list[Ask]:
    return [Ask(line=line, previous=previous, fact=True) for line in as_questions(form, lines)]
