"""`import`, `score --code` and `peers` from the shell."""

import asyncio
import json
import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from importlib.metadata import version
from pathlib import Path

import pytest

from bot.storage import open_database
from scoring.statement import Form
from tests.open_data.layouts import LAYOUTS
from tests.open_data.test_dumps import SMALL
from tests.readers.samples import CODE, FIXTURES, filing
from tests.storage.release import RELEASES
from tests.support.dumps import changed, field, flat, nested, publish
from tests.support.pgbouncer import running_pgbouncer


@pytest.fixture
def published(tmp_path):
    async def store(*contents):
        async with open_database(f"sqlite:///{tmp_path / 'bot.sqlite3'}") as database:
            await publish(database, *contents)

    return lambda *contents: asyncio.run(store(*contents))


def test_every_layout_imports_and_a_code_gives_what_the_files_give(shell, url, real):
    # Each layout has companies of its own, so that none can hide behind another.
    def recoded(place):
        return [changed(xml, code=f"{place + 10}{field(xml, 'TIN')[2:]}") for xml in real.values()]

    dumps = [layout(recoded(place)) for place, layout in enumerate(LAYOUTS.values())]
    code, out, _ = shell("import", *dumps, into=url)
    assert code == 0
    assert f"Taken: {6 * len(dumps)}\n" in out
    assert f"another form than 1, 2, 1-м or 1-мс: {len(dumps)}\n" in out
    for names in ("rental-small", "meals-micro", "telecom-form1 telecom-form2", "feed-form1 feed-form2"):
        files = [real[name] for name in names.split()]
        expected = json.loads(shell("score", *files, "--json", "--loan", "500")[1])
        for place in range(len(dumps))[len(names) % 4 :: 4]:
            own = f"{place + 10}{expected['id'][2:]}"
            _, out, errors = shell("score", "--code", own, "--json", "--loan", "500", into=url)
            assert json.loads(out) == expected | {"id": own}
            assert "data.gov.ua" in errors


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (SMALL, "not a ZIP"),
        (b"<!DOCTYPE html><title>Just a moment...</title>", "a web page"),
        (flat([SMALL])[:-40], "cut short"),
        ((FIXTURES / "micro.xlsx").read_bytes(), "no company's financial statement is in this ZIP"),
    ],
)
def test_a_file_that_is_no_dump_is_named_with_the_cause(shell, content, cause):
    code, out, errors = shell("import", content)
    assert (code, out, errors.count("\n")) == (2, "", 1)
    assert cause in errors


def test_a_missing_file_stops_the_import_before_it_begins(shell, tmp_path):
    code, _, errors = shell("import", flat([SMALL]), "absent.zip")
    assert (code, errors) == (2, "kredytomir: absent.zip: No such file or directory\n")
    assert not (tmp_path / "bot.sqlite3").exists()


def test_schemas_and_other_forms_beside_a_dump_are_no_error(shell, tmp_path):
    (tmp_path / "opis_2025.zip").write_bytes(flat([changed(SMALL, code="00000017")]))
    code, out, _ = shell("import", "opis_2025.zip", flat([changed(SMALL, C_DOC_SUB="003")]), flat([SMALL]))
    assert (code, out.splitlines()[0]) == (0, "Taken: 1")


def _stored(file):
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(file)) as connection:
        return connection.execute("SELECT count(*) FROM filings").fetchone()[0]
    return 0


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_killed_import_leaves_no_process_and_is_simply_run_again(shell, tmp_path):
    firms, file = 9000, tmp_path / "bot.sqlite3"
    members = [(f"{n}.xml", SMALL.replace(CODE.encode(), b"%08d" % n)) for n in range(1, firms + 1)]
    (dump := tmp_path / "dump.zip").write_bytes(flat([("inner.zip", flat(members))]))
    command = [sys.executable, "-m", "bot", "import", dump]
    settings = os.environ | {"DATABASE_URL": f"sqlite:///{file}"}
    with subprocess.Popen(
        command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (file.exists() and _stored(file)):
            time.sleep(0.005)
        assert Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
        process.kill()
        # The workers hold the pipe too, so it ends only when they have.
        process.communicate(timeout=60)
    assert 0 < (before := _stored(file)) < firms
    out = shell("import", dump)[1]
    assert f"Taken: {firms - before:,}\nAlready imported: {before:,}\n" in out
    assert _stored(file) == firms


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("14360570", "немає"),
        ("14360571", "контрольна цифра"),
        ("3012345678", "особистий податковий номер"),
        ("143605700", "вісім цифр"),
        ("ТОВ", "вісім цифр"),
        ("00000017", "форма 2"),
    ],
)
def test_a_code_that_gives_no_result_is_refused_with_its_cause(shell, published, code, cause):
    published(filing(Form.FULL, "1", code="00000017").encode())
    exit_code, out, errors = shell("score", "--code", code)
    assert (exit_code, out) == (2, "")
    assert cause in errors


