"""Files that cannot be used, and the bounds on reading."""

import asyncio
import io
from functools import cache

import pytest
import typst
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.cli.score_files import read_statement
from bot.i18n import translator
from bot.settings import SetupError
from bot.wording.files import refusal_text
from scoring.readers import Dossier, Sandbox, Unreadable, limits
from scoring.readers.formats.detect import read_file
from scoring.statement import Form
from tests.readers import samples
from tests.readers.samples import FIXTURES, LOCKED, as_csv, blank_rows, figures, filing, zipped
from tests.readers.test_formats import assert_is_sample, filled, read


def nested(depth):
    return zipped(nested(depth - 1)) if depth else filing(Form.SMALL)


def zipped_with_password_flag():
    content = bytearray(zipped(filing(Form.SMALL)))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


REFUSED = {
    "empty_file": lambda: b"",
    "too_big": lambda: b"1" * (limits.MAX_FILE_BYTES + 1),
    "scan": lambda: typst.compile(b"#rect()", ignore_system_fonts=True),
    "too_many_pages": lambda: typst.compile(
        f"#for _ in range({limits.MAX_PAGES}) {{ pagebreak() }}".encode(), ignore_system_fonts=True
    ),
    "detached_signature": lambda: samples.signed(None),
    "encrypted": lambda: b"UA1_CRYPT\0\x02\0\0\0ab",
    "entities": lambda: '<!DOCTYPE d [<!ENTITY a "b">]><DECLAR>&a;</DECLAR>',
    "other_form": lambda: filing(Form.SMALL).replace("SUB>100", "SUB>040"),
    "exchange_xml": lambda: "<ZVIT/>",
    "bad_amount": lambda: filing(Form.SMALL).replace("196.4", "NaN"),
    "too_deep": lambda: nested(limits.MAX_NESTING + 1),
    "unpacks_too_big": lambda: zipped(bytes(limits.MAX_UNPACKED_BYTES + 1)),
    "too_many_cells": lambda: "1300;1\n" * limits.MAX_CELLS,
    "empty_archive": lambda: zipped("квитанція"),
    "no_lines": lambda: "a;b\n1;2\n",
    "only_last_year": lambda: "Код;На початок року;На кінець періоду\n1300;5;\n",
    "column_unclear": lambda: "Код;звітного року\n1300;5\n",
    "password": zipped_with_password_flag,
    "ragged_commas": lambda: "Код,На початок року,На кінець періоду\n1300,5,5,7\n1900,5,7\n",
    "other_company": lambda: zipped(filing(Form.FULL, "1"), filing(Form.FULL, "2", code="00000099")),
    "other_period": lambda: zipped(filing(Form.FULL, "1"), filing(Form.FULL, "2", year=2024)),
    "mixed_forms": lambda: zipped(filing(Form.SMALL), filing(Form.FULL, "2")),
    "two_versions": lambda: zipped(filing(Form.SMALL), filing(Form.SMALL).replace("196.4", "1.0")),
    "damaged": lambda: zipped(filing(Form.FULL, "1"), filing(Form.FULL, "2")[:-9]),
}


@pytest.mark.parametrize("code", REFUSED)
def test_the_cause_is_named(code):
    with pytest.raises(Unreadable) as refusal:
        read(REFUSED[code]())
    assert refusal.value.code == code
    assert refusal_text(refusal.value, translator("uk"))


@pytest.mark.parametrize("path", sorted(LOCKED.iterdir()), ids=lambda path: path.name)
def test_files_that_libreoffice_locked(path):
    with pytest.raises(Unreadable, match="password"):
        read(path.read_bytes())


@cache
def originals():
    xml, rows = filing(Form.MICRO).encode(), blank_rows(Form.MICRO)
    written = [xml, samples.signed(xml), samples.signed_in_chunks(xml), zipped(xml), as_csv(rows).encode()]
    return written + [path.read_bytes() for path in sorted(FIXTURES.glob("micro.*"))]


async def outcome(content):
    try:
        return Dossier.of(await Sandbox().read(content))
    except Unreadable as refusal:
        return refusal


@settings(max_examples=100)
@given(st.data())
def test_damage_is_refused_or_shows_or_changes_no_line_that_is_scored(editions, data):
    content = bytearray(originals()[data.draw(st.integers(0, len(originals()) - 1))])
    random = data.draw(st.randoms(use_true_random=True))
    place = random.randrange(len(content))
    if data.draw(st.booleans()):
        del content[place:]
    else:
        content[place : place + 8] = random.randbytes(8)
    try:
        # A broken XLS can make its parser abort, which only the sandbox survives.
        is_xls = content.startswith(b"\xd0\xcf")
        dossier = Dossier.of(
            asyncio.run(Sandbox().read(bytes(content))) if is_xls else read_file(bytes(content))
        )
    except Unreadable as refusal:
        reason = refusal_text(refusal, translator("uk"))
    else:
        lines, true = dossier.lines(Form.MICRO), figures(Form.MICRO)
        scored = editions.model_for(Form.MICRO, "G").lines & lines.keys()
        reason = dossier.mismatches(Form.MICRO) or all(lines[line] == true.get(line, 0) for line in scored)
    assert reason


async def test_the_sandbox_returns_parts_and_refusals():
    good, bad = await asyncio.gather(
        outcome((FIXTURES / "small.pdf").read_bytes()), outcome(b"1300;x1\n1900;1\n")
    )
    assert_is_sample(good, Form.SMALL)
    assert (bad.code, bad.details["line"]) == ("bad_amount", "1300")


async def test_a_file_that_needs_too_much_memory():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    assert (await outcome(output.getvalue())).code in ("too_complex", "too_many_cells")


async def test_a_file_too_large_for_the_quick_lane_is_still_read(monkeypatch):
    monkeypatch.setattr("scoring.readers.sandbox._QUICK_MEMORY", 20 * limits.MEGABYTE)
    assert_is_sample(await outcome((FIXTURES / "full.pdf").read_bytes()), Form.FULL)


async def test_a_file_that_takes_too_long():
    with pytest.raises(Unreadable, match="too_slow"):
        await Sandbox(seconds=0.001).read((FIXTURES / "full.pdf").read_bytes())


def test_the_shell_names_what_it_lacks(tmp_path):
    t, balance, income = translator("en"), tmp_path / "1", tmp_path / "2"
    balance.write_text(filing(Form.FULL, "1", tax=True).replace("47.11", "70.32.0"), encoding="utf-8")
    income.write_text(filing(Form.FULL, "2", tax=True), encoding="utf-8")
    for paths, form, cause in [
        ([balance], None, "form 2"),
        ([balance, income], None, "--kved"),
        ([balance, income], Form.MICRO, "--form"),
        ([tmp_path / "absent"], None, "absent"),
    ]:
        with pytest.raises(SetupError, match=cause):
            read_statement(paths, None, form, t)
    assert filled(read_statement([income, balance], "01.11", None, t).lines) == figures(Form.FULL)
