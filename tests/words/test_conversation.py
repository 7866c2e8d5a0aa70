"""An owner who only writes."""

import asyncio
import logging
import threading
from decimal import Decimal
from pathlib import Path

import pytest
from aiogram.types import Voice
from teremok import MockMessageText

from bot.words import dictionary
from scoring.statement import Form
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing
from tests.words.measure import understood_so_far
from tests.words.scenes import reach

OPENING = "я ФОП, кав'ярня, десь 200 тис на місяць, хочу 300 тис на 2 роки"


async def write(owner, *texts):
    for text in texts:
        await owner.send(text)
    return owner.text


async def test_a_sole_proprietor_gets_a_result_and_the_loan_named_at_the_start(owner):
    said = await owner.send(OPENING)
    assert all(each in said for each in ("ФОП", "КВЕД 56", "200 000 грн на місяць", "300 000 грн на 2 роки"))
    assert "Скільки йде на витрати" in said
    said = await write(owner, "70%", "нема", "кредитів немає", "ні", "нічого", "так")
    assert said.index("Клас 1 з 5") < said.index("300 000 грн на 2 роки під 20%")
    assert "Платіж: 15 269 грн" in said
    assert "Мету не названо" in said
    assert "на 3 роки під 15%" in await owner.send("а якщо на три роки під 15%?")


async def test_a_company_from_a_file_gets_a_result_and_a_loan_check(owner):
    await owner.send_file(filing(Form.MICRO).encode())
    assert "Клас 2 з 10" in await write(owner, "так", "нічого такого")
    said = await write(owner, "а 500 тис на два роки?")
    assert "500 000 грн на 2 роки" in said
    assert (await owner.saved()).report.loan == 500


async def test_a_typed_company_gets_a_result_and_a_loan_check(owner):
    await write(owner, "у нас ТОВ, магазин одягу, виручка 5 млн на рік, треба 100 тис", "мале")
    assert "Виручка: 5 000 тис. грн" in await owner.send("за минулий рік")
    asked = []
    while line := owner.asked_line:
        asked.append(line)
        await owner.send(str(SHOP.get(line, "немає")))
    assert 2000 not in asked
    assert "Клас " in await write(owner, "усе вірно", "ні", "працюємо з 2019 року")
    await owner.answer_lines({2350: 900})
    assert "На який строк?" in owner.text
    assert "100 000 грн на 12 місяців" in await write(owner, "на рік")


async def test_a_loan_named_before_a_file_is_answered_after_it(owner):
    await owner.send("хочу взяти кредит 100 тис на 2 роки")
    await owner.send_file(filing(Form.MICRO).encode())
    assert "100 000 грн на 2 роки" in await write(owner, "так", "ні")
    await owner.assess_sole()
    assert "100 000" not in owner.text


async def test_a_loan_named_before_a_declaration_is_answered_after_it(owner, shared):
    await owner.send("хочу 100 тис на рік")
    await owner.send_file((shared / "other-files/declaration-nine-months.xml").read_bytes())
    said = await write(owner, "так", "10 тис", "нема", "нема", "ні", "нічого", "так")
    assert "декларац" in said
    assert "100 000 грн на 12 місяців" in said
    assert "Якого розміру" not in await owner.send("до результату")
    assert not (await owner.account.export())["dialogue"]["questions"]


async def test_a_loan_with_no_result_on_screen_is_checked_against_the_latest_by_name(owner):
    await reach(owner, "sole_result")
    said = await write(owner, "/start", "хочу 100 тис на рік")
    assert "за оцінкою «Мій ФОП»" in said
    assert "100 000 грн на 12 місяців" in said


@pytest.mark.parametrize(
    ("answer", "understood"),
    [("це кредит", "Кредит 300 000 грн"), ("за місяць", "Виручка: 300 000"), ("за рік", "Виручка: 25 000")],
)
async def test_a_sum_that_may_be_income_or_a_loan_is_asked_about(owner, answer, understood):
    assert "300 000 грн — це що?" in await owner.send("я фоп, 300 тисяч")
    assert understood in await owner.send(answer)


async def test_what_is_stated_before_the_size_reaches_a_sole_proprietor(owner):
    await owner.send("перукарня, дохід 60 тис на місяць, витрати 20 тис")
    assert "іншого постійного доходу" in await owner.send("фоп")


async def test_an_impossible_term_is_named_and_the_rest_is_kept(owner):
    said = await owner.send("хочу 300 тис на 50 років")
    assert "не може бути довшим" in said
    assert "Кредит 300 000 грн:" in said


