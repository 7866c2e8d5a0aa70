import gzip
import json
import sys
from itertools import islice

import pytest

from bot.cli.main import main

TABLE = "id,form,kved,1300,1495,1600,2000,2050,overdue_days\n7,small,47.11,1500.5,400,600,5200,4300,\n"


@pytest.fixture
def batch(tmp_path, monkeypatch, capsys):
    def run(content, *options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        monkeypatch.setattr(sys, "argv", ["kredytomir", "batch", str(path), *options])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        return ended.value.code, [json.loads(line) for line in out.splitlines()], err

    return run


def first_500(shared, expectations):
    with gzip.open(shared / "population/companies-2022.csv.gz") as table:
        header, *rows = islice(table, 501)
    expected = [json.loads(line) for line in (shared / "population" / expectations).read_text().splitlines()]
    return header, list(zip(rows, expected, strict=True))


@pytest.mark.parametrize(
    ("expectations", "editions_named"),
    [("expected-2026.jsonl", [None]), ("expected.jsonl", ["2016", "2021"])],
)
def test_500_real_statements_match_a_separate_implementation(batch, shared, expectations, editions_named):
    header, cases = first_500(shared, expectations)
    checked = 0
    for edition in editions_named:
        own = [(row, wanted) for row, wanted in cases if edition in (None, wanted["edition"])]
        _, results, _ = batch(
            header + b"".join(row for row, _ in own), *(["--edition", edition] if edition else [])
        )
        for result, (_, wanted) in zip(results, own, strict=True):
            assert all(result[key] == wanted[key] for key in ("id", "edition", "class", "pd")), wanted["id"]
            assert result["concerns"] == wanted.get("concerns", result["concerns"]), wanted["id"]
            assert (result["small_loan"] is None) == bool(edition)
            assert result["z"] == pytest.approx(wanted["z"], abs=1e-6)
            checked += 1
    assert checked == 500


@pytest.mark.parametrize(
    "saved",
    [
        gzip.compress(TABLE.encode()),
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.replace("1300", "1 300.0"),
        TABLE.replace("\n", "\r\n\r\n"),
        ("Звіт\n" + TABLE.replace(",", ";").replace("1500.5", "1 500,5").upper()).encode("cp1251"),
    ],
)
def test_tables_as_spreadsheets_save_them(batch, saved):
    assert batch(saved) == batch(TABLE)
    assert batch(saved)[1][0]["section"] == "G"


def test_a_bad_row_names_its_fault_and_the_rest_go_on(batch):
    rows = [
        "1,huge,47,1,1,1,1,1,",
        "2,small,04,1,1,1,1,1,",
        "3,small,47,nan,1,1,1,1,",
        "4,small,47,1e99,1,1,1,1,",
    ]
    rows += ["5,small,47,1", "6,small,47,1,1,1,1,1,-5", "8,small,47,1,1,1,1,1,95"]
    code, results, _ = batch(TABLE + "\n".join(rows))
    causes = ["form", "kved", "1300", "1300", "cells", "overdue_days"]
    assert all(cause in result["error"] for cause, result in zip(causes, results[1:-1], strict=True))
    assert (code, results[-1]["class"], results[-1]["pd"]) == (0, 10, [1, 1])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("id,form,1300\n", [], "kved"),
        (TABLE.replace("1495", "1459"), [], "1459"),
        (TABLE.replace("1495", "R1495G4"), [], "r1495g4"),
        (b"\x89PNG\x00\xff", [], "CSV"),
        (gzip.compress(TABLE.encode())[:40], [], "damaged"),
        (TABLE, ["--edition", "1999"], "no edition 1999"),
        (TABLE, ["--with", "magic"], "magic"),
        (TABLE, ["--on", "31.01.2027"], "--on: '31.01.2027' is not a date"),
        (TABLE, ["--on", "2027-02-30"], "not a date"),
        (TABLE, ["--on", ""], "not a date"),
        (TABLE.replace("2050,overdue_days", "year_2000,year_2005"), [], "year_2005"),
    ],
)
def test_unusable_input_exits_2_with_one_line(batch, content, options, cause):
    code, _, error = batch(content, *options)
    assert (code, error.count("\n")) == (2, 1)
    assert cause in error