def test_with_nothing_imported_the_shell_says_so_and_makes_no_database(shell, tmp_path):
    assert "kredytomir import" in shell("score", "--code", CODE)[2]
    assert "--code" in shell("score")[2]
    assert not (tmp_path / "bot.sqlite3").exists()


def test_a_look_up_does_not_migrate_an_earlier_releases_database(shell, tmp_path):
    (file := tmp_path / "bot.sqlite3").write_bytes(before := (RELEASES / "0.3.0.db").read_bytes())
    assert "kredytomir import" in shell("score", "--code", CODE)[2]
    assert file.read_bytes() == before


def test_the_version_is_printed(shell):
    assert shell("--version")[:2] == (0, f"kredytomir {version('kredytomir')}\n")


def test_beside_files_a_code_supplies_last_year_or_the_other_form(shell, published):
    form_1, form_2 = (filing(Form.FULL, digits, code="00000017").encode() for digits in "12")
    interim = changed(filing(Form.SMALL, year=2026).encode(), PERIOD_MONTH=6, PERIOD_TYPE=3)
    published(SMALL, form_1)
    for code, sent, rest in ((CODE, interim, SMALL), ("00000017", form_2, form_1)):
        _, out, errors = shell("score", sent, "--code", code, "--json")
        assert out == shell("score", sent, rest, "--json")[1]
        assert "Для частини цифр" in errors
    assert "іншому підприємству" in shell("score", form_2, "--code", CODE)[2]


def test_peers_are_of_the_latest_whole_year_which_is_named(shell, published, tmp_path, monkeypatch):
    def firms(year, count):
        xml = filing(Form.SMALL, year=year).encode()
        return [changed(xml, code=f"{n:08}", B2050_3=9000 + 20 * n) for n in range(1, count + 1)]

    monkeypatch.setattr("bot.cli.peers._COMPANIES_AT_ONCE", 64)
    published(*firms(2024, 210), *firms(2025, 3), filing(Form.FULL, "1", code="00000999", year=2024).encode())
    (folder := tmp_path / "editions").mkdir()
    monkeypatch.setenv("EDITIONS_DIR", str(folder))
    code, out, errors = shell("peers")
    assert (code, errors) == (0, "rows skipped: 1, such as: only one form was filed\n")
    assert "for 2024" in out
    assert {group["firms"] for group in json.loads((folder / "peers/2026.json").read_text())["groups"]} == {
        210
    }
    assert "(дані 2024 року)" in shell("score", "--code", "00000100")[1]
    assert "2024, 2025" in shell("peers", "--year", "2023")[2]
    assert "200 companies" in shell("peers", "--year", "2025")[2]


def test_open_data_goes_in_and_out_through_a_pooler(shell, postgres):
    firms = [changed(SMALL, code=f"{n:08}", B2050_3=9000 + 20 * n) for n in range(1, 211)]
    pooling = {"pool_mode": "transaction", "min_pool_size": 3, "server_round_robin": 1}
    with running_pgbouncer(postgres.new_database(), **pooling) as url:
        assert "Taken: 210\n" in shell("import", flat(firms[:100]), flat(firms[100:]), into=url)[1]
        assert json.loads(shell("score", "--code", "00000100", "--json", into=url)[1])["id"] == "00000100"
        assert "for 2025" in shell("peers", "--output", "tables", into=url)[1]


def test_a_backup_leaves_the_open_data_out(shell, published, tmp_path):
    published(SMALL)
    assert shell("backup", "copy.db")[0] == 0
    assert (_stored(tmp_path / "bot.sqlite3"), _stored(tmp_path / "copy.db")) == (1, 0)


def test_a_terminal_gets_a_progress_bar(shell, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "100%" in shell("import", nested([SMALL]))[2]
