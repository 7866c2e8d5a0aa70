"""A sole proprietor's route, and what earlier releases stored of one."""

import json
import re

import pytest
from teremok import MockUpdate

from bot.documents import Disclosure
from bot.documents.content import report_content
from bot.i18n import translator
from scoring.reg351 import Standing
from scoring.report import build_report
from scoring.statement import Form, Statement
from tests.chat.test_loan import pdf_text
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing


async def reach_takings(owner):
    await owner.send("/new")
    await owner.press("ФОП")
    return await owner.send("кав'ярня")


async def test_at_most_eight_screens_in_hryvnias_lead_to_a_class_of_five(owner):
    await owner.send("/new")
    said = [await owner.press("ФОП")]
    said += [await owner.send(answer) for answer in ("перукарня", "90 000", "55000", "0", "22 750")]
    said += [await owner.press(), await owner.press()]
    result = await owner.press()
    assert not re.search("тис|рядок", " ".join([*said, result]))
    wanted = (
        "Клас 3 з 5",
        "41–76%",
        "найкращий клас, який дозволяють",
        "забирають 65%",
        "на 1 750 грн",
        "на 2 917 грн",
    )
    assert all(part in result for part in wanted)
    assert owner.photos


@pytest.mark.parametrize(
    ("button", "typed", "echo"),
    [
        (None, "80.000", "80 000"),
        (None, "80 тис", "80 000"),
        (None, "1,2 млн за рік", "100 000"),
        (None, "3000 на день", "91 250"),
        (None, "20 тис + 5000", "25 000"),
        (None, "дві тисячі п'ятсот", "2 500"),
        (None, "500 грн", "500"),
        ("за квартал", "300000", "100 000"),
        ("за рік", "1000000", "83 333"),
        ("за рік", "40000 на місяць", "40 000"),
    ],
)
async def test_takings_as_people_know_them(owner, button, typed, echo):
    await reach_takings(owner)
    if button:
        await owner.press(button)
    assert f"Виручка: {echo} грн на місяць" in await owner.send(typed)


async def test_a_small_bare_number_is_asked_about_and_bad_input_loses_nothing(owner):
    await reach_takings(owner)
    assert "двояко" in await owner.send("80")
    assert "Виручка: 80 000 грн" in await owner.press()
    faults = {
        "-5000": "від'ємною",
        "багато": "85 000",
        "$300": "в гривнях",
        "2000 5000,5\n1300 7": "без рядків",
    }
    for typed, cause in faults.items():
        assert cause in await owner.send(typed)
    owner.world.restart()
    assert "Витрати й податки: 56 000 грн" in await owner.send("70%")


async def test_an_edited_message_corrects_its_answer(owner):
    await reach_takings(owner)
    await owner.send("80000")
    first = owner.last_message
    await owner.send("50000")
    edit = MockUpdate(edited_message=first.model_copy(update={"text": "90000"}))
    assert "Виручка: 90 000 грн" in await owner.feed(edit)


@pytest.mark.parametrize(
    ("costs", "why"), [("50000", "Чистого доходу немає"), ("60000", "більші за доходи на 10 000 грн")]
)
async def test_no_income_and_a_loss_get_an_answer_in_words(owner, costs, why):
    result = await owner.assess_sole("50000", costs, "0", "0")
    assert all(part in result for part in ("Клас 5 з 5", why))
    assert "повертати кредит немає з чого" in await owner.check_loan("20000")


async def test_overdue_debt_holds_the_class_and_tempers_a_loan_that_fits(owner):
    result = await owner.assess_sole(overdue="Від 31")
    assert all(part in result for part in ("Клас 3 з 5", "клас 2 з 5, погасіть прострочений борг."))
    text = await owner.check_loan("20000")
    assert all(
        part in text
        for part in ("брати не варто", "спершу погасіть", "вистачить на життя", "3 з 5, як і зараз")
    )
    assert "✅" not in text


