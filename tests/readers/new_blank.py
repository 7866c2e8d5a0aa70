"""A firm moved to the blank of 2027, and written out in each way that a statement comes."""

from decimal import Decimal

from scoring.statement import Form
from scoring.statement.forms import NEWEST_BLANK, layout
from tests.forms import firms
from tests.readers.samples import CODE
from tests.support.sheets import workbook

_SUFFIX = {Form.SMALL: "м", Form.MICRO: "мс"}


def moved(firm, **facts):
    zeros = dict.fromkeys(layout(firm.form, NEWEST_BLANK).lines, Decimal(0))
    columns = {name: zeros | firms.moved(firm.form, getattr(firm, name)) for name in ("lines", "previous")}
    return firm.changed(**{"blank": NEWEST_BLANK, "year": 2026, "company_code": CODE} | columns | facts)


def _cells(firm, line):
    now, before = (own.get(line, 0) for own in (firm.lines, firm.previous))
    return (before, now) if line < 2000 else (now, before)


def as_filing(firm, **fields):
    head = {"TIN": firm.company_code, "C_DOC": "S01", "C_DOC_SUB": 100 if firm.form is Form.SMALL else 110}
    head |= {"PERIOD_MONTH": firm.months, "PERIOD_YEAR": firm.year}
    body = {"FIRM_EDRPOU": firm.company_code, "FIRM_KVED": firm.kved} | {
        f"{'AB'[line >= 2000]}{line}_{column}": amount
        for line in layout(firm.form, firm.blank).lines
        for column, amount in zip((3, 4), _cells(firm, line), strict=True)
        if amount
    }
    sections = (
        "".join(f"<{tag}>{value}</{tag}>" for tag, value in own.items()) for own in (head, body | fields)
    )
    text = '<?xml version="1.0"?><DECLAR><DECLARHEAD>{}</DECLARHEAD><DECLARBODY>{}</DECLARBODY></DECLAR>'
    return text.format(*sections).encode()


def as_rows(firm, *, titled=True, boxes=None):
    """`boxes` are the texts for KVED and for NACE."""
    kved, nace = boxes or (firm.kved, "")
    span = f"{firm.months} місяців {firm.year} р."
    rows = [["Підприємство ТОВ «Їжак»", "", "за ЄДРПОУ", firm.company_code]]
    rows += [["Вид економічної діяльності", "", "за КВЕД", kved], ["", "", "за NACE 2.1-UA", nace]]
    for number, title, heads in (
        (1, f"1. Баланс за {span}", ["На початок звітного року", "На кінець звітного періоду"]),
        (2, f"2. Звіт про фінансові результати за {span}", ["За звітний період", "За попередній період"]),
    ):
        rows += [[title, "", f"Форма № {number}-{_SUFFIX[firm.form]}" if titled else "", ""]]
        rows += [["Стаття", "Код рядка", *heads]]
        rows += [
            ["", str(line), *(f"{own:.1f}".replace(".", ",") if own else "-" for own in _cells(firm, line))]
            for line in layout(firm.form, firm.blank).lines
            if line // 1000 == number
        ]
    return rows


def as_workbook(firm, **options):
    return workbook(as_rows(firm, **options))
