import io

import pytest
from python_calamine import CalamineWorkbook

from bot.dialogue.allowance import Allowance
from bot.topics.upload.routes import FILES_A_MINUTE
from scoring.statement import Form
from scoring.statement.pairs import signed_answer
from tests.readers.samples import FIXTURES, NAME, as_csv, figures, filing
from tests.readers.test_other_tables import payments
from tests.support.camera import BLANK_SHEET
from tests.support.owner import RENTAL


@pytest.mark.parametrize(
    ("names", "borrower_class"),
    [
        ("rental-small", 9),
        ("meals-micro", 2),
        ("telecom-form2 telecom-form1", 3),
        ("feed-form1 feed-form2 feed-form3", 2),
    ],
)
async def test_real_filings_take_two_taps_and_score_the_same_typed(shared, owner, names, borrower_class):
    for name in names.split():
        await owner.send_file((shared / "filings" / "xml" / f"{name}.xml").read_bytes())
    await owner.press()
    assert f"Клас {borrower_class}" in await owner.press()
    typed = (await owner.saved()).report.statement
    size = {"micro": "Мікро", "small": "Мале", "full": "Середнє"}[typed.form]
    await owner.assess({line: signed_answer(typed.lines, line) for line in typed.lines}, size, typed.kved)
    from_file, by_hand = [(await owner.saved(number)).report.assessment for number in (1, 2)]
    assert (by_hand.edition, by_hand.z, by_hand.borrower_class) == ("2026", from_file.z, borrower_class)


async def test_a_printout_sent_in_mid_wizard_scores_as_typed(owner):
    await owner.assess(figures(Form.SMALL), kved="47.11")
    await owner.reach_amounts()
    assert NAME in await owner.send_file((FIXTURES / "small.ods").read_bytes(), "photo.jpg")
    await owner.finish()
    assert (await owner.saved(2)).report.assessment.z == (await owner.saved()).report.assessment.z


async def test_halves_wait_for_their_own_company_across_a_restart(owner):
    assert "Ще потрібен баланс" in await owner.send_file(filing(Form.FULL, "2").encode())
    text = await owner.send_file(filing(Form.FULL, "1", code="00000099").encode())
    assert "іншого підприємства" in text
    assert "(форма 2)" in text
    owner.world.restart()
    assert "Усе правильно?" in await owner.send_file(filing(Form.FULL, "1").encode())


async def test_the_missing_half_can_be_typed(owner):
    await owner.send_file(filing(Form.FULL, "1").encode())
    await owner.press("решту")
    assert owner.asked_line == 2000


async def test_the_activity_can_be_changed(owner):
    await owner.send_file(filing(Form.MICRO).encode())
    await owner.press("діяльність")
    await owner.send("01.11")
    await owner.finish()
    assert (await owner.saved()).report.statement.kved == "01.11"


async def test_a_total_that_does_not_add_up_is_named(owner):
    assert "Не сходиться рядок 1195" in await owner.send_file(
        filing(Form.MICRO).replace("96.4", "9.4").encode()
    )


async def test_a_refusal_keeps_the_open_question(owner):
    await owner.reach_amounts()
    first = owner.asked_line
    assert "пошкоджений" in await owner.send_file(filing(Form.MICRO)[:-20].encode())
    assert "не знайшов фінансового звіту" in await owner.send_photo(BLANK_SHEET)
    await owner.send("5")
    assert owner.asked_line > first


async def test_the_wizard_asks_only_for_what_a_paste_lacks(owner):
    await owner.reach_amounts()
    await owner.send("\n".join(f"{line} {amount}" for line, amount in RENTAL.items() if line != 1595))
    assert owner.asked_line == 1595
    await owner.send(RENTAL[1595])
    await owner.press()
    assert "Клас 9" in await owner.press()


async def test_column_and_form_are_asked(owner):
    assert "кілька стовпців" in await owner.send("1300\t10\t20\n1165\t1\t2")
    assert "яка це форма" in await owner.press("= 20")
    await owner.press("Мале")
    await owner.send("68.20")
    await owner.press()
    await owner.answer_lines({})
    await owner.finish()
    assert (await owner.saved()).report.statement.lines[1300] == 20


@pytest.mark.parametrize(
    ("form", "label"), [(Form.MICRO, "Мікро"), (Form.SMALL, "Мале"), (Form.FULL, "Середнє")]
)
async def test_a_template_filled_in(owner, form, label):
    await owner.send("/template")
    await owner.press(label)
    workbook = owner.files[0].data
    assert "жодної суми" in await owner.send_file(workbook)
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    for row in rows:
        if isinstance(row[1], float):
            row[3 if row[1] < 2000 else 2] = figures(form).get(int(row[1]), "")
        row[1] = {"Код за КВЕД": "47.11", "Звітний рік": "2025"}.get(row[0], row[1])
    await owner.send_file(as_csv(rows).encode())
    assert "редакція 2026" in await owner.finish()
    statement = (await owner.saved()).report.statement
    assert (statement.form, statement.year, statement.months) == (form, 2025, 12)
    assert {line: amount for line, amount in statement.lines.items() if amount} == figures(form)


def test_the_allowance_is_per_user_and_per_minute():
    now = 0
    allowance = Allowance(FILES_A_MINUTE, lambda: now)
    assert [allowance.spend(1) for _ in range(FILES_A_MINUTE + 1)] == [True] * FILES_A_MINUTE + [False]
    assert allowance.spend(2)
    now = 60
    assert allowance.spend(1)


@pytest.mark.parametrize(("label", "asked"), [("", "Запитання 1 із"), ("Ввести суми", "Мікро")])
async def test_a_bank_statement_is_named_and_leads_on(owner, label, asked):
    text = await owner.send_file(as_csv(payments()).encode("cp1251"))
    assert all(words in text for words in ("банківська виписка", "нічого з неї не зберіг", "декларації"))
    assert asked in await owner.press(label) + " ".join(owner.buttons)
