import json

import pytest

from scoring.statement import Form
from tests.chat.test_law import interim
from tests.readers.samples import filing


@pytest.mark.parametrize(
    ("names", "number", "pd", "weakest"),
    [
        ("rental-small", 9, [0.34, 0.99], "MK3 MK10 MK18"),
        ("meals-micro", 2, [0.013, 0.03], "MK7 MK20"),
        ("telecom-form1 telecom-form2", 3, [0.029, 0.04], "K6 K20"),
        ("feed-form1 feed-form2 feed-form3", 2, [0.013, 0.03], "K8 K6 K7"),
    ],
)
def test_real_filings(score, shared, names, number, pd, weakest):
    files = [(shared / f"filings/xml/{name}.xml").read_bytes() for name in names.split()]
    result = json.loads(score(files, "--json")[1])
    assert (result["edition"], result["class"], result["pd"]) == ("2026", number, pd)
    assert [each["id"] for each in result["indicators"][:3] if each["lost"]] == weakest.split()


def test_last_years_file_beside_an_interim_one_gives_the_rolling_year(score):
    annual = filing(Form.SMALL).encode()
    assert "менш точна" in score([interim()])[1]
    rolled = score([annual, interim()])[1]
    assert "менш точна" not in rolled
    assert "за останні 12 місяців" in rolled
    code, _, error = score([filing(Form.MICRO).encode(), interim()])
    assert (code, "іншою формою" in error) == (2, True)


def test_a_repealed_edition_and_a_shifted_letter_are_pointed_out(score):
    _, text, remark = score([filing(Form.SMALL).encode()], "--edition", "2021", "--kved", "l")
    assert text.startswith("Це оцінка за редакцією 2021 року, яку вже скасовано")
    assert "«Нерухомість, оренда приміщень»" in remark


def test_a_day_that_is_no_date_exits_2(score):
    code, _, error = score([filing(Form.SMALL).encode()], "--on", "tomorrow")
    assert (code, error) == (2, "kredytomir: --on: 'tomorrow' is not a date; write it as 2027-01-31\n")


def test_a_loan_is_checked_on_our_terms_which_are_named(score):
    files = [filing(Form.SMALL).encode()]
    assert json.loads(score(files, "--json")[1])["loan_check"] is None
    check = json.loads(score(files, "--json", "--loan", "120")[1])["loan_check"]
    assert (round(check["payment"], 3), check["assumed"]["months"]) == (11.116, 12)
    text = score(files, "--loan", "120")[1]
    assert all(part in text for part in ("Строк не названо", "Мету не названо", "Державна гарантія"))
    options = ("--loan", "120", "--loan-months", "6", "--loan-rate", "10", "--loan-purpose", "credit_line")
    assert json.loads(score(files, "--json", *options)[1])["loan_check"]["payment"] == 1


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--loan", "0"),
        ("--loan-months", "-3"),
        ("--loan-months", "400"),
        ("--loan-rate", "0"),
        ("--loan-purpose", "x"),
    ],
)
def test_a_bad_term_exits_2_and_is_named(score, option, value):
    code, out, error = score([filing(Form.SMALL).encode()], "--loan", "5", option, value)
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert f"{option}: '{value}'" in error
