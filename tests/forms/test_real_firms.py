"""Real firms, moved to the blank of 2027, keep their results by every way in."""

import csv
import io
import json
from decimal import Decimal

import pytest

from bot.cli.output import report_json
from bot.cli.rows import read_rows
from bot.i18n import translator
from bot.topics.statement.draft import Draft
from scoring.loan import Purpose, Terms, loan_json
from scoring.loan.figures import missing_lines
from scoring.open_data import Record
from scoring.open_data.dump import read_members
from scoring.reg351 import Standing, assess, clock
from scoring.report import build_report
from scoring.statement import Form, find_mismatches
from tests.forms.firms import NEW, OLD, filing, moved

TERMS = Terms(purpose=Purpose.INVESTMENT, months=36)


@pytest.fixture(autouse=True)
def in_february(set_today):
    set_today("2027-02-15")


@pytest.fixture(scope="module")
def firms(population, editions):
    """Those that the change touches: by their overheads, long debts or other fixed assets."""

    def some(count, form, line, wanted=lambda _: True):
        own = (each for each in population if each.form is form and each.lines.get(line, 0) > 0)
        sound = (each for each in own if each.lines.get(2000) and not find_mismatches(form, each.lines))
        return list(filter(wanted, sound))[:count]

    chosen = [
        *some(10, Form.SMALL, 2180, lambda each: 2180 in editions.model_for(each.form, each.section).lines),
        *some(5, Form.SMALL, 1595),
        *some(3, Form.MICRO, 1595),
        *some(2, Form.MICRO, 1090),
    ]
    assert len(chosen) == 20
    return [(old, moved(old.form, old.lines), moved(old.form, old.previous)) for old in chosen]


def results(statement, editions):
    report = build_report(statement, Standing(), editions, loan=Decimal(300), terms=TERMS)
    earlier = report.earlier and report.earlier.z
    return report_json(report, translator("en")), loan_json(report.loan_check), earlier


def in_batch(*rows):
    table = io.StringIO()
    writer = csv.DictWriter(table, dict.fromkeys(name for row in rows for name in row))
    writer.writeheader()
    writer.writerows(rows)
    return list(read_rows(io.BufferedReader(io.BytesIO(table.getvalue().encode()))))


def imported(*filings):
    return Record(read_members([("a.xml", each) for each in filings], clock.today()))


def test_through_batch_and_the_import(firms, editions):
    for old, lines, previous in firms:
        earlier = {f"prev_{line}": amount for line, amount in previous.items()}
        [row] = in_batch({"id": 1, "form": old.form, "kved": old.kved} | lines | earlier)
        assert results(row.company.statement, editions) == results(old, editions)
        [published] = imported(filing(old.form, lines, previous, FIRM_KVED=old.kved)).statements(old.kved)
        assert results(published, editions) == results(old.changed(year=2026), editions)


def test_by_typing(firms, editions):
    def typed(old, figures, year):
        draft = Draft(form=old.form, kved=old.kved, months=12, year=year)
        while cell := draft.first_unanswered(draft.cells(editions)):
            draft.answer(cell, figures.get(cell.line, Decimal(0)))
        statement = draft.statement()
        later = {line: figures.get(line, 0) for line in missing_lines(statement)}
        return results(statement.changed(lines=statement.lines | later, year=None), editions)

    for old, lines, _ in firms:
        before, after = typed(old, old.lines, 2025), typed(old, lines, 2026)
        assert after == before
        assert after[0]["z"] == float(assess(old, editions.model_for(old.form, old.section)).z)


def test_the_offers_rows_keep_their_class(shared, editions, set_today):
    set_today("2026-12-20")
    cases = map(json.loads, (shared / "population/expected-offers.jsonl").read_text().splitlines())
    cases = [each for each in cases if each["columns"]["form"] in ("small", "micro")]
    assert sum("2130" in each["columns"] for each in cases) > 30
    for row, case in zip(in_batch(*(each["columns"] for each in cases)), cases, strict=True):
        statement, standing = row.company
        found = assess(statement, editions.model_for(statement.form, statement.section), standing)
        assert (found.borrower_class, statement.strays) == (case["class"], ()), row.id


def test_the_import_keeps_the_new_box_and_a_line_that_no_form_has():
    dossier = imported(filing(Form.SMALL, NEW | {2135: 9, 2136: 0}, {}, FIRM_NACE="47.81")).latest()
    statement = dossier.statement(Form.SMALL, dossier.heading.kved)
    assert (statement.kved, statement.nace, statement.strays) == ("47.81", True, (2135,))


def test_an_old_year_beside_a_new_quarter(editions, set_today):
    set_today("2027-05-15")

    def quarter(lines):
        column = {line: Decimal(amount) / (5 if line >= 2000 else 1) for line, amount in lines.items()}
        before = {line: amount * Decimal("0.9") for line, amount in column.items()}
        return filing(Form.SMALL, column, before, year=2027, months=3)

    year = filing(Form.SMALL, OLD, {})
    old, new = (imported(year, quarter(lines)).statements("46.90")[-1] for lines in (OLD, NEW))
    assert new.on_annual_basis()[2180] / new.annual_scale == 1300 + 6500 - 1170
    assert results(new, editions)[0] == results(old, editions)[0]


def test_batch_names_a_filled_line_that_the_form_lacks(editions):
    head = {"id": 1, "form": "small", "kved": "46.90"}
    rows = in_batch(head | NEW | {2150: 5, "prev_1510": 1, 2250: 0, 3195: 7}, head | NEW | {"form": "micro"})
    assert [row.company.statement.strays for row in rows] == [(1510, 2150), (1125, 1405, 2130, 2180, 2270)]
    warning = results(rows[0].company.statement, editions)[0]["warnings"][0]
    assert (warning["code"], "1510, 2150" in warning["text"]) == ("unknown_lines", True)


def test_batch_takes_the_new_classifier_where_kved_is_empty():
    head = {"id": 1, "form": "small"} | OLD
    rows = in_batch(
        *(head | {"kved": kved, "nace": nace} for kved, nace in (("45.11", "47.81"), ("", "47.81")))
    )
    assert [(row.company.statement.kved, row.company.statement.nace) for row in rows] == [
        ("45.11", False),
        ("47.81", True),
    ]
    assert in_batch(head | {"kved": "", "nace": "x"})[0].error.startswith("kved: ")


def test_batch_names_a_new_line_that_is_no_number():
    [row] = in_batch({"id": 1, "form": "small", "kved": "46.90"} | NEW | {2130: "н/д"})
    assert row.error == "2130: 'н/д' is not a number"
