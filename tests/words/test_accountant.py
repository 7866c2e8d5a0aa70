import pytest

from scoring.statement import Form
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing

LETTER = "Попросити звіт у бухгалтера"


async def blank_block(owner):
    await owner.reach_amounts("Мале", "47.11")
    await owner.press("одним списком")
    return [row for row in owner.text.splitlines() if row[:4].isdecimal()]


def filled(block, amounts):
    return "\n".join(f"{row}{amounts.get(int(row[:4]), '')}" for row in block)


@pytest.mark.parametrize("way", ["/start", "/new", filing(Form.FULL, "1").encode(), b"junk"])
async def test_the_message_is_offered_wherever_a_statement_is_asked_for(owner, way):
    await (owner.send(way) if isinstance(way, str) else owner.send_file(way))
    await owner.press(LETTER)
    letter = owner.new[0]
    assert all(each in letter.text for each in ("2025 рік", "9 місяців 2026", "баланс", "XML"))
    assert not letter.buttons
    assert "Перешліть" in owner.new[1].text


async def test_the_block_is_read_in_one_go(owner, stranger):
    block = await blank_block(owner)
    assert len(block) == 17
    amounts = {int(row[:4]): 0 for row in block} | SHOP
    assert "Перевірте відповіді" in await owner.send(filled(block, amounts))
    await owner.finish()
    await stranger.assess(SHOP, "Мале", "47.11")
    assert (await owner.saved()).report == (await stranger.saved()).report


async def test_empty_and_unreadable_lines_are_asked_as_usual(owner):
    block = await blank_block(owner)
    amounts = {int(row[:4]): "немає" for row in block} | {
        1160: "",
        1195: "багато",
        1165: "1,2 млн",
        1495: "(200)",
    }
    said = await owner.send("Ось, заповнила:\n" + filled(block, amounts))
    assert all(
        each in said for each in ("Гроші: 1 200 тис", "капітал: −200 тис", "не зарахував їх: Майно в обороті")
    )
    assert owner.asked_line == 1160
    await owner.send("0")
    assert owner.asked_line == 1195
    assert "Перевірте відповіді" in await owner.send("1300")


async def test_a_block_with_one_amount_or_none(owner):
    block = await blank_block(owner)
    assert "немає жодної суми" in await owner.send(filled(block, {}))
    assert "Виручка: 5 000 тис" in await owner.send(filled(block, {2000: 5000}))
    assert owner.asked_line == 1125


async def test_a_block_in_hryvnias_can_be_converted_at_the_review(owner):
    block = await blank_block(owner)
    await owner.send(filled(block, {int(row[:4]): 1000 * SHOP.get(int(row[:4]), 0) for row in block}))
    assert "Виручка (2000): 5 000\n" in await owner.press("Це гривні")


@pytest.mark.parametrize(("meanwhile", "form"), [("/history", None), ("/cancel", "мале")])
async def test_a_block_that_comes_back_later_is_still_read(owner, meanwhile, form):
    block = await blank_block(owner)
    await owner.send(meanwhile)
    said = await owner.send(filled(block, {1125: 100, 2000: 5000, 2180: 7}))
    assert "Виручка: 5 000 тис" in (await owner.send(form) if form else said)


@pytest.mark.parametrize(
    "text",
    [
        "1165 Гроші: 150000\n2000 Виручка: 5000000\nвсе в гривнях",
        "Суми в млн\n1165 Гроші: 0,15\n2000 Виручка: 5",
        "гроші: 150\nВиручка: 5000",
        "1165 Гроші:\n150\n2000 Виручка:\n5 000",
        "Період: 2025 рік. Суми — у тис. грн\n1165 Гроші: 150\n2000 Виручка: 5000",
    ],
)
async def test_a_block_is_read_as_people_change_it(owner, text):
    await blank_block(owner)
    said = await owner.send(text)
    assert all(each in said for each in ("Гроші: 150 тис", "Виручка: 5 000 тис"))


async def test_a_block_for_another_period_is_not_taken(owner):
    await blank_block(owner)
    said = await owner.send("Період: 9 місяців 2026 року\n1165 Гроші: 150\n2000 Виручка: 5000")
    assert "інший період" in said
    assert "✅" not in said