async def test_impossible_takings_are_named_and_asked_for(owner):
    said = await owner.send("я фоп, пекарня, виручка 900 млрд на місяць")
    assert "неправдоподібно велика" in said
    assert "Скільки грошей надходить" in said


async def test_a_company_named_at_a_sole_proprietors_question_loses_no_draft(owner):
    await reach(owner, "amount")
    await owner.press_data("o:sole:0")
    assert "незавершена оцінка" in await owner.send("у нас ТОВ, кафе, виручка 3 млн на рік")
    await owner.send("/cancel")
    assert owner.asked_line == 1160


async def test_a_sentence_after_new_can_still_be_taken_back(owner):
    await reach(owner, "amount")
    await write(owner, "/new", "у нас ТОВ, виручка 3 млн на рік, витрати 2 млн")
    assert "Не всі названі суми" in owner.text
    await owner.send("назад")
    assert owner.asked_line == 1160


async def test_a_sentence_never_takes_the_place_of_a_draft(owner):
    await reach(owner, "amount")
    assert "незавершена оцінка" in await owner.send("я ФОП, кав'ярня, 200 тис на місяць")
    assert owner.asked_line == 1160


@pytest.mark.parametrize(
    "text", ["хочу 500 тис", "виручка 5 млн", "гроші 300 тис", "немає звіту", "пропустити"]
)
async def test_a_text_about_something_else_is_no_answer_to_a_line(owner, text):
    await reach(owner, "amount")
    await owner.send(text)
    assert owner.asked_line == 1160


@pytest.mark.parametrize(
    ("scene", "texts"),
    [
        ("amount", ["прибуток 200 тис"]),
        ("amount", ["збиток 200 тис"]),
        ("sole_takings", ["чистими 40 тис"]),
        ("sole_takings", ["200 тис", "ой ні, 250 тисяч"]),
        ("sole_takings", ["200 тис", "прибуток 40 тис"]),
        ("sole_takings", ["200 тис", "оренда 20 тис, зарплата 30 тис"]),
        ("sole_payments", ["у мене кредит 200 тисяч"]),
        ("sole_payments", ["іпотека 1,2 млн"]),
        ("sole_payments", ["плачу 5 тис по кредитці і 3 за розстрочку"]),
    ],
)
async def test_a_sum_that_may_be_another_is_not_taken(owner, scene, texts):
    await reach(owner, scene)
    said = await write(owner, *texts)
    assert "не зарахував" in said
    assert "✅" not in said


@pytest.mark.parametrize(
    ("texts", "echo"),
    [
        (["200", "ні, 20 000 грн"], "Виручка: 20 000 грн"),
        (["200", "ні", "перше"], "Виручка: 200 000 грн"),
        (["200 тис", "виручка 250 тис"], "Виручка: 250 000 грн"),
        (["200 тис", "половина"], "Витрати й податки: 100 000 грн"),
        (["80 000 в місяць виручки, витрати 30 000"], "Витрати й податки: 30 000 грн"),
    ],
)
async def test_a_sole_proprietors_sums_go_where_they_were_meant(owner, texts, echo):
    await reach(owner, "sole_takings")
    assert echo in await write(owner, *texts)


@pytest.mark.parametrize(
    ("scene", "text"),
    [("result", "продажі впали на 30%"), ("result", "працюємо 5 років"), ("loan_answer", "зараз плачу 25%")],
)
async def test_not_every_rate_or_period_is_a_loans(owner, scene, text):
    await reach(owner, scene)
    before = (await owner.saved()).report.terms
    assert "На що потрібен" not in await owner.send(text)
    assert (await owner.saved()).report.terms == before


async def test_a_what_if_is_tried_again_in_words_and_names_ratios_plainly(owner):
    await reach(owner, "result")
    await write(owner, "а якщо підняти ціни", "що таке PD?", "підніміть ціни", "10%")
    said = await owner.send("а 5%?")
    assert "зросла на 256,035 тис" in said
    assert "Витрати проти заробітку (яку частку заробітку вони забирають): 78% → 64%" in said


async def test_a_loan_for_another_business_is_not_checked_against_this_one(owner):
    await reach(owner, "sole_result")
    assert "Зараз відкрита оцінка «Мій ФОП»" in await owner.send("а для тов 100 тис на рік?")


async def test_the_language_is_chosen_by_its_name(owner):
    assert "English" in await write(owner, "/language", "english")
    assert "Далі спілкуємося" not in await write(owner, "/start", "english")
    assert "українською" in await owner.send("українська")


