import json

import pytest

from scoring.statement import Form
from tests.readers.samples import filing
from tests.readers.test_declarations import ANNEX
from tests.support.declarations import as_xml, cells

YEAR = as_xml(cells())


def test_a_declaration_with_costs_and_a_loan(score):
    code, out, err = score([ANNEX, YEAR], "--costs", "30", "--loan", "100", "--loan-payments", "29", "--json")
    result = json.loads(out)
    assert (code, err) == (0, "")
    assert (result["form"], result["section"], result["takings"], result["income"]) == (
        "sole",
        "J",
        90,
        52.84,
    )
    # 29 is 55% of the net income, and 38.26 is 72%.
    assert (result["class"], result["loan_check"]["class_after"]) == (2, 4)
    assert result["loan_check"]["payment"] == pytest.approx(9.26, abs=0.01)


def test_as_text_with_what_the_owner_should_know(score):
    _, out, err = score([as_xml(cells(3, 9, 2026))], "--costs", "0", "--months", "5", "--kved", "47.11")
    assert all(
        part in out.replace("\xa0", " ") for part in ("Клас 1 з 5", "162 000 грн", "47.11", "не перевірено")
    )
    assert "ЄСВ" in err
    assert "орієнтовна" in err


@pytest.mark.parametrize(
    ("files", "options", "named"),
    [
        ([YEAR], "", "--costs"),
        ([YEAR], "--costs -1", "--costs"),
        ([YEAR], "--costs багато", "--costs"),
        ([], "--costs 1", "файл"),
        ([filing(Form.SMALL).encode()], "--costs 1", "звітність підприємства"),
        ([YEAR], "--costs 1 --form small", "--form"),
        ([YEAR], "--costs 1 --edition 2016", "2016"),
        ([ANNEX], "--costs 1", "додаток"),
        ([as_xml(cells(), PERIOD_TYPE=7)], "--costs 1", "період"),
        ([as_xml(cells(months=6))], "--costs 1 --months 7", "--months"),
        ([as_xml(cells(T1RXXXXG1S=None))], "--costs 1", "--kved"),
        ([as_xml(cells(R023G3="x1"))], "--costs 1", "рядку 23"),
    ],
)
def test_what_cannot_be_used_is_named(score, files, options, named):
    code, out, err = score(files, *options.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert named in err
