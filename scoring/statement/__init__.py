from scoring.statement.amounts import AmbiguousAmount, AmountError, parse_amount
from scoring.statement.checks import Mismatch, find_mismatches
from scoring.statement.forms import LINES, Form
from scoring.statement.kved import SECTIONS, KvedError, parse_kved, section_of
from scoring.statement.model import Frozen, MissingLines, Statement

__all__ = [
    "LINES",
    "SECTIONS",
    "AmbiguousAmount",
    "AmountError",
    "Form",
    "Frozen",
    "KvedError",
    "Mismatch",
    "MissingLines",
    "Statement",
    "find_mismatches",
    "parse_amount",
    "parse_kved",
    "section_of",
]
