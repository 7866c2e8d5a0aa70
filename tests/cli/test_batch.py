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


def test_500_real_statements_match_a_separate_implementation(batch, shared):
    with gzip.open(shared / "population/companies-2022.csv.gz") as table:
        _, results, _ = batch(b"".join(islice(table, 501)))
    expected = [json.loads(line) for line in (shared / "population/expected.jsonl").read_text().splitlines()]
    assert len(results) == 500
    for result, wanted in zip(results, expected, strict=True):
        assert all(result[key] == wanted[key] for key in ("id", "edition", "class", "pd")), wanted["id"]
        assert result["z"] == pytest.approx(wanted["z"], abs=1e-6)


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
