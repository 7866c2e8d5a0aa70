"""From a dump's bytes to filings."""

import gzip
import io
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest
from sqlalchemy import select

from bot.cli.importing import _LOSSES
from bot.storage.filings import filings
from scoring.open_data import Record
from scoring.open_data.reading import read_dump
from scoring.readers import Dossier, Unreadable
from scoring.readers.formats import filing as reader
from scoring.readers.formats.detect import read_file
from scoring.reg351 import clock
from scoring.statement import Form
from tests.open_data.layouts import LAYOUTS
from tests.readers.samples import CODE, filing, signed
from tests.support.dumps import changed, field, flat, named, publish

SMALL = filing(Form.SMALL).encode()


def read(dump):
    with ThreadPoolExecutor(1) as pool:
        batches = list(read_dump(io.BytesIO(dump), pool, clock.today()))
    assert [each.progress for each in batches] == sorted(each.progress for each in batches)
    return [each for batch in batches for each in batch.filings], sum((b.skipped for b in batches), Counter())


def statement_of(dossier):
    return dossier.statement(dossier.forms[0], dossier.heading.kved)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_statements_that_the_files_give(real, layout):
    found, skipped = read(LAYOUTS[layout](list(real.values())))
    assert (len(found), skipped["other_form"], skipped.keys() - {"other_form", "not_filing"}) == (6, 1, set())
    for names in ("rental-small", "meals-micro", "telecom-form1 telecom-form2", "feed-form1 feed-form2"):
        files = [real[name] for name in names.split()]
        expected = statement_of(Dossier.of(part for file in files for part in read_file(file)))
        record = Record(each for each in found if each.code == int(field(files[0], "TIN")))
        assert statement_of(record.latest()) == expected.changed(open_data="whole")


def spoilt(dump, at, bits=0xFF):
    return dump[:at] + bytes([dump[at] ^ bits]) + dump[at + 1 :]


def test_a_broken_member_is_counted_and_the_rest_are_read():
    inner = flat([SMALL])
    members = {
        "damaged": [
            ("cut.xml", SMALL[:900]),
            ("empty.xml", b""),
            ("amount.xml", changed(SMALL, A1300_4="багато")),
            ("entity.xml", b'<!DOCTYPE a [<!ENTITY e "1">]>' + changed(SMALL, A1300_4="&e;")),
            ("envelope.p7s", signed(b"<DECLAR>")[:-3]),
        ],
        "damaged_archive": [("cut.zip", inner[:-30]), ("page.zip", b"<html>")],
        "not_filing": [("read me.txt", b"text"), ("other.xml", b"<a/>"), ("signature.p7s", signed(None))],
        "person": [changed(SMALL, code="3012345678"), changed(SMALL, FIRM_EDRPOU="123456789")],
        "no_code": [changed(SMALL, code="АБ123456")],
        "no_period": [changed(SMALL, PERIOD_YEAR="2035"), changed(SMALL, PERIOD_YEAR="")],
        "other_form": [changed(SMALL, C_DOC_SUB="040")],
        "empty": [SMALL[: SMALL.index(b"<A1")] + b"</DECLARBODY></DECLAR>"],
        "too_big": [("big.xml", SMALL + b" " * 3_000_000)],
        "password": [("locked.zip", spoilt(inner, inner.index(b"PK\x01\x02") + 8, 1))],
        "compression": [("deflate64.zip", spoilt(inner, inner.index(b"PK\x01\x02") + 10, 1))],
        "damaged_member": [("checksum.zip", spoilt(inner, 400))],
        "other_archive": [("inner.gz", gzip.compress(inner))],
    }
    found, skipped = read(flat([*(each for own in members.values() for each in own), SMALL]))
    assert skipped == {reason: len(own) for reason, own in members.items()}
    assert [each.code for each in found] == [int(CODE)]


@pytest.mark.parametrize("layout", ["nested and stored", "zip64", "signed", "bzip2"])
def test_no_damage_crashes_the_reading_changes_a_figure_or_hides_a_loss(layout):
    dump, chance = LAYOUTS[layout]([SMALL, filing(Form.MICRO).encode()]), random.Random(351)
    right = {each.figures for each in read(dump)[0]}
    for _ in range(150):
        found, skipped = read(spoilt(dump, chance.randrange(len(dump)), chance.randrange(1, 256)))
        assert {each.figures for each in found} <= right
        assert len(found) == 2 or skipped.keys() & _LOSSES