async def test_a_minus_in_a_sentence_is_kept(owner):
    await reach(owner, "amount")
    while owner.asked_line != 1495:
        await owner.send("0")
    assert "−200 тис. грн" in await owner.send("власний капітал -200 тис")


async def test_a_reaction_to_an_amount_in_a_sentence_gets_no_answer(owner):
    await reach(owner, "sole_takings")
    await owner.send("виходить десь 80 тис")
    assert await owner.edit(owner.last_message) == ""


async def test_two_buttons_that_fit_are_asked_about(owner):
    await owner.send("/new")
    assert "«Мікро (форма 1-мс)» чи «Мале (форма 1-м)»?" in await owner.send("маленьке")
    assert "Якого розміру" in owner.text


async def test_stop_keeps_the_answers(owner):
    await reach(owner, "amount")
    assert "Усе введене збережено" in await owner.send("стоп")
    owner.world.restart()
    await owner.send("продовжити")
    assert "Залишити 500 тис. грн" in " ".join([await owner.send("назад"), *owner.buttons]).replace(
        "\xa0", " "
    )


@pytest.mark.parametrize("way", [["видали цю оцінку"], ["зітри всі мої дані"], ["поділитися"]])
async def test_deleting_erasing_and_revoking_need_the_tap(owner, way):
    await reach(owner, "result")
    await write(owner, *way)
    for text in ["відкликати посилання"] if way == ["поділитися"] else ["так", "так, видалити", "стерти все"]:
        await owner.send(text)
        assert await owner.saved()
    assert "натисніть кнопку" in owner.text


async def test_a_name_may_be_any_words(owner):
    await reach(owner, "result")
    await owner.more("Перейменувати")
    await owner.send("не треба")
    await owner.more("Перейменувати")
    await owner.send("Застава 500 тис")
    assert (await owner.saved()).title == "Застава 500 тис"


async def test_words_press_buttons_in_english_too(world):
    owner = world.owner(7, "en")
    said = await write(
        owner, "/new", "sole trader", "bakery", "80k", "50k", "none", "no loans", "no", "go on", "yes"
    )
    assert "Class 1 of 5" in said


async def test_a_voice_message_is_told_to_write(owner):
    await reach(owner, "amount")
    voice = Voice(file_id="1", file_unique_id="1", duration=3)
    message = MockMessageText("", user=owner.user).model_copy(update={"text": None, "voice": voice})
    assert "Напишіть, будь ласка" in await owner.feed(message)
    assert owner.asked_line == 1160


@pytest.mark.parametrize(
    "scene", ["idle", "size", "activity", "amount", "sole_takings", "result", "loan_answer"]
)
async def test_a_text_that_is_not_understood_changes_nothing_and_is_counted(owner, scene, caplog):
    await reach(owner, scene)
    caplog.set_level(logging.DEBUG, "bot")
    before, counted = await owner.account.export(), understood_so_far()
    texts = ["фівафіва", "<b>жужжу</b> &amp; {0}", "так " * 900, "🙂", "\ud800"]
    for text in texts:
        assert "<b>" not in await owner.send(text)
    after = await owner.account.export()
    assert after["results"] == before["results"]
    assert [each.get("draft") for each in after["dialogue"]["questions"]] == [
        each.get("draft") for each in before["dialogue"]["questions"]
    ]
    assert understood_so_far() - counted == {"nothing": len(texts)}
    assert "фіва" not in caplog.text


async def test_loading_the_dictionaries_holds_up_no_other_owner(world, monkeypatch):
    await reach(typist := world.owner(1), "amount")
    loaded, release = dictionary.dictionary(), threading.Event()
    monkeypatch.setattr(dictionary, "dictionary", lambda: release.wait(30) and loaded)
    # More than asyncio has threads of its own.
    waiting = [asyncio.ensure_future(dictionary.loaded()) for _ in range(50)]
    try:
        await asyncio.sleep(0)
        assert "✅" in await typist.send("1,2 млн")
        assert await asyncio.to_thread(Decimal, 1)
        assert not any(each.done() for each in waiting)
    finally:
        release.set()
        await asyncio.gather(*waiting)


async def test_the_readmes_transcript_is_what_the_bot_says(owner):
    readme = (Path(__file__).parents[2] / "README.md").read_text("utf-8")
    transcript = readme.partition("```text\n")[2].partition("```")[0].splitlines()
    assert len(transcript) > 10
    for line in transcript:
        if line.startswith("> "):
            await owner.send(line[2:])
        else:
            assert line.rstrip("…") in owner.text
