"""first_format.db was written by release 0.1.0, with each user left in another place. Never rewrite it."""

import json
import shutil
from pathlib import Path

import pytest

from scoring.statement import Form
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing
from tests.support.owner import RENTAL, open_world

HALF_TYPED, HALF_AN_UPLOAD, INQUIRY_OVER_A_DRAFT, RENAMING, TWO_READINGS = 1, 2, 3, 4, 5
AT_THE_REGISTER, FILED_AND_SHARED, AFTER_NEW, AFTER_A_WHAT_IF = 6, 7, 8, 9


@pytest.fixture
async def world(tmp_path, editions):
    shutil.copyfile(Path(__file__).with_name("first_format.db"), tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as opened:
        yield opened


async def press_old(owner, data):
    """A button of the screen that the earlier release left."""
    dialogue = json.loads((await owner.world.services.database.account(owner.user.id)).dialogue)
    assert "format" not in dialogue
    return await owner.press_data(data.format(turn=dialogue["turn"]))


async def test_the_answer_goes_to_the_line_on_screen_though_the_new_edition_does_not_ask_it(world):
    owner = world.owner(HALF_TYPED)
    assert "Інші борги перед вами: 903" in await owner.send("903")
    review = await owner.answer_lines(RENTAL)
    assert all(answer in review for answer in ("(1125): 116,2", "(1155): 903", "(1165): 63,8"))
    result = await owner.finish()
    assert all(part in result for part in ("Клас 9", "редакція 2026"))


async def test_half_an_upload_takes_its_other_half(world):
    assert "Усе правильно?" in await world.owner(HALF_AN_UPLOAD).send_file(filing(Form.FULL, "2").encode())


async def test_half_an_uploads_button_still_works(world):
    owner = world.owner(HALF_AN_UPLOAD)
    await press_old(owner, "!u:{turn}:go:")
    assert owner.asked_line == 2000


async def test_a_side_question_goes_on_and_returns_to_its_draft(world):
    owner = world.owner(INQUIRY_OVER_A_DRAFT)
    await owner.send("150")
    await owner.answer_lines({})
    lines = (await owner.saved()).report.statement.lines
    assert (lines[1100], lines[1155]) == (900, 150)
    await owner.press("Продовжити")
    assert owner.asked_line == 1195


async def test_a_renaming_two_readings_and_the_way_back_from_new(world):
    assert "Нова назва: Крамниця" in await world.owner(RENAMING).send("Крамниця")
    assert "Гроші: 1,25 тис." in await press_old(world.owner(TWO_READINGS), "!r:{turn}:reading1")
    owner = world.owner(AFTER_NEW)
    await press_old(owner, "!r:{turn}:undo")
    assert owner.asked_line == 1195


@pytest.mark.parametrize(("first_year", "asked"), [("", "вже працював"), ("0", "1 з 8"), ("1", "1 з ")])
async def test_a_second_opinions_old_buttons_still_work(world, first_year, asked):
    assert asked in await press_old(world.owner(AFTER_A_WHAT_IF), f"!view:{{turn}}:1:staged:{first_year}")


async def test_a_what_if_takes_another_amount(world):
    assert "Знизьте собівартість на 200" in await world.owner(AFTER_A_WHAT_IF).send("200")


async def test_a_draft_at_its_last_questions_is_asked_only_for_the_new_lines(world):
    owner, asked = world.owner(AT_THE_REGISTER), []
    await press_old(owner, "!r:{turn}:0")
    await owner.press("Ні")
    while owner.asked_line:
        asked.append(owner.asked_line)
        await owner.send("0")
    assert asked == [1190, 1690, 2160]
    report = (await owner.saved()).report
    assert (report.assessment.edition, report.standing.overdue_days) == ("2026", 31)
    assert report.statement.lines.items() >= SHOP.items()


async def test_a_result_and_its_link_keep_their_class_and_say_that_the_edition_is_repealed(world):
    owner, viewer = world.owner(FILED_AND_SHARED), world.owner(100)
    before = await owner.saved()
    [link] = await (await world.services.database.account(owner.user.id)).links()
    for text in (await owner.press_data("o:card:1"), await viewer.send(f"/start {link.token}")):
        assert f"Клас {before.report.assessment.borrower_class} " in text
        assert "за редакцією 2016 року, яку вже скасовано" in text
    assert "чинною" not in " ".join(viewer.buttons)
    assert len(owner.buttons) == 5
    assert "Кредитному реєстрі" in await owner.press("Як покращити")
    await owner.send("/history")
    assert "стара ред." in next(iter(owner.buttons))


async def test_a_filed_result_is_scored_again_with_its_record_and_never_twice(world):
    owner = world.owner(FILED_AND_SHARED)
    before = await owner.saved()
    await owner.press_data("o:card:1")
    assert "трьох останніх років?" in await owner.press("Оцінити за чинною")
    assert "редакція 2026" in await owner.press("Не знаю")
    assert "редакція 2026" in await owner.press_data("o:again:1")
    again = (await owner.saved(2)).report
    assert (again.statement, again.standing) == (before.report.statement, before.report.standing)
    assert (await owner.saved(), await owner.saved(3)) == (before, None)
    text = await owner.more("Що змінилося")
    assert "Оцінок за іншою редакцією тут немає" in text
    assert f"{again.earlier.model_class} → {again.assessment.model_class}" in text


async def test_a_typed_result_is_asked_only_for_its_missing_lines_and_spares_the_draft(world):
    owner, asked = world.owner(INQUIRY_OVER_A_DRAFT), []
    await owner.press_data("o:again:1")
    while owner.asked_line:
        asked.append(owner.asked_line)
        await owner.send("0")
    assert asked == [1190, 1690, 2160]
    assert "зареєстроване понад рік" in owner.text
    assert "редакція 2026" in await owner.press()
    await owner.press_data("o:again:1")
    assert (owner.asked_line, await owner.saved(3)) == (None, None)
    await owner.press_data("o:resume:0")
    assert owner.asked_line == 1195
