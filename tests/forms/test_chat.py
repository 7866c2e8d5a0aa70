"""Conversations on 15 February 2027, when the first statements come on the new blank."""

import io
from decimal import Decimal

import pdfplumber
import pytest

from bot.dialogue.cells import Cell, Column
from bot.documents import Disclosure
from bot.documents.content import report_content
from bot.i18n import LANGUAGES, translator
from bot.topics.statement.draft import Draft
from bot.topics.upload.template import blank_workbook
from scoring.loan import Terms
from scoring.loan.figures import counted_long_loans
from scoring.readers import Dossier
from scoring.readers.formats.detect import read_file
from scoring.readers.formats.grids import workbook_sheets
from scoring.reg351 import assess
from scoring.statement import Form
from tests.forms.firms import NEW, OLD, filing, trader
from tests.readers.samples import as_csv
from tests.support.dumps import publish

CAR_SALES = "Торгівля, ремонт авто (код 47.81)"


@pytest.fixture(autouse=True)
def in_february(set_today):
    set_today("2027-02-15")


@pytest.fixture
def old_z(editions):
    return assess(trader(OLD), editions.model_for(Form.SMALL, "G")).z


async def bank_pdf(owner):
    await owner.press("PDF для банку")
    with pdfplumber.open(io.BytesIO(owner.files[0].data)) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


async def test_by_typing(owner, old_z):
    await owner.send("/new")
    await owner.press("Мале")
    assert f"✅ {CAR_SALES}" in await owner.send("47.81")
    await owner.press("2026 рік")
    assert "2130 Витрати на управління: \n2180 " in await owner.press("списком")
    assert "Витрати на управління (2130): 4 500" in await owner.answer_lines(NEW)
    assert CAR_SALES in await owner.finish() + await bank_pdf(owner)
    report = (await owner.saved()).report
    assert report.assessment.z == old_z
    page = str(report_content(report, translator("uk"), "", Disclosure(amounts=False, name=False))).replace(
        "\\xa0", " "
    )
    assert [text in page for text in (CAR_SALES, "Роздрібна", "Рядок 2130", "4 500")] == [True, False] * 2
    assert "Знос" not in await owner.more("Виправити відповіді")


async def test_from_a_file(owner, old_z):
    assert CAR_SALES in await owner.send_file(filing(Form.SMALL, NEW, OLD, FIRM_NACE="47.81"))
    await owner.finish()
    report = (await owner.saved()).report
    assert (report.assessment.z, report.earlier.z, report.assessment.warnings) == (old_z, old_z, ())
    answer = await owner.check_loan("2500", term="36")
    assert "нинішніх кредитів (3,5 млн грн)" in answer
    assert "з балансу (рядок 1500)" in answer
    await owner.press("Довгі кредити")
    assert owner.button("Як у звіті: 1,5 млн грн")
    await owner.press("Назад")
    await owner.press("До результату")
    printed = await bank_pdf(owner)
    assert CAR_SALES in printed
    assert "Адміністративні витрати 2130 4 500 0" in printed


async def test_a_look_up_names_a_line_that_the_form_lacks(owner, world):
    await publish(world.services.database, filing(Form.SMALL, NEW | {2135: 9}, {}, FIRM_KVED="47.81"))
    assert "2135" in await owner.send("12345678")
    assert "яких у цій формі немає: 2135" in await owner.finish()
    assert "Роздрібна торгівля (КВЕД 47.81)" in await bank_pdf(owner)


async def test_the_letter_to_the_accountant_names_the_new_line(owner, set_today):
    for day, named in (("2026-12-18", False), ("2027-02-15", True)):
        set_today(day)
        await owner.send("/new")
        assert ("Адміністративні витрати" in await owner.press("бухгалтера")) is named


@pytest.mark.parametrize(
    ("fields", "columns"),
    [
        ({"year": 2026}, [Column.CURRENT]),
        ({"year": 2025}, []),
        ({"year": 2026, "kved": "68.20"}, []),
        ({"year": 2026, "form": Form.MICRO}, []),
        ({"year": 2026, "months": 9, "rolling": True}, []),
        ({"year": 2027, "months": 3, "rolling": True}, [Column.CURRENT, Column.LAST_YEAR, Column.PREVIOUS]),
        ({"year": 2027, "months": 3, "rolling": True, "complete": True}, [Column.LAST_YEAR]),
    ],
)
def test_where_the_wizard_asks_2130(editions, fields, columns):
    draft = Draft(**{"form": Form.SMALL, "kved": "46.90", "months": 12} | fields)
    assert [cell.column for cell in draft.cells(editions) if cell.line == 2130] == columns


def test_a_saved_old_statement_is_not_asked_for_2130(editions):
    typed = dict.fromkeys((1160, 1190, 1610, 1690, 2120, 2240), 0) | OLD
    for period in ({}, {"year": 2026}, {"year": 2027, "months": 3, "previous": typed, "last_year": typed}):
        saved = trader(typed, complete=False, **period)
        draft = Draft.of(saved)
        assert (draft.first_unanswered(draft.cells(editions)), draft.statement()) == (None, saved)


def test_a_pasted_2180_does_not_stand_for_2130(editions):
    draft = Draft(form=Form.SMALL, kved="46.90", months=12, year=2026, lines={2180: Decimal(5)})
    assert Cell(2130) in [cell for cell in draft.cells(editions) if not draft.is_answered(cell)]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("lines", [NEW, OLD], ids=["new", "old"])
def test_the_template_takes_either_blank(language, lines):
    t = translator(language)
    rows = [list(row) for row in workbook_sheets(blank_workbook(Form.SMALL, t))[0].rows]
    for row in rows:
        if row[0] == t("forms.template.nace"):
            row[1] = "47.81"
        elif str(row[1]).removesuffix(".0").isdecimal() and (line := int(float(row[1]))) in lines:
            row[2:4] = [lines[line]] * 2
    statement = Draft.of_dossier(Dossier.of(read_file(as_csv(rows).encode()))).statement()
    assert (statement.kved, statement.nace, statement.complete) == ("47.81", True, True)
    assert {line: amount for line, amount in statement.lines.items() if amount} == {
        line: amount for line, amount in lines.items() if amount
    }


@pytest.mark.parametrize(("answer", "long_loans"), [(2000, 1500), (9000, 9000), (500, 500)])
def test_long_debts_that_the_owner_corrects_outrank_their_parts(answer, long_loans):
    draft = Draft.of(trader())
    draft.answer(Cell(line=1595, column=Column.CURRENT), Decimal(answer))
    assert counted_long_loans(draft.statement(), Terms()) == long_loans