async def test_every_view_works_and_says_of_five(owner, stranger):
    await owner.assess_sole()
    answer = await owner.check_loan("300000", purpose="обладнання")
    assert all(
        part in answer for part in ("Платіж: 27 790 грн", "5 з 5 (зараз 1 з 5)", "Довший строк: 3 роки")
    )
    await owner.press("До результату")
    await owner.press("PDF")
    assert all(part in pdf_text(owner) for part in ("Клас 1 з 5", "150 000 грн", "27 790 грн"))
    token = re.search(r"start=(\S+)", await owner.press("Поділитися"))[1]
    seen = [await stranger.send(f"/start {token}"), await stranger.press("Деталі")]
    await stranger.press("PDF")
    for text in (*seen, pdf_text(stranger)):
        assert "Клас 1 з 5" in text
        assert "000 грн" not in text
    await owner.send("/history")
    assert next(iter(owner.buttons)).endswith("Клас 1 з 5")
    await owner.send("/export")
    [exported] = json.loads(owner.files[0].data)["results"]
    assert (exported["report"]["form"], exported["report"]["loan_check"]["class_after"]) == ("sole", 5)
    content = report_content((await owner.saved()).report, translator("en"), "", Disclosure(True, True))
    assert (content["verdict"], content["classes"]) == ("Class 1 of 5", 5)
    for view in ("advice", "what_if", "opinions", "trend", "follow_ups", "again", "last_year", "wear"):
        assert "вже не діє" in await owner.press_data(f"o:{view}:1")


async def test_changed_answers_give_a_new_result_with_the_same_loan(owner):
    await owner.assess_sole()
    await owner.check_loan("100000")
    await owner.press("Дохід і платежі")
    await owner.press()
    assert await owner.saved(2) is None
    await owner.more("Змінити відповіді")
    await owner.press("Інші обставини")
    await owner.press("банкрутство")
    await owner.press()
    assert "Клас 5 з 5" in await owner.press()
    assert "кредиту не дадуть" in await owner.press()
    assert (await owner.saved()).report.assessment.borrower_class == 1


async def test_its_answers_are_not_dropped_unasked_and_it_spares_a_draft_until_answered(owner):
    await owner.reach_amounts()
    await owner.send("5")
    asked = owner.asked_line
    await owner.send("/new")
    await owner.press("ФОП")
    await owner.press("Назад")
    await owner.press("До незавершеної")
    assert owner.asked_line == asked
    await reach_takings(owner)
    await owner.send("80000")
    assert "незавершена оцінка" in await owner.press_data("o:new:0")
    await owner.press("Продовжити")
    await owner.send("/new")
    assert "витрати бізнесу" in await owner.press("До незавершеної")
    assert "незавершен" in await owner.send_file(filing(Form.SMALL).encode())


async def test_a_result_on_the_companies_scale_keeps_its_class_says_so_and_offers_the_new_route(
    owner, editions
):
    statement = Statement(form="micro", kved="47.11", lines=SHOP, complete=False, sole_proprietor=True)
    report, database = build_report(statement, Standing(), editions), owner.world.services.database
    account = await database.account(owner.user.id)
    account.add_result(report, "Крамниця")
    await database.commit(account)
    text = await owner.press_data("o:card:1")
    assert all(
        part in text for part in (f"Клас {report.assessment.borrower_class} з 10", "за шкалою для компаній")
    )
    assert "надходить від клієнтів" in await owner.press("за шкалою ФОП")
    await owner.send("80000")
    assert "витрати бізнесу" in await owner.press_data("o:loan:1")


@pytest.mark.parametrize(
    ("stored", "asked"),
    [
        ({"step": "sole"}, "Запитання 1 із 7"),
        (
            {"step": "period", "draft": {"form": "micro", "kved": "47.11", "sole_proprietor": True}},
            "рядок 1165",
        ),
    ],
)
async def test_a_sole_proprietors_draft_of_release_0_2_0_goes_on(owner, stored, asked):
    database = owner.world.services.database
    account = await database.account(owner.user.id)
    account.dialogue = json.dumps({"format": 2, "questions": [{"kind": "statement"} | stored]})
    await database.commit(account)
    await owner.press_data("o:resume:0")
    assert asked in await owner.press()


async def test_the_button_with_no_result_begins_the_questions_or_resumes_them(owner):
    assert "Запитання 1 із" in await owner.press_data("o:sole:0")
    await owner.send("47.71")
    await owner.send("90000")
    await owner.send("/privacy")
    assert "витрати бізнесу" in await owner.press_data("o:sole:0")
