"""One figure of a statement, as a question, an echo and a button."""

from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from markupsafe import Markup

from bot.dialogue.screen import lines
from bot.i18n import Translator
from bot.wording.lines import line_caption, line_hint, line_name
from scoring.statement import Form
from scoring.statement.forms import BALANCE_LINES, LOSS_LINE_OF, may_be_negative


class Column(StrEnum):
    """The values are fields of a Statement."""

    CURRENT = "lines"
    PREVIOUS = "previous"
    LAST_YEAR = "last_year"


class Cell(NamedTuple):
    line: int
    column: Column = Column.CURRENT

    @property
    def point(self) -> str:
        """Names the step that asks for it. It is stored."""
        return f"{self.line}.{self.column}"

    def months(self, of_statement: int) -> int | None:
        """The months that the figure covers; None for one on a date."""
        if self.line in BALANCE_LINES:
            return None
        return 12 if self.column is Column.LAST_YEAR else of_statement


def cell_question(cell: Cell, form: Form, t: Translator, *, plain: bool) -> Markup:
    line = cell.line
    title = t.html("chat.amount.line", line=line, caption=line_caption(line, form, t, plain=plain))
    kind = "balance" if line in BALANCE_LINES else "flow"
    loss = None
    if pair := LOSS_LINE_OF.get(line):
        loss = t("chat.amount.loss_pair", line=pair) if form is Form.FULL else t("chat.amount.loss")
    return lines(title, line_hint(line, form, t), t(f"chat.amount.column.{kind}.{cell.column}"), loss)


def cell_name(cell: Cell, form: Form, t: Translator) -> str:
    key = "year_start" if cell.column is Column.PREVIOUS and cell.line in BALANCE_LINES else cell.column
    return t(f"chat.amount.of.{key}", name=line_name(cell.line, form, t))


def amount_said(amount: Decimal, t: Translator) -> str:
    if abs(amount) < 1000:
        return t.money(amount)
    # The usual slip is hryvnias typed for thousands; seeing "million" catches it.
    return t("chat.amount.in_millions", amount=t.money(amount), millions=t.number(amount / 1000, 2))


def cell_echo(cell: Cell, form: Form, amount: Decimal, t: Translator) -> str:
    said = f"✅ {cell_name(cell, form, t)}: {amount_said(amount, t)}"
    if amount < 0 and cell.line not in LOSS_LINE_OF and not may_be_negative(form, cell.line):
        return f"{said}\n⚠️ {t('chat.amount.negative')}"
    return said
