"""What is said of the lines that a newer blank brought."""

from bot.i18n import Translator
from bot.wording.lines import line_caption
from bot.wording.section import Section
from scoring.loan import Terms
from scoring.loan.figures import long_debts, stated_long_loans
from scoring.statement import Statement
from scoring.statement.forms import LONG_LOANS_LINE


def merged_notes(statement: Statement, t: Translator) -> list[str]:
    """One for each filled line that is counted with the line that used to hold it."""
    return [
        t("forms.merged", new=new, old=old, caption=line_caption(new, statement.form, t))
        for new, old in statement.split_lines().items()
    ]


def blank_sections(statement: Statement, t: Translator) -> list[Section]:
    notes = merged_notes(statement, t)
    return [Section(t("forms.merged.title"), notes)] if notes else []


def long_loans_note(statement: Statement, terms: Terms, t: Translator) -> list[str]:
    """What the loan check took for the long loans, where the owner did not say."""
    if terms.long_loans is not None or not long_debts(statement):
        return []
    if stated_long_loans(statement) is None:
        return [t("loan.assumed.long_loans")]
    return [t("forms.long_loans.assumed", line=LONG_LOANS_LINE[statement.form])]
