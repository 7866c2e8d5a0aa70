"""A loan's terms as the shell's options and a table's cells give them."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from bot.i18n import translator
from bot.wording.loan import error_text
from scoring.loan import LoanError, Terms

# A field of the loan -> its column in a table.
COLUMNS = {
    "amount": "loan",
    "months": "loan_months",
    "rate": "loan_rate",
    "purpose": "loan_purpose",
    "payments": "payments",
    "long_loans": "long_loans",
    "present_rate": "present_rate",
}
# These bear on a result's warnings, even with no loan to check.
PRESENT_LOANS = ("long_loans", "present_rate")


def read_terms(given: Mapping[str, str], number: Callable[[str], Decimal]) -> Terms:
    """`given` is by field, and `number` raises ValueError for what is none. Raises LoanError."""
    fields: dict[str, object] = {}
    for field in filter(given.__contains__, Terms.model_fields):
        text = given[field].strip().lower()
        if field == "purpose":
            fields[field] = re.sub("[ -]", "_", text)
            continue
        try:
            fields[field] = number(text.removesuffix("%").strip() if field.endswith("rate") else text)
        except ValueError:
            raise LoanError(field, "unreadable") from None
    return Terms().changed(**fields)


def option_name(field: str) -> str:
    return "--loan-payments" if field == "payments" else f"--{COLUMNS[field].replace('_', '-')}"


def fault_text(error: LoanError, name: str, given: Mapping[str, str]) -> str:
    """`name` is the option's or the column's."""
    return f"{name}: {given.get(error.field, '')[:40]!r}: {error_text(error, translator('en'))}"
