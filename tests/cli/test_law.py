import datetime as dt
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli.main import app
from bot.runtime.ageing import warn_of_aged_law
from scoring.law import texts_in_use


def law(*arguments):
    return CliRunner().invoke(app, ["law", *arguments], catch_exceptions=False).output.split("\n\n")


def dated(node):
    if isinstance(node, dict):
        yield from [(node.get("source", ""), node["text_of"])] if "text_of" in node else []
        node = list(node.values())
    for inner in node if isinstance(node, list) else ():
        yield from dated(inner)


def test_every_dated_text_in_the_data_is_listed(editions):
    listed = texts_in_use(editions)
    files = [path for path in (Path(__file__).parents[2] / "scoring").rglob("*.toml") if path.stem != "2016"]
    found = [each for path in files for each in dated(tomllib.loads(path.read_text("utf-8")))]
    assert len(found) > 10
    assert [
        own for own in found if not any(own[0] in each.source and own[1] == each.text_of for each in listed)
    ] == []


@pytest.mark.parametrize("language", ["uk", "en"])
def test_changes_ahead_are_in_order_and_leave_the_list_as_they_pass(language):
    def days(on):
        rows = law("--on", on, "--language", language)[-2].splitlines()[1:]
        return [dt.date.fromisoformat(row.split()[0]) for row in rows]

    assert days("2026-12-20") == sorted(days("2026-12-20"))
    assert dt.date(2027, 1, 31) in days("2027-01-31")
    assert days("2027-02-01")[0] == dt.date(2027, 4, 21)


def test_the_new_forms_are_a_change_ahead_with_their_source():
    [row] = [row for row in law("--on", "2026-12-20")[-2].splitlines() if "forms" in row]
    assert row.strip().startswith("2027-01-01  first day")
    assert all(part in row for part in ("1-м and 2-м gain lines 1405 1500 1520 1525 2130", "order No. 483"))
    assert "483" not in law("--on", "2027-01-02")[-2]


def test_what_has_aged_is_set_apart():
    assert not any(block.startswith("To be checked") for block in law("--on", "2026-12-31"))
    [aged] = [block for block in law("--on", "2027-04-21") if block.startswith("To be checked")]
    assert all(part in aged for part in ("minimum wage", "euro rate", "guarantee"))
    assert "5-7-9" not in aged


@pytest.mark.parametrize(
    ("day", "subjects"),
    [
        ("2026-12-31", []),
        ("2027-04-20", ["wage", "euro"]),
        ("2027-04-27", ["wage", "euro", "guarantee", "cheap_loans"]),
    ],
)
def test_the_log_names_what_has_aged(editions, set_today, caplog, day, subjects):
    set_today(day)
    warn_of_aged_law(editions)
    assert [each.fields["subject"] for each in caplog.records if each.levelname == "WARNING"] == subjects
