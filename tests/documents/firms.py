import datetime as dt

from scoring.reg351 import Standing, load_editions
from scoring.report import build_report
from scoring.statement import LINES, Form, Statement

HOSTILE = '<b>&"*#$[' + "Щ" * 300
_SHOP = {
    1010: 600, 1095: 600, 1100: 900, 1155: 300, 1165: 100, 1195: 1300, 1300: 1900, 1400: 600, 1495: 600,
    1600: 700, 1615: 600, 1695: 1300, 1900: 1900, 2000: 5217, 2280: 5217, 2050: 4317, 2165: 700, 2285: 5017,
    2290: 200, 2350: 200,
}  # fmt: skip


def _report(lines, form="micro", kved="47.11", **standing):
    statement = Statement(form=form, kved=kved, lines=lines, previous=lines, year=2025)
    return build_report(statement, Standing(**standing), load_editions(), on=dt.date(2026, 12, 18))


FIRMS = {
    "shop": _report(_SHOP),
    "best": _report(_SHOP | {1600: 0, 1615: 1300, 2165: 0, 2285: 4317, 2290: 900, 2350: 900}),
    "worst": _report(_SHOP | {1495: -9000, 1595: 9600}, overdue_days=100),
    "idle": _report({1165: 10, 1195: 10, 1300: 10, 1400: 10, 1495: 10, 1900: 10}, kved="68.20"),
    # Six ratios, wide figures and a warning for every total: the longest a report gets.
    "longest": _report({line: 1234567 + line for line in LINES[Form.FULL]}, "full", "10.92"),
}