def test_extras_come_only_when_asked_for(batch):
    plain, full = batch(TABLE)[1][0], batch(TABLE, "--with", "plans,opinions")[1][0]
    assert full.keys() - plain.keys() >= {
        "percentile",
        "plans",
        "headroom",
        "class_2018",
        "express",
        "staged",
    }


# A caterer in class 1 by its figures.
SOUND = {
    "id": 1,
    "form": "small",
    "kved": "10.85",
    1165: 100,
    1195: 100,
    1300: 100,
    1495: 100,
    2000: 900,
    2290: 90,
}


def table(columns):
    row = SOUND | columns
    return f"{','.join(map(str, row))}\n{','.join(map(str, row.values()))}\n"


def warned(result):
    return {each["code"]: each.get("class") for each in result["warnings"]}


@pytest.mark.parametrize(
    ("cell", "borrower_class", "warning"), [("1", 5, None), ("TRUE", 5, None), ("0.0", 1, None), ("", 1, 5)]
)
def test_a_fact_is_true_false_or_unknown(batch, cell, borrower_class, warning):
    _, [result], _ = batch(table({"first_year": cell}))
    assert (result["model_class"], result["class"]) == (1, borrower_class)
    assert warned(result).get("first_year") == warning


def test_a_fact_that_is_neither_is_its_rows_error(batch):
    assert (
        batch(table({"negative_three_years": 3}))[1][0]["error"] == "negative_three_years: '3' is not 1 or 0"
    )


@pytest.mark.parametrize(
    ("options", "borrower_class", "later"),
    [([], 1, 4), (["--on", "2027-01-31"], 1, 4), (["--on", "2027-02-01"], 4, None)],
)
def test_the_day_decides_whether_the_register_counts(batch, options, borrower_class, later):
    _, [result], _ = batch(table({"register_class": 10}), *options)
    assert (result["class"], warned(result).get("register_suspended")) == (borrower_class, later)


def test_a_repealed_edition_keeps_its_own_corrections(batch):
    _, [result], _ = batch(table({"register_class": 9, "first_year": 1}), "--edition", "2016")
    assert [each["code"] for each in result["corrections"]] == ["register"]
    assert result["class"] == result["model_class"] + 2


def test_an_interim_row_rolls_if_any_of_last_year_is_filled(batch):
    interim = {"months": 6, "prev_2000": 300, "prev_2290": 200}
    rolled, scaled = (batch(table(interim | {"year_2000": cell}))[1][0] for cell in (400, ""))
    values = [{each["id"]: each["value"] for each in result["indicators"]} for result in (rolled, scaled)]
    # An empty year_2290 is zero: 90 + 0 - 200, against 90 × 2.
    assert [each["MK7"] for each in values] == [-110, 180]
    assert ["interim" in warned(result) for result in (rolled, scaled)] == [False, True]


def test_a_column_named_for_a_year_is_still_the_users_own(batch):
    assert batch(table({"year_2025": "yes"})) == batch(table({}))


def test_a_ratio_that_is_not_counted_gives_its_reason(batch):
    _, [result], _ = batch(table({"kved": "68.20"}))
    reasons = {each["id"]: each.get("not_counted") for each in result["indicators"]}
    assert reasons == {"MK3": "no loans, or cash covers them", "MK8": None, "MK10": None, "MK18": None}


def assert_checks_agree(results, wanted):
    for result, own in zip(results, wanted, strict=True):
        floats = {
            key: pytest.approx(own["loan_check"][key])
            for key in ("payment", "cover")
            if key in own["loan_check"]
        }
        assert (result["class"], result["loan_check"]) == (own["class"], own["loan_check"] | floats), result[
            "id"
        ]


def test_500_loan_checks_match_a_separate_implementation(batch, shared):
    header, cases = first_500(shared, "expected-2026.jsonl")
    rows = [(header, cases[0][1]["columns"]), *((row, own["columns"].values()) for row, own in cases)]
    content = "".join(f"{row.decode().strip()},{','.join(map(str, added))}\n" for row, added in rows)
    assert_checks_agree(batch(content, "--with", "loan")[1], [own for _, own in cases])


