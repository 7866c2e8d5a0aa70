"""An import that lost filings says so and fails, and keeps the rest."""

import gzip
import zipfile

import pytest

from scoring.readers.limits import MAX_NESTING
from tests.open_data.test_dumps import SMALL, read, spoilt
from tests.support.dumps import changed, flat

FIRMS = [changed(SMALL, code=f"{n:08}") for n in (1, 2, 3)]
INNER, SOUND = flat(FIRMS), ("sound.zip", flat([SMALL]))
ENTRY = b"PK\x01\x02"
CUT = "damaged or cut short: 1"


def beside_a_sound_one(inner, method=zipfile.ZIP_DEFLATED):
    return flat([SOUND, ("inner.zip", inner)], method)


def in_last_entry(archive, offset, bits=1):
    return spoilt(archive, archive.rindex(ENTRY) + offset, bits)


def wrapped(archive, times):
    return wrapped(flat([("deeper.zip", archive)]), times - 1) if times else archive


WHOLE = beside_a_sound_one(INNER)
# The dump, how many filings can still be read, and the cause.
DAMAGE = {
    "cut short": (beside_a_sound_one(INNER[:-300]), 1, CUT),
    "of no bytes": (beside_a_sound_one(b""), 1, CUT),
    "a web page": (beside_a_sound_one(b"<html>"), 1, CUT),
    "nested and cut short": (beside_a_sound_one(wrapped(INNER[:-300], 2)), 1, CUT),
    "cut just after a ZIP stored in it": (
        beside_a_sound_one(beside_a_sound_one(INNER, zipfile.ZIP_STORED)[: len(SOUND[1]) + 200]),
        1,
        CUT,
    ),
    "failing the outer checksum": (in_last_entry(WHOLE, 16), 1, CUT),
    "its directory broken midway": (beside_a_sound_one(in_last_entry(INNER, 0)), 3, CUT),
    "an entry swallowing the next": (beside_a_sound_one(spoilt(INNER, INNER.index(ENTRY) + 33, 4)), 2, CUT),
    "the outer directory broken midway": (in_last_entry(WHOLE, 0), 1, CUT),
    "one member spoilt": (beside_a_sound_one(spoilt(INNER, 400)), 3, "damaged inside its ZIP: 1"),
    "every member garbled": (
        beside_a_sound_one(flat([(f"{n}.xml", xml[:900]) for n, xml in enumerate(FIRMS)])),
        1,
        "no filing can be read: 1",
    ),
    "locked": (in_last_entry(WHOLE, 8), 1, "password: 1"),
    "Deflate64": (in_last_entry(WHOLE, 10), 1, "cannot unpack: 1"),
    "gzip": (beside_a_sound_one(gzip.compress(INNER)), 1, "not a ZIP, or lies too deep: 1"),
    "too deep": (beside_a_sound_one(wrapped(INNER, MAX_NESTING)), 1, "lies too deep: 1"),
}


def test_each_damaged_file_is_named_with_its_cause_and_the_rest_is_kept(shell, tmp_path):
    # In one run, since each starts several processes.
    for name, (dump, _, _) in DAMAGE.items():
        (tmp_path / name).write_bytes(dump)
    code, out, errors = shell("import", *DAMAGE, flat([changed(SMALL, code="00000017")]))
    assert (code, errors.count("\n")) == (2, 1)
    for name, (_, _, cause) in DAMAGE.items():
        assert errors.partition(f" {name}: filings are missing (")[2].partition(")")[0].endswith(cause), name
    assert out.startswith("Taken: 5\n")
    assert shell("score", "--code", "00000017")[0] == 0


@pytest.mark.parametrize("name", DAMAGE)
def test_what_lies_outside_the_damage_is_read(name):
    dump, readable, _ = DAMAGE[name]
    assert len(read(dump)[0]) == readable


def test_a_firms_own_bad_filing_or_damaged_schemas_are_no_failure(shell):
    bad = ("bad.xml", SMALL[:900])
    inner = [
        ("mostly sound.zip", flat([bad, *FIRMS])),
        ("other forms.zip", flat([bad, changed(SMALL, C_DOC_SUB="003")])),
        ("more.zip", flat([bad, SOUND])),
        ("notes.zip", flat([("read me.txt", b"text")])),
        ("nothing.zip", flat([])),
        ("opis_2025.zip", INNER[:-300]),
    ]
    code, out, errors = shell("import", flat([bad, *inner]))
    assert (code, errors) == (0, "")
    assert "damaged: 4\n" in out
