"""How many messages the bot sends, which it changes, and which keep their buttons."""

import re

import pytest
from aiogram.methods import EditMessageText

from bot import app
from scoring.statement import Form
from tests.readers.samples import filing
from tests.support.owner import RENTAL
from tests.test_project import ROOT

IN_HRYVNIAS = {
    1165: 25000,
    1195: 300000,
    1495: 200000,
    1695: 100000,
    2000: 1800000,
    2050: 1400000,
    2165: 9000,
}


def with_buttons(owner):
    return [message for message in owner.chat.values() if message.buttons]


async def test_from_a_file_to_the_result_takes_two_messages(owner):
    await owner.send_file(filing(Form.SMALL).encode())
    await owner.finish()
    _, card = owner.chat.values()
    assert with_buttons(owner) == [card]
    assert (card.is_picture, len(card.buttons)) == (True, 5)
    assert "Клас" in card.text


async def test_only_the_latest_question_keeps_its_buttons(owner):
    await owner.reach_amounts()
    for typed in ("5", "багато", "1,250", "7", "/help", "/privacy", "/nope"):
        await owner.send(typed)
        assert with_buttons(owner) == [owner.new[-1]]
    await owner.send("/history")
    assert with_buttons(owner) == owner.new


async def test_a_tap_changes_the_message_that_it_was_made_on(owner):
    await owner.reach_amounts()
    await owner.press("0")
    assert owner.new == []
    await owner.answer_lines(RENTAL)
    await owner.finish()
    card = owner.screen
    for label in ("Як покращити", "До результату", "Поділитися", "Показати суми", "До результату", "Ще…"):
        await owner.press(label)
        assert (owner.new, owner.screen) == ([], card)
    await owner.send("/history")
    await owner.press()
    assert (owner.new, owner.screen.is_picture) == ([], True)


async def test_a_message_that_cannot_be_edited_is_followed_by_a_new_one(owner, world):
    await owner.send("/new")
    world.bot.add_result(EditMessageText, ok=False, error_code=400, description="message to edit not found")
    owner.refused = EditMessageText
    assert "найбільше виручки" in await owner.press("Мале")
    assert with_buttons(owner) == owner.new


async def test_an_album_gets_one_reply_that_keeps_each_refusal(owner):
    for content in (filing(Form.FULL, "2").encode(), b"\x00\x01junk", filing(Form.FULL, "1").encode()):
        await owner.send_file(content, media_group_id="1")
    [reply] = owner.chat.values()
    assert all(part in reply.text for part in ("Не впізнаю формат", "Усе правильно?"))
    for _ in range(3):
        await owner.send_file(b"\x00\x01junk", media_group_id="2")
    assert len(owner.chat) == 2
    assert owner.text.count("Не впізнаю формат") == 1


async def test_after_a_file_the_unit_is_explained_at_the_first_amount_alone(owner):
    await owner.send_file(filing(Form.SMALL).encode())
    await owner.finish()
    asked = [await owner.press_data(data) for data in ("w:1:cut_costs", "w:1:raise_prices", "o:loan:1")]
    asked.append(await owner.press())
    assert ["250 000" in text for text in asked] == [True, False, False, False]


async def test_the_unit_is_explained_once(owner):
    said = [await owner.reach_amounts()]
    while owner.asked_line:
        said.append(await owner.send("5"))
    assert [index for index, text in enumerate(said) if "250 000" in text] == [0]
    assert not any(label.removeprefix("✏️ ").isdigit() for label in owner.buttons)


@pytest.mark.parametrize(("label", "thousands"), [("1,5 млн грн", "1 500"), ("1,5 млрд грн", "1 500 000")])
async def test_an_amount_far_beyond_the_form_is_asked_about_at_once(owner, label, thousands):
    await owner.reach_amounts()
    assert "Яку суму" in await owner.send("1500000")
    assert f"Гроші: {thousands} тис." in await owner.press(label)
    assert "Яку суму" not in await owner.send("1500000 грн")


async def test_an_amount_a_month_is_echoed_for_the_period_and_refused_for_a_balance(owner):
    await owner.send("/new")
    await owner.press("Мікро")
    await owner.send("10.85")
    await owner.press("9 місяців")
    assert "одна сума" in await owner.send("200 тис на місяць")
    while owner.asked_line != 2000:
        await owner.send("пів мільйона")
    assert "9 місяців.\n\n✅ Виручка: 1 800 тис." in await owner.send("200 тис на місяць")


async def test_words_that_may_mean_several_activities_are_offered_by_name(owner):
    await owner.send("/new")
    await owner.press("Мале")
    assert "найближче" in await owner.send("меблі")
    assert 3 <= len(owner.buttons) <= 5
    assert "Виробництво меблів" in await owner.press("Виробництво меблів")
    await owner.press("Назад")
    assert "Не впізнав" in await owner.send("ъъъъ")


async def test_a_side_question_returns_to_the_one_beneath(owner):
    await owner.reach_amounts()
    await owner.send("/language")
    assert "Натисніть кнопку" in await owner.send("5")
    assert "line 1165" in await owner.press("English")
    await owner.send("/delete")
    assert "line 1165" in await owner.press()


async def test_the_documented_topic_works_once_it_is_listed(owner, world, monkeypatch):
    source = re.search(r"```python\n(.*?)```", (ROOT / "ARCHITECTURE.md").read_text(), re.S)[1]
    exec(source, module := {"__name__": __name__})
    monkeypatch.setattr(app, "_TOPICS", [*app._TOPICS, module["TOPIC"]])
    world.restart()
    await owner.reach_amounts()
    await owner.send("/motto")
    assert "Noted: <b>5" in await owner.send("<b>5")
    assert owner.asked_line == 1165


async def test_an_owner_who_types_hryvnias_throughout_ends_with_the_right_figures(owner):
    await owner.reach_amounts("Мікро", "47.11")
    questions = 0
    while owner.asked_line:
        if "Яку суму" in await owner.send(str(IN_HRYVNIAS.get(owner.asked_line, 0))):
            questions += 1
            await owner.send("у гривнях")
    assert questions == len(IN_HRYVNIAS) - 1
    assert "як тисячі гривень: Гроші." in owner.text
    assert "⚠️" not in await owner.press("Це гривні")
    await owner.finish()
    lines = (await owner.saved()).report.statement.lines
    assert {line: 1000 * amount for line, amount in lines.items() if amount} == IN_HRYVNIAS


async def test_thousands_once_confirmed_are_not_asked_about_again(owner):
    await owner.reach_amounts()
    await owner.send("900000")
    assert "натисніть кнопку" in await owner.send("ну так")
    await owner.press("900 млн")
    assert "Яку суму" not in await owner.send("1500000")


async def test_a_what_if_takes_a_per_cent_as_the_advice_gives_it(owner):
    await owner.assess()
    card = owner.screen
    await owner.more("А що")
    await owner.press("Підніміть ціни")
    assert owner.screen is card
    assert "виручка зросла на 134,65 тис." in await owner.send("на 10 відсотків")


async def test_a_result_too_long_for_a_caption_follows_the_card_whole(owner, monkeypatch):
    monkeypatch.setattr("bot.dialogue.screen._CAPTION_LIMIT", 300)
    await owner.assess()
    card, words = list(owner.chat.values())[-2:]
    assert (card.is_picture, words.is_picture, with_buttons(owner)) == (True, False, [words])
    assert all(part in words.text for part in ("Клас 9", "Збиток", "Борг постачальникам", "Що робити"))
