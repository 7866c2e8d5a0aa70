"""An owner sends everything that the accountant gave them."""

import io
from functools import cache
from itertools import permutations

import pypdfium2
import pytest

from bot.cli.score_files import read_statement
from bot.i18n import translator
from bot.settings import SetupError
from scoring.readers import Part, Sandbox, Unreadable
from scoring.readers.formats.detect import read_file
from scoring.readers.formats.scan import Scan
from scoring.readers.pictures.reader import read_scans
from scoring.statement import Form
from tests.readers.documents import PROSE, halves, prose_pages, table, typeset
from tests.readers.samples import as_csv, blank_rows, figures, filing, zipped
from tests.readers.test_documents import QUOTED
from tests.readers.test_formats import assert_is_sample, filled, read
from tests.support import declarations
from tests.support.sheets import workbook

FULL = blank_rows(Form.FULL)
BALANCE, INCOME = (filing(Form.FULL, digit).encode() for digit in "12")
RETURN = declarations.as_xml(declarations.cells())
HEAD = ["Найменування показника", "Код рядка", "Сума", ""]
CONTRACTS = [
    HEAD,
    ["Дохід за будівельними контрактами", "1110", "900", ""],
    ["валова замовників", "1120", "5", ""],
]
WEAR = [
    HEAD,
    ["Нараховано за звітний рік", "1300", "76", ""],
    *(["", str(own), "-", ""] for own in range(1310, 1318)),
]
HARVEST = [
    HEAD,
    ["Продукція рослинництва - усього", "1500", "9000", ""],
    ["зернові і зернобобові", "1510", "9000", ""],
    ["Продукція тваринництва - усього", "1520", "400", ""],
]
NOTES = [["ПРИМІТКИ ДО РІЧНОЇ ФІНАНСОВОЇ ЗВІТНОСТІ", "", "", ""], *CONTRACTS, *WEAR]
EQUITY = [
    ["Звіт про власний капітал", "", "", ""],
    HEAD,
    *(["", own, "1300", "2000"] for own in ("4000", "4095", "4300")),
]
SUMMARY = [
    QUOTED[0],
    *(["Стаття", own, "1", "2"] for own in ("1095", "1195", "1300", "1495", "1695", "1900")),
]
AUDIT = f"ЗВІТ НЕЗАЛЕЖНОГО АУДИТОРА\n\n{PROSE}\n\n{prose_pages(4)}\n\n{table(SUMMARY)}"


def other_filing(code, **changes):
    text = (
        filing(Form.FULL, "2", **changes)
        .replace("S01<", f"{code[:3]}<")
        .replace("SUB>002", f"SUB>{code[3:]}")
    )
    return text.replace("<A2000>", "<A3195_3>5</A3195_3><A2000>").encode()


@cache
def papers():
    return {
        "notes": typeset(table(NOTES)),
        "equity": workbook(EQUITY),
        "audit": typeset(AUDIT),
        "management": workbook([["Звіт про управління за 2025 рік"], *SUMMARY]),
        "trial_balance": workbook([["Оборотно-сальдова відомість"], HEAD, ["Сировина", "2010", "40"]]),
        "segments": other_filing("S01060"),
        "tax_return": other_filing("J01001"),
    }


def bound(*contents):
    with pypdfium2.PdfDocument.new() as document:
        for content in contents:
            document.import_pages(pypdfium2.PdfDocument(content))
        document.save(output := io.BytesIO())
    return output.getvalue()


@pytest.fixture
def quick(monkeypatch):
    """Files are read in this process."""

    async def read_here(_, content, *__):
        return read_file(content)

    monkeypatch.setattr(Sandbox, "read", read_here)


@pytest.mark.parametrize(
    "paper", ["notes", "equity", "audit", "management", "trial_balance", "segments", "tax_return"]
)
def test_a_paper_alone_is_named(paper):
    for content in (papers()[paper], zipped(papers()[paper])):
        with pytest.raises(Unreadable) as refusal:
            read_file(content)
        assert refusal.value.paper == paper


