import re

import pytest

from tests.advice.test_moves import SHOP


@pytest.fixture
async def shopkeeper(owner):
    await owner.assess(SHOP, kved="47.11")
    return owner


async def open_view(owner, view):
    return await owner.press_data(f"o:{view}:1")


async def test_more_steps_are_offered_once_their_lines_are_given(shopkeeper):
    text = await open_view(shopkeeper, "advice")
    assert "і клас стане" in text
    assert "ще не перевірено" in text
    await shopkeeper.press("Перевірити інші кроки")
    text = await shopkeeper.answer_lines(SHOP)
    assert "ще не перевірено" not in text
    assert "reduce_stock" in [plan.actions[0].move for plan in (await shopkeeper.saved()).report.advice.plans]
    assert "бракує балів" in await open_view(shopkeeper, "details")


async def test_a_plan_tried_as_a_what_if_gives_its_class_and_saves_only_when_asked(shopkeeper):
    before = await shopkeeper.saved()
    plan = next(plan for plan in before.report.advice.plans if plan.actions[0].move == "cut_costs")
    await open_view(shopkeeper, "what_if")
    await shopkeeper.press("Знизьте собівартість")
    text = await shopkeeper.send(str(plan.total))
    assert f"Клас: {before.report.assessment.borrower_class} → {plan.model_class} (краще)" in text
    assert await shopkeeper.saved(2) is None
    keep = shopkeeper.button("Зберегти").callback_data
    assert f"Клас {plan.model_class}" in await shopkeeper.press_data(keep)
    await shopkeeper.press_data(keep)
    assert await shopkeeper.saved() == before
    assert (await shopkeeper.saved(2)).report.statement.lines[2050] == SHOP[2050] - plan.total
    assert await shopkeeper.saved(3) is None


async def test_a_what_if_asks_for_its_line_and_refuses_more_than_it_holds(shopkeeper):
    await open_view(shopkeeper, "what_if")
    await shopkeeper.press("Зменште запаси")
    assert shopkeeper.asked_line == 1100
    await shopkeeper.send("500")
    assert "лише 500 тис. грн" in await shopkeeper.send("600")
    assert "Клас:" in await shopkeeper.send("200")


async def test_any_line_of_the_model_can_be_changed(shopkeeper):
    await open_view(shopkeeper, "what_if")
    await shopkeeper.press("Змінити рядок")
    assert "Зараз тут 1 800 тис. грн" in await shopkeeper.press("2050")
    text = await shopkeeper.send("2500")
    assert "1 800 → 2 500 тис. грн" in text
    assert "(гірше)" in text


async def test_a_line_that_was_never_given_is_asked_for_before_it_is_changed(shopkeeper):
    await open_view(shopkeeper, "what_if")
    await shopkeeper.press("Змінити рядок")
    for _ in range(3):
        await shopkeeper.press("Інші рядки")
        if any(label.startswith("1630") for label in shopkeeper.buttons):
            break
    assert "як є зараз" in await shopkeeper.press("1630")
    assert "Зараз тут 150 тис. грн" in await shopkeeper.send("150")
    await shopkeeper.send("100")
    before = (await shopkeeper.saved()).report.statement
    await shopkeeper.press("Зберегти")
    after = (await shopkeeper.saved(2)).report.statement
    assert (before.lines[1630], after.lines[1630]) == (150, 100)
    assert after.lines.keys() == before.lines.keys()


async def test_a_saved_what_if_says_so_to_whoever_opens_its_link(shopkeeper, stranger):
    await open_view(shopkeeper, "what_if")
    await shopkeeper.press("Знизьте собівартість")
    await shopkeeper.send("100")
    await shopkeeper.press("Зберегти")
    token = re.search(r"start=(\S+)", await shopkeeper.press("Поділитися"))[1]
    assert "сценарій" in await stranger.send(f"/start {token}")
    assert "сценарій" not in await open_view(shopkeeper, "result")


async def test_forged_buttons_reach_nothing(shopkeeper, stranger):
    for data in ("o:advice:1", "o:loan:1", "o:what_if:1", "w:1:cut_costs"):
        assert "Клас" not in await stranger.press_data(data)
        assert stranger.text
    assert await shopkeeper.press_data("w:1:print_money")
    assert "суму" not in shopkeeper.text
