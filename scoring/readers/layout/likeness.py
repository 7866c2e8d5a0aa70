"""Whether a table that has some of a form's codes is that form. Form 5 numbers its rows like a balance."""

import re
from decimal import Decimal

from scoring.readers.layout.sheet import words
from scoring.readers.layout.tables import Table, is_whole
from scoring.statement import Form, find_mismatches

_FEW_CODES = 3
_ASSETS = "баланс|актив|майн|[ув]сього|разом|валют|итог|всего|total|asset|balance"
_CAPITAL = "капітал|капитал|фонд|резерв|прибут|прибыл|збит|убыт|capital|equity|reserve|earning|profit|loss"
_DUE = "дебітор|дебитор|заборгован|задолж|розрахунк|вексел|доход|аванс|борг|receivable"
_LONG_DEBTS = (
    "зобов|обязат|кредит|позик|заем|борг|забезпеч|резерв|фінанс|подат|liabilit|loan|debt|provision|tax"
)
# Any wording of these lines has one of the words. Form 5 and other returns use their codes too.
_CAPTIONS = {
    line: re.compile(stems)
    for line, stems in {
        1010: "основн|засоб|необорот|обладнан|fixed|property|equipment",
        1100: "запас|товар|склад|inventor|stock",
        1110: "біолог|биолог|тварин|biolog",
        1120: "вексел|bill|note",
        1130: _DUE,
        1140: _DUE,
        1160: "інвест|инвест|invest",
        1300: _ASSETS,
        1410: _CAPITAL,
        1415: _CAPITAL,
        1420: _CAPITAL,
        1430: _CAPITAL,
        1500: _LONG_DEBTS,
        1510: _LONG_DEBTS,
        1520: _LONG_DEBTS,
        1530: _LONG_DEBTS,
    }.items()
}


def has_other_codes(table: Table) -> bool:
    return len({line for line, _ in table.strays}) > max(len(table.lines), _FEW_CODES)


def is_other_table(table: Table) -> bool:
    """A form that is there from its beginning to its end may have lines and words of its own."""
    if table.kind == "cash" or is_whole(table.kind, table.lines):
        return False
    captioned = [line for line in _CAPTIONS if table.captions.get(line)]
    alien = sum(not _CAPTIONS[line].search(words(table.captions[line])) for line in captioned)
    # A caption that every row has says nothing.
    is_worded = len(table.lines) == 1 or len(set(table.captions.values())) > 1
    signs = (bool(table.strays), is_worded and 2 * alien > len(captioned), _overruns_its_totals(table))
    return has_other_codes(table) or (is_worded and alien == len(captioned) > 1) or sum(signs) > 1


def _overruns_its_totals(table: Table) -> bool:
    """By the largest figure of each row, so that the columns need not be known."""
    sizes = {line: max(map(_size, row.values()), default=Decimal(0)) for line, row in table.rows}
    found = find_mismatches(Form.FULL, {line: size for line, size in sizes.items() if size}, complete=False)
    return any(each.kind == "exceeded" and each.computed > 2 * each.stated for each in found)


def _size(cell: object) -> Decimal:
    digits = re.fullmatch(r"\(?(\d{1,15})(?:[.,]\d+)?\)?", str(cell).replace(" ", ""))
    return Decimal(digits[1] if digits else 0)