@pytest.mark.parametrize("write", [as_csv, lambda rows: typeset(table(rows))], ids=["csv", "pdf"])
@pytest.mark.parametrize("rows", [CONTRACTS, WEAR, HARVEST, [HEAD, *(["", *row[1:]] for row in WEAR[1:])]])
def test_a_page_of_the_notes_with_no_title_is_no_balance(rows, write):
    with pytest.raises(Unreadable, match="no_lines"):
        read(write(rows))


def test_the_real_notes_change_nothing_in_any_order(shared):
    names = ("other-files/more/form5-notes.pdf", "documents/medoc-balance.pdf")
    notes, balance = ((shared / name).read_bytes() for name in names)
    alone = read(balance).lines(Form.FULL)
    for content in (zipped(notes, balance), bound(notes, balance), bound(balance, notes)):
        dossier = read(content)
        assert (dossier.lines(Form.FULL), dossier.beside, dossier.strays(Form.FULL)) == (alone, ["notes"], [])
    with pytest.raises(Unreadable, match="picture_no_statement") as refusal:
        read_scans([Scan(notes, (3,))])
    assert refusal.value.paper == "notes"


@pytest.mark.parametrize("step", [1, -1])
def test_one_archive_one_pdf_and_one_workbook(step):
    forms = [typeset(table(half)) for half in halves(FULL)]
    dossier = read(zipped(*[*papers().values(), RETURN, *forms][::step]))
    assert_is_sample(dossier, Form.FULL)
    assert set(dossier.beside) == papers().keys()
    dossier = read(bound(*[papers()["audit"], forms[0], papers()["notes"], forms[1]][::step]))
    assert (filled(dossier.lines(Form.FULL)), set(dossier.beside)) == (figures(Form.FULL), {"audit", "notes"})
    dossier = read(workbook(*[NOTES, FULL, EQUITY][::step]))
    assert (filled(dossier.lines(Form.FULL)), set(dossier.beside)) == (
        figures(Form.FULL),
        {"equity", "notes"},
    )


def test_a_return_bound_before_the_statements(shared):
    blank = (shared / "other-files/F0103309.pdf").read_bytes()
    dossier = read(bound(blank, typeset(table(FULL))))
    assert (filled(dossier.lines(Form.FULL)), dossier.beside) == (figures(Form.FULL), ["tax_return"])


def test_scanned_forms_are_looked_at_beside_a_filed_form_3():
    seen = Part(kind="balance", source="picture", forms=(Form.FULL,), current={1300: 1})
    parts = read_file(zipped(other_filing("S01003"), b"\xff\xd8\xff"), lambda _: [seen])
    assert [part.kind for part in parts] == ["cash", "balance"]


async def test_form_3_of_another_year_pushes_nothing_out(owner, quick):
    stale = other_filing("S01003", year=2023)
    assert read(stale, BALANCE, INCOME).beside == ["cash"]
    for content in (stale, BALANCE, INCOME, stale):
        said = await owner.send_file(content)
    assert all(words in said for words in ("Усе правильно?", "не знадобилися: звіт про рух коштів"))
    assert "⚠️" not in said


@pytest.mark.parametrize("order", list(permutations(range(3))))
async def test_an_album_in_any_order_gets_one_line_for_the_rest(owner, quick, order):
    groups = [[BALANCE, b"letter"], [papers()["notes"], RETURN], [INCOME, papers()["segments"]]]
    for content in (content for place in order for content in groups[place]):
        await owner.send_file(content, media_group_id="1")
    [reply] = owner.chat.values()
    [line] = [line for line in reply.text.splitlines() if "форма 5" in line]
    assert all(words in line for words in ("форма 6", "декларація", "не прочитав звіту"))
    assert reply.text.startswith("📄 Прочитав")
    assert "⚠️" not in reply.text
    await owner.finish()
    assert filled((await owner.saved()).report.statement.lines) == figures(Form.FULL)