def test_100_sole_proprietors_match_a_separate_implementation(batch, shared):
    wanted = [
        json.loads(line) for line in (shared / "population/expected-sole.jsonl").read_text().splitlines()
    ]
    rows = [wanted[0]["columns"], *(own["columns"].values() for own in wanted)]
    results = batch("\n".join(",".join(map(str, row)) for row in rows), "--with", "plans,opinions,loan")[1]
    assert_checks_agree(results, wanted)
    assert [each["small_loan"] for each in results] == [own["small_loan"] for own in wanted]
    assert all("z" not in each and each["classes"] == 5 for each in results)


@pytest.mark.parametrize("form", ["small", "sole"])
@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("loan", "0", "above zero"),
        ("loan", "-5", "above zero"),
        ("loan", "much", "not a number"),
        ("loan_months", "0", "above zero"),
        ("loan_months", "361", "30 years"),
        ("loan_months", "1.5", "whole number"),
        ("loan_rate", "-1", "above zero"),
        ("loan_rate", "1e9", "1,000%"),
        ("loan_rate", "nan", "must be a number"),
        ("loan_purpose", "yacht", "'yacht'"),
        ("payments", "-1", ""),
    ],
)
def test_a_bad_term_is_the_rows_error(batch, form, column, cell, cause):
    code, [result], _ = batch(table({"form": form, "income": 30, "loan": 10, column: cell}), "--with", "loan")
    assert (code, result["error"].split(":")[0]) == (0, column)
    assert cause in result["error"]


def test_the_loans_columns_are_left_alone_unless_it_is_checked(batch):
    assert batch(table({"loan": 0, "loan_purpose": "yacht", "payments": "many"})) == batch(table({}))
    assert batch(table({}), "--with", "loan")[1][0]["loan_check"] is None
    written = table({"loan": 10, "loan_months": "36.0", "loan_rate": "16.5%", "loan_purpose": "Credit line"})
    assert batch(written, "--with", "loan")[1][0]["loan_check"]["payment"] == 0.1375
    assert "implausibly large" in batch(table({"loan": "1e13"}), "--with", "loan")[1][0]["error"]


def test_firms_and_sole_proprietors_share_a_table(batch):
    rows = [
        "1,sole,62.01,,30,20,",
        "2,small,62.01,100,,,",
        "3,sole,62.01,,,,",
        "4,sole,62.01,,0,,",
        "5,sole,62,,9,,9",
    ]
    _, results, _ = batch("\n".join(["id,form,kved,1300,income,payments,register_class", *rows]))
    assert (results[0]["class"], results[0]["pd"], results[0]["held_by"]) == (3, [0.41, 0.76], ["payments"])
    assert results[0]["next_class"] == {"less_payments": 2, "more_income": 3.334}
    assert ("z" in results[1], results[3]["class"]) == (True, 5)
    assert [results[place]["error"].split(":")[0] for place in (2, 4)] == ["income", "register_class"]
    assert "line codes" in batch("id,form,kved,income\n1,small,62.01,5")[1][0]["error"]


LONG_DEBTS = "id,form,kved,1300,1595,2000,2050,2350,long_loans,present_rate\n"


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("-1,", "long_loans: '-1': Long loans cannot be negative"),
        ("5001,", "long_loans: '5001': That is more than"),
        (",high", "present_rate: 'high'"),
        (",-2", "present_rate: '-2'"),
    ],
)
def test_bad_present_loans_are_the_rows_error_and_good_ones_need_no_loan(batch, cells, cause):
    row = "small,10.71,9000,5000,6000,5100,600"
    bad, said, cheap = batch(f"{LONG_DEBTS}1,{row},{cells}\n2,{row},5000,\n3,{row},5000,9%\n")[1]
    assert cause in bad["error"]
    warned = [any(each["code"] == "interest_uncovered" for each in own["warnings"]) for own in (said, cheap)]
    assert warned == [True, False]
    assert "loan_check" not in said
