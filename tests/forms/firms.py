"""A made-up trader, and any old statement as it would stand on the blank of 2027."""

import datetime as dt
from decimal import Decimal

from scoring.statement import Form, Statement

NEW_BLANK = dt.date(2027, 1, 1)
OLD = {
    1010: 5000, 1011: 7000, 1012: 2000, 1095: 5000, 1100: 3000, 1125: 2500, 1165: 500, 1195: 6000,
    1300: 11000, 1400: 1000, 1410: 1000, 1420: 2000, 1495: 4000, 1595: 2000, 1600: 2000, 1615: 3000,
    1695: 5000, 1900: 11000, 2000: 40000, 2280: 40000, 2050: 32000, 2180: 6500, 2270: 300, 2285: 38800,
    2290: 1200, 2300: 200, 2350: 1000,
}  # fmt: skip
NEW = OLD | {1405: 1000, 1410: 0, 1500: 1500, 1525: 500, 2130: 4500, 2180: 2000}
# An old line -> the shares of it that go to new ones.
_SHARES = {
    Form.SMALL: {2180: {2130: "0.9"}, 1410: {1405: "0.5"}},
    Form.MICRO: {1090: {1000: "0.2", 1005: "0.3", 1020: "0.1"}},
}


def trader(lines=NEW, **fields):
    blank = NEW_BLANK if 2130 in lines else None
    return Statement(**{"form": Form.SMALL, "kved": "46.90", "blank": blank, "lines": lines} | fields)


def moved(form, column):
    new = dict(column) | ({1500: column[1595]} if column.get(1595) else {})
    for old, shares in _SHARES[form].items():
        for line, share in shares.items() if column.get(old) else ():
            new[line] = round(column[old] * Decimal(share), 1)
            new[old] -= new[line]
    return new


def filing(form, lines, previous, *, code="12345678", year=2026, months=12, **boxes):
    """As the statistics service's XML. The tags of 2027 are a guess: they keep their pattern."""
    head = {"TIN": code, "C_DOC": "S01", "C_DOC_SUB": 100 if form is Form.SMALL else 110, "C_DOC_VER": 15}
    head |= {"PERIOD_MONTH": months, "PERIOD_TYPE": {3: 2, 12: 5}[months], "PERIOD_YEAR": year}
    body = {"FIRM_EDRPOU": code, "FIRM_NAME": "ТОВ ПРИКЛАД", **boxes}
    for column, balance, income in ((lines, 4, 3), (previous, 3, 4)):
        body |= {f"A{n}_{balance}" if n < 2000 else f"B{n}_{income}": own for n, own in column.items()}
    head, body = ("".join(f"<{tag}>{text}</{tag}>" for tag, text in own.items()) for own in (head, body))
    return f"<DECLAR><DECLARHEAD>{head}</DECLARHEAD><DECLARBODY>{body}</DECLARBODY></DECLAR>".encode()