async def test_one_by_one_before_and_after_the_confirmation(owner, quick):
    assert "Це примітки до звітності" in await owner.send_file(papers()["notes"])
    await owner.send_file(BALANCE)
    assert "Ще потрібен" in await owner.send_file(papers()["audit"])
    assert "Не знайшов таблиці" in await owner.send_file(b"letter")
    await owner.send_file(INCOME)
    assert "звіт аудитора, податкова декларація" in await owner.send_file(RETURN)
    asked = await owner.press()
    for content in (RETURN, papers()["notes"], other_filing("S01003", year=2023)):
        said = await owner.send_file(content)
        assert said.startswith("Для оцінки не знадобилися")
        assert said.endswith(asked)
    await owner.finish()
    assert filled((await owner.saved()).report.statement.lines) == figures(Form.FULL)


def test_the_shell_passes_them_over(tmp_path, quick, capsys):
    paths = []
    for number, content in enumerate((RETURN, *papers().values(), b"letter", BALANCE, INCOME)):
        paths.append(tmp_path / str(number))
        paths[-1].write_bytes(content)
    assert filled(read_statement(paths, None, None, translator("uk")).lines) == figures(Form.FULL)
    [line] = capsys.readouterr().err.splitlines()
    assert "форма 5" in line
    with pytest.raises(SetupError, match="Не знайшов таблиці"):
        read_statement(paths[:-1], None, None, translator("uk"))


REPLACEMENTS = {
    "a correction": BALANCE.replace(b"1964<", b"1965<"),
    "another firm": filing(Form.SMALL, code="00000099").encode(),
    "another year": filing(Form.FULL, "1", year=2023).encode(),
    "a bare table": "Код;На кінець періоду\n1130;6\n1300;76\n".encode(),
}


@pytest.mark.parametrize("name", REPLACEMENTS)
async def test_a_replacement_is_said_and_can_be_declined(owner, quick, name):
    for place, content in enumerate((BALANCE, INCOME, REPLACEMENTS[name], papers()["notes"])):
        await owner.send_file(content, media_group_id=str(place // 2))
    assert "замінює надісланий раніше" in owner.text
    owner.world.restart()
    assert "Повертаю попередній" in await owner.press("Не брати")
    await owner.finish()
    assert filled((await owner.saved()).report.statement.lines) == figures(Form.FULL)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("spares", "paper"),
    [
        ([filing(Form.FULL, own, year=2024).replace("1964<", "7<").encode() for own in "12"], "earlier"),
        ([REPLACEMENTS["a bare table"]], "other"),
    ],
)
async def test_the_latest_whole_statement_is_taken_of_those_sent_together(owner, quick, spares, paper, step):
    files = [BALANCE, INCOME, *spares][::step]
    dossier = read(zipped(*files))
    assert (filled(dossier.lines(Form.FULL)), dossier.beside) == (figures(Form.FULL), [paper])
    for content in files:
        await owner.send_file(content, media_group_id="1")
    assert ("не знадобилися" if step == 1 else "замінює") in owner.text
    await owner.finish()
    assert filled((await owner.saved()).report.statement.lines) == figures(Form.FULL)


async def test_confirmed_figures_are_not_replaced_in_silence(owner, quick):
    for content in (BALANCE, INCOME):
        await owner.send_file(content)
    await owner.press()
    assert "⚠️" not in await owner.send_file(INCOME)
    assert "замінює" in await owner.send_file(REPLACEMENTS["a correction"])
    await owner.press("Не брати")
    await owner.press()
    assert "замінить вашу незавершену" in await owner.send_file(REPLACEMENTS["a correction"])
    await owner.press("Не брати")
    await owner.finish()
    assert filled((await owner.saved()).report.statement.lines) == figures(Form.FULL)


async def test_an_album_of_papers_after_the_confirmation_gets_one_line(owner, quick):
    for content in (BALANCE, INCOME):
        await owner.send_file(content)
    asked = await owner.press()
    for content in (RETURN, papers()["equity"]):
        said = await owner.send_file(content, media_group_id="1")
    named = "Для оцінки не знадобилися: звіт про власний капітал (форма 4), податкова декларація."
    assert said == f"{named}\n\n{asked}"


async def test_a_filings_own_printout_replaces_nothing(owner, quick):
    for content in (BALANCE, INCOME, as_csv(FULL).encode()):
        said = await owner.send_file(content)
    assert said.startswith("📄 Прочитав")
    assert "⚠️" not in said