def test_the_signers_code_counts_with_or_without_its_zeros():
    variants = [changed(SMALL, code="123456"), changed(SMALL, code="0000123456", FIRM_EDRPOU="99999999")]
    assert [each.code for each in read(flat(variants))[0]] == [123456, 123456]


@pytest.mark.parametrize(
    "figures",
    [
        "<A1300_4>5</A1300_4><!-- <A1495_4>7</A1495_4> -->",
        "<A1300_4>5</A1300_4><NOTE><A1495_4>7</A1495_4></NOTE>",
        "<A1300_4>5</A1300_4><NOTE><![CDATA[<A1495_4>7</A1495_4>]]></NOTE>",
        "<A1300_4>5</A1300_4><A1300_4>5</A1300_4>",
        "<A1300_4>5</A1300_4><a1300_4> 5 </a1300_4>",
        "<_lifted/><A1300_4>5</A1300_4><NOTE><A1495_4>7</A1495_4></NOTE>",
    ],
)
def test_only_the_bodys_own_figures_are_read_however_plain_the_others_look(figures):
    text = (SMALL[: SMALL.index(b"<A1")]).decode() + f"{figures}</DECLARBODY></DECLAR>"
    assert reader.open_filing(text).cells == {"13004": "5"}
    with pytest.raises(Unreadable, match="repeated_line"):
        reader.open_filing(text.replace("</DECLARBODY>", "<A1300_4>6,0</A1300_4></DECLARBODY>"))


def revision(revenue, received="2026-03-02 10:00:00", **fields):
    return named(changed(SMALL, B2000_3=revenue, **fields), received)


async def revenue(database):
    return (await database.filings.record(CODE)).latest().lines(Form.SMALL)[2000]


@pytest.mark.parametrize(
    "correction",
    [
        revision(2, "2026-03-02 11/00/00", D_FILL="01012026"),
        revision(2, D_FILL="01032026"),
        revision(2, C_DOC_CNT="00010"),
        ("no time.xml", changed(SMALL, B2000_3=2, D_FILL="01042026")),
    ],
    ids=["received later", "filled later", "numbered later", "with no time in its name"],
)
async def test_a_correction_wins_in_any_order_and_any_split(world, correction):
    database = world.services.database
    for first, second in permutations([revision(1, C_DOC_CNT=9), correction]):
        await database.engine.execute(filings.delete())
        assert await publish(database, first, second) == {"taken": 1, "superseded": 1}
        assert await revenue(database) == 2
        await database.engine.execute(filings.delete())
        await publish(database, first)
        outcomes = await publish(database, second)
        assert outcomes == ({"taken": 1, "superseded": 1} if second is correction else {"superseded": 1})
        assert await revenue(database) == 2


async def test_a_later_dump_is_merged_and_a_repeated_one_changes_nothing(database):
    first = [revision(1), filing(Form.FULL, "1", code="00000017").encode()]
    late = [revision(2, "2027-01-20 09:00:00"), filing(Form.FULL, "2", code="00000017").encode()]
    assert not await database.filings.exist()
    await publish(database, *first, filing(Form.MICRO, code="87654321").encode())
    assert (await database.filings.record("00000017")).latest().lacking == ["income"]
    await publish(database, *late)
    before = await database.engine.rows(select(filings))
    assert await publish(database, *late, *first) == {"unchanged": 3, "superseded": 1}
    assert await database.engine.rows(select(filings)) == before
    assert await revenue(database) == 2
    assert (await database.filings.record("00000017")).latest().lacking == []
    assert await database.filings.companies_by_year() == {2025: 3}
    assert "КЕРІВНИК" not in str(before)


async def test_of_two_sizes_a_whole_statement_wins_and_then_the_later(world):
    database = world.services.database

    async def form_after(form, digits, received):
        await publish(database, named(filing(form, digits).encode(), received))
        return (await database.filings.record(CODE)).latest().forms

    assert await form_after(Form.SMALL, "12", "2026-03-01 10:00:00") == [Form.SMALL]
    assert await form_after(Form.MICRO, "12", "2026-02-01 10:00:00") == [Form.SMALL]
    assert await form_after(Form.FULL, "1", "2026-04-01 10:00:00") == [Form.SMALL]
    assert await form_after(Form.FULL, "2", "2026-04-01 10:00:01") == [Form.FULL]
