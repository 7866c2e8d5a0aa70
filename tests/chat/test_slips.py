"""The ways an owner goes wrong, and the ways back."""

import re

import pytest

SHOP = {
    1165: 150, 1195: 1200, 1300: 1800, 1495: 600, 1595: 200, 1600: 500, 1695: 1000,
    2000: 5000, 2050: 3900, 2165: 900,
}  # fmt: skip


@pytest.fixture
async def shopkeeper(owner):
    await owner.assess(SHOP, "Мікро", "47.11")
    return owner


async def report(owner, number=1):
    return (await (await owner.world.services.database.account(owner.user.id)).result(number)).report


@pytest.mark.parametrize("typed", ["2000 000", "2000 000 грн", "1500 000", "100\n200"])
async def test_a_number_with_a_stray_gap_changes_no_answer(owner, typed):
    await owner.reach_amounts("Мікро", "47.11")
    await owner.answer_lines(SHOP)
    await owner.press("✏️ 2050")
    assert "Не бачу тут суми" in await owner.send(typed)
    assert "5 000" in await owner.press("Залишити")


async def test_a_single_pasted_line_is_named_and_a_stray_minus_is_pointed_out(owner):
    await owner.reach_amounts("Мікро", "47.11")
    assert re.search("Чистий дохід.*: 700 тис", await owner.send("2000: 700"))
    assert "бухгалтер" in await owner.send("не знаю")
    assert "не буває від'ємним" in await owner.send("-300")


async def test_new_leaves_a_way_back_to_the_draft(owner):
    await owner.reach_amounts("Мікро", "47.11")
    await owner.send("150")
    asked = owner.asked_line
    await owner.send("/new")
    assert "розміру" in await owner.send("/new")
    await owner.press("До незавершеної")
    assert owner.asked_line == asked


@pytest.mark.parametrize("size", ["Мікро", "Мале"])
@pytest.mark.parametrize(("equity", "warned"), [(600, False), (60, True), (6000, True)])
async def test_the_review_notices_a_balance_that_is_off_either_way(owner, size, equity, warned):
    await owner.reach_amounts(size, "47.11")
    assert ("не сходиться" in await owner.answer_lines(SHOP | {1495: equity})) is warned


async def test_a_slip_in_a_later_answer_can_be_corrected(shopkeeper):
    await shopkeeper.press("Як покращити")
    await shopkeeper.press("Перевірити інші")
    assert "не сходиться" in await shopkeeper.answer_lines({1100: 9000, 1155: 150})
    assert "9 000" in await shopkeeper.press("Виправити відповіді")
    await shopkeeper.press("✏️ 1100")
    await shopkeeper.send("900")
    corrected = await report(shopkeeper)
    assert (corrected.statement.lines[1100], corrected.assessment.warnings) == (900, ())
    # The model's own lines are not on offer, so a saved class never changes.
    assert "не діє" in await shopkeeper.press_data("fix:1:2000:0")


async def test_every_later_answer_of_a_large_firm_fits_one_keyboard(owner):
    figures = dict.fromkeys(range(1000, 3000), 10)
    await owner.assess(figures, "Середнє", "10.71")
    for label in ("Інші методики", "Три етапи", "Так"):
        await owner.press(label)
    await owner.answer_lines(figures)
    await owner.press("Експрес")
    await owner.answer_lines(figures)
    for amount in ("100", "50", "0", "70"):
        await owner.send(amount)
    await owner.press("Виправити відповіді")
    assert "✏️ 1300 торік" in owner.buttons
    assert len(owner.buttons) <= 100
    await owner.press("✏️ Кредит")
    await owner.send("250")
    assert (await report(owner)).loan == 250


async def test_leaving_a_long_round_keeps_its_answers(shopkeeper):
    def promised():
        return int(re.search(r"«Експрес-рейтинг» — потрібно ще (\d+)", shopkeeper.text)[1])

    await shopkeeper.press("Інші методики")
    at_first = promised()
    await shopkeeper.press("Експрес")
    await shopkeeper.press("Так")
    for amount in ("900", "150"):
        await shopkeeper.send(amount)
    await shopkeeper.send("/cancel")
    await shopkeeper.press_data("o:opinions:1")
    assert promised() == at_first - 2


async def test_saying_it_is_the_first_year_brings_its_warning(shopkeeper):
    for label in ("Інші методики", "Три етапи", "перший рік"):
        await shopkeeper.press(label)
    await shopkeeper.answer_lines(SHOP)
    assert "менше року" in await shopkeeper.press("До результату")


async def test_a_second_loan_amount_is_tried_and_stays_out_of_the_draft(shopkeeper):
    await shopkeeper.reach_amounts("Мікро", "47.11")
    asked = shopkeeper.asked_line
    await shopkeeper.press_data("o:loan:1")
    await shopkeeper.send("300")
    assert "Якщо взяти 1 800" in await shopkeeper.send("1800")
    await shopkeeper.press_data("o:resume:0")
    assert shopkeeper.asked_line == asked


async def test_a_renaming_that_was_left_takes_no_later_text(shopkeeper):
    await shopkeeper.press_data("o:rename:1")
    await shopkeeper.send("/history")
    assert "Нова назва" not in await shopkeeper.send("500")


async def test_a_copy_for_another_period_asks_for_every_amount_again(shopkeeper):
    await shopkeeper.press_data("o:new:1")
    await shopkeeper.press("Період")
    await shopkeeper.press("9 місяців")
    asked = []
    while "Перевірте відповіді" not in shopkeeper.text:
        asked.append(shopkeeper.asked_line)
        await (shopkeeper.send("4000") if asked[-1] == 2000 else shopkeeper.press("Залишити"))
    await shopkeeper.press()
    await shopkeeper.press()
    assert asked == list(SHOP)
    assert (await report(shopkeeper, 2)).statement.lines == SHOP | {2000: 4000}


async def test_every_obstacle_is_named_even_behind_a_worse_one(owner):
    await owner.reach_amounts("Мікро", "47.11")
    await owner.answer_lines(SHOP)
    for label in ("", "Так, є", "91", "клас 9", "Ні", "Як покращити"):
        await owner.press(label)
    assert "прострочений борг" in owner.text
    assert "Кредитному реєстрі" in owner.text


async def test_a_link_is_updated_only_when_its_owner_asks(shopkeeper, stranger):
    token = re.search(r"start=(\S+)", await shopkeeper.press("Поділитися"))[1]
    assert "Оновити" not in " ".join(shopkeeper.buttons)
    await shopkeeper.press("Показати назву")
    await shopkeeper.press_data("o:rename:1")
    await shopkeeper.send("Крамниця")
    assert "якою вона була" in await shopkeeper.press_data("o:share:1")
    assert "Крамниця" not in await stranger.send(f"/start {token}")
    assert "якою вона була" not in await shopkeeper.press("Оновити")
    assert "Крамниця" in await stranger.send(f"/start {token}")


async def test_a_sole_proprietor_meets_no_section_totals(owner):
    await owner.send("/new")
    await owner.press("ФОП")
    await owner.press()
    await owner.send("47.11")
    said = [await owner.press()]
    while "Перевірте відповіді" not in owner.text:
        said.append(await owner.send(str(SHOP[owner.asked_line])))
    assert "розділ" not in " ".join(said)
    assert "Усі борги до року" in owner.text


async def test_like_results_are_told_apart_in_the_history(shopkeeper):
    await shopkeeper.assess(SHOP, "Мікро", "47.11")
    await shopkeeper.send("/history")
    assert len(shopkeeper.buttons) == 2
