import pytest
from aiogram.types import Dice
from teremok import MockChat, MockMessageText, MockUpdate

from bot.app import set_commands
from tests.support.owner import RENTAL, RENTAL_ASKED

TELECOM_RESULTS = {2000: 43805245, 2050: 19565996, 2190: "-500", 2220: 346457, 2250: 2533471, 1300: 90000000}


async def test_from_start_to_class_and_details(owner):
    await owner.send("/start")
    await owner.press()
    assert [label.split(" (")[0] for label in owner.buttons] == [
        "Мікро",
        "Мале",
        "Середнє або велике",
        "ФОП",
        "Не знаю",
        "Попросити звіт у бухгалтера",
    ]
    text = await owner.assess()
    assert all(part in text for part in ("Клас 9", "34–99%", "редакція 2026", "може відрізнятися"))
    assert owner.photos[0].startswith(b"\x89PNG")
    details = await owner.more("Деталі")
    assert details.index("(MK3)") < details.index("(MK10)") < details.index("(MK18)")
    assert "2 305 / 1 293,4 × 365" in details
    assert "650,5 дн." in details


@pytest.mark.parametrize("size", ["Мікро", "Мале", "Середнє"])
@pytest.mark.parametrize("kved", ["01.11", "10,85", "47", "61.20", "65.12"])
async def test_every_model_asks_each_line_once_and_gives_a_class(owner, size, kved):
    await owner.reach_amounts(size, kved)
    asked = []
    while "Перевірте" not in owner.text:
        assert owner.text.count("рядок") == 1
        asked.append(owner.asked_line)
        await owner.send("120")
    assert len(set(asked)) == len(asked)
    assert (2010 in asked) == (size == "Середнє" and kved == "65.12")
    assert "Клас" in await owner.finish()


async def test_a_loss_is_one_signed_answer_on_the_full_form(owner):
    await owner.assess(TELECOM_RESULTS, "Середнє", "61.20")
    assert "(0 − 500 + 346 457 − 2 533 471) / " in await owner.more("Деталі")


async def test_size_help(owner):
    await owner.send("/new")
    for label in ("Не знаю", "Понад 32,9", "До 16,5", "Понад 10"):
        await owner.press(label)
    assert "Мале підприємство" in owner.text


async def test_bad_input_loses_nothing(owner):
    await owner.reach_amounts()
    await owner.send("116,2")
    for bad, cause in {
        "nan": "Не бачу",
        "1e999": "Не бачу",
        "я" * 4000: "задовге",
        "/nope": "команди",
    }.items():
        assert cause in await owner.send(bad)
    assert "лише текст" in await owner.feed(
        MockMessageText(None, user=owner.user, dice=Dice(emoji="🎲", value=1))
    )
    assert "двояко" in await owner.send("1,250")
    assert "1,25 тис. грн" in await owner.press("1,25 тис")
    review = await owner.answer_lines(RENTAL)
    assert "Гроші (1165): 116,2" in review
    assert "(1300): 1,25" in review


async def test_back_review_and_edits_change_an_answer(owner):
    await owner.reach_amounts()
    await owner.send("5")
    first = owner.last_message
    await owner.press("Назад")
    assert owner.asked_line == 1165
    await owner.press("Залишити 5")
    await owner.answer_lines(RENTAL)
    assert "Гроші: 77" in await owner.feed(MockUpdate(edited_message=first.model_copy(update={"text": "77"})))
    await owner.press("✏️ Гроші")
    assert "Звіт не сходиться" in await owner.send("99 999,1")
    await owner.press("Діяльність")
    await owner.send("47.11")
    assert owner.asked_line == 1125


async def test_a_double_tap_or_an_old_button_changes_nothing(owner):
    await owner.reach_amounts()
    zero = owner.button("0").callback_data
    await owner.press_data(zero)
    assert "вже не діє" in await owner.press_data(zero)
    assert "вже не діє" in await owner.press_data("garbage")
    await owner.send("/start")
    assert "незавершена" in await owner.press("Почати оцінку")
    await owner.press("Продовжити")
    assert "2 з 10" in owner.text


async def test_a_button_of_an_abandoned_side_question_does_not_answer_the_draft(owner):
    await owner.assess()
    await owner.reach_amounts()
    await owner.press_data("o:advice_lines:1")
    zero = owner.button("0").callback_data
    await owner.press_data("o:rename:1")
    assert "вже не діє" in await owner.press_data(zero)


async def test_a_restart_at_every_step_resumes_there(owner, world):
    await owner.reach_amounts()
    for line in RENTAL_ASKED:
        world.restart()
        assert owner.asked_line == line
        await owner.send(RENTAL[line])
    for _ in range(2):
        world.restart()
        await owner.press()
    assert "Клас 9" in owner.text


async def test_corrections_and_leading_warning(owner):
    await owner.reach_amounts(kved="47.11")
    await owner.answer_lines({1300: 10, 1195: 10, 1165: 10, 1495: 10})
    for label in ("", "Так", "61–90", "клас 10", "Ні"):
        await owner.press(label)
    assert owner.screen.text.startswith("⚠️ У звіті немає виручки")
    assert all(part in owner.text for part in ("Клас 8", "→ 8", "буде клас 10"))


async def test_cancel_help_example_and_menu(owner, world):
    await owner.reach_amounts()
    assert "/history" in await owner.send("/help")
    await owner.send("/cancel")
    assert "нічого не питаю" in await owner.send("12")
    await owner.send("/start")
    assert "Клас" in await owner.press("приклад")
    assert "⚠️" not in owner.text
    await set_commands(world.bot)
    for command in world.bot.requests.set_my_commands[0].commands:
        assert "Такої команди немає" not in await owner.send(f"/{command.command}")


async def test_language_follows_the_client_then_the_choice(world):
    owner = world.owner(5, "de")
    assert "Hello" in await owner.send("/start")
    await owner.send("/new")
    await owner.send("/language")
    assert "Якого розміру" in await owner.press("Українська")


async def test_a_group_is_pointed_to_the_private_chat(owner):
    group = MockChat(chat_id=-100, type="supergroup")
    assert "t.me/test_bot" in await owner.feed(MockMessageText("/new", user=owner.user, chat=group))
    assert await owner.feed(MockMessageText("1500", user=owner.user, chat=group)) == ""
    assert "нічого не питаю" in await owner.send("12")
