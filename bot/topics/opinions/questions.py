"""The figures that each second opinion still needs."""

from bot.dialogue.cells import Cell, Column
from bot.topics.result.inquiry import LOAN_PROMPT, LOANS_REPAID, OPERATING_CASH, Ask, asks_for
from scoring.opinions import Needs
from scoring.opinions.express import express_needs
from scoring.opinions.staged import stage_needs
from scoring.report import Report

METHODS = ("express", "staged", "edition_2018")
AT_A_TIME = 8
_CASH_PROMPTS = {
    OPERATING_CASH: "opinions.ask.operating",
    LOANS_REPAID: "opinions.ask.repaid",
    3000: "opinions.ask.received",
}


def questions_for(report: Report, method: str) -> list[Ask]:
    """Grouped by what they complete, so that stopping early leaves something to show."""
    if not report.opinions or method not in METHODS:
        return []
    statement, older = report.statement, report.opinions.edition_2018
    parts = {
        "express": list(express_needs(statement).values()),
        "staged": list(stage_needs(statement).values()),
        "edition_2018": [older] if isinstance(older, Needs) else [],
    }[method]
    asks = [
        ask
        for part in parts
        for column, lines in ((Column.CURRENT, part.lines), (Column.PREVIOUS, part.previous))
        for ask in asks_for(statement.form, lines, column)
    ]
    return list(dict.fromkeys(asks + _cash_questions(report) if method == "express" else asks))


def _cash_questions(report: Report) -> list[Ask]:
    lines = report.statement.lines
    # Form 3 leaves "loans repaid" empty where there were none.
    known = {*lines, *([LOANS_REPAID] if OPERATING_CASH in lines else [])}
    loan = [] if report.loan else [Ask(prompt=LOAN_PROMPT, optional=True, positive=True, fact=True)]
    return loan + [
        Ask(cell=Cell(line=line), prompt=key, optional=True, fact=True)
        for line, key in _CASH_PROMPTS.items()
        if line not in known
    ]


def next_round(asks: list[Ask]) -> list[Ask]:
    """The cash flow is kept only together with the repayments, so a round never parts them."""
    chosen = asks[:AT_A_TIME]
    parts_them = len(asks) > AT_A_TIME and chosen[-1].cell == Cell(line=OPERATING_CASH)
    return chosen[:-1] if parts_them else chosen


def is_of_last_year(ask: Ask) -> bool:
    return bool(ask.cell and ask.cell.column is Column.PREVIOUS)
