"""The ways an owner goes wrong, and the ways back."""

import re

import pytest

# In the order in which the wizard asks a micro trader.
ASKED = {
    1165: 150, 1190: 0, 1195: 1200, 1495: 600, 1595: 200, 1600: 500, 1690: 0, 1695: 1000,
    2000: 5000, 2160: 0, 2050: 3900, 2165: 900,
}  # fmt: skip
SHOP = ASKED | {1300: 1800}


@pytest.fixture
async def shopkeeper(owner):
    await owner.assess(SHOP, "Мікро", "47.11")
    return owner


@pytest.mark.parametrize("typed", ["2000 000", "2000 000 грн", "1500 000", "100\n200"])
async def test_a_number_with_a_stray_gap_changes_no_answer(owner, typed):
    await owner.reach_amounts("Мікро", "47.11")
    await owner.answer_lines(SHOP)
    await owner.press("✏️ Собівартість")
    assert "Не бачу тут суми" in await owner.send(typed)
    assert "5 000" in await owner.press("Залишити")


async def test_a_single_pasted_line_is_named_and_a_stray_minus_is_pointed_out(owner):
    await owner.reach_amounts("Мікро", "47.11")
    assert re.search("Виручка: 700 тис", await owner.send("2000: 700"))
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
    await owner.reach_amounts(size, "01.11")
    assert ("не сходиться" in await owner.answer_lines(SHOP | {1495: equity})) is warned


async def test_a_slip_in_a_later_answer_can_be_corrected(shopkeeper):
    await shopkeeper.press("Як покращити")
    await shopkeeper.press("Перевірити інші")
    assert "не сходиться" in await shopkeeper.answer_lines(SHOP | {1100: 9000, 1155: 150})
    assert "9 000" in await shopkeeper.press("Виправити відповіді")
    await shopkeeper.press("✏️ Запаси")
    await shopkeeper.send("900")
    corrected = (await shopkeeper.saved()).report
    assert corrected.statement.lines[1100] == 900
    assert not any(each.mismatch for each in corrected.assessment.warnings)
    # The model's own lines are not on offer, so a saved class never changes.
    assert "не діє" in await shopkeeper.press_data("fix:1:2000:0")
    assert "не діє" in await shopkeeper.press_data("fix:1:1495:0")


async def test_every_later_answer_of_a_large_firm_fits_one_keyboard(owner):
    figures = dict.fromkeys(range(1000, 3000), 10)
    await owner.assess(figures, "Середнє", "10.71")
    await owner.more("Інші методики")
    while "Виправити" not in next(iter(owner.buttons)):
        await owner.press()
        while "Досить" in " ".join(owner.buttons):
            await owner.send("10")
    await owner.press("Виправити відповіді")
    assert "✏️ Усе майно бізнесу на початок року" in owner.buttons
    assert len(owner.buttons) <= 100
    await owner.press("✏️ Сума, яку")
    await owner.send("250")
    assert (await owner.saved()).report.loan == 250


async def test_leaving_a_long_round_keeps_its_answers(shopkeeper):
    def promised():
        return int(re.search(r"«Експрес-рейтинг» — потрібно ще (\d+)", shopkeeper.text)[1])

    await shopkeeper.more("Інші методики")
    at_first = promised()
    if "вже працював" in await shopkeeper.press("Експрес"):
        await shopkeeper.press("Так")
    for amount in ("900", "150"):
        await shopkeeper.send(amount)
    await shopkeeper.send("/cancel")
    await shopkeeper.press_data("o:opinions:1")
    assert promised() == at_first - 2


async def test_having_no_last_year_does_not_overrule_the_answer_about_age(shopkeeper):
    before = (await shopkeeper.saved()).report.assessment
    for label in ("Ще…", "Інші методики", "Три етапи", "перший рік"):
        await shopkeeper.press(label)
    await shopkeeper.answer_lines(SHOP)
    assert (await shopkeeper.saved()).report.assessment.borrower_class == before.borrower_class < 5
    assert "менше року" not in await shopkeeper.press("До результату")


async def test_a_second_loan_amount_is_tried_and_stays_out_of_the_draft(shopkeeper):
    await shopkeeper.reach_amounts("Мікро", "47.11")
    asked = shopkeeper.asked_line
    await shopkeeper.press_data("o:card:1")
    await shopkeeper.check_loan("300", SHOP)
    assert "1,8 млн грн на 12 місяців" in await shopkeeper.send("1800")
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
    while shopkeeper.asked_line:
        asked.append(shopkeeper.asked_line)
        await (shopkeeper.send("4000") if asked[-1] == 2000 else shopkeeper.press("Залишити"))
    await shopkeeper.finish()
    assert asked == list(ASKED)
    assert (await shopkeeper.saved(2)).report.statement.lines == ASKED | {2000: 4000}


async def test_every_obstacle_is_named_even_behind_a_worse_one(owner, set_today):
    set_today("2027-02-01")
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
    await stranger.send(f"/start {token}")
    before = stranger.photos
    assert "якою вона була" not in await shopkeeper.press("Оновити")
    await stranger.send(f"/start {token}")
    assert stranger.photos != before
    assert (await shopkeeper.world.services.database.shared(token, count=False)).title == "Крамниця"


async def test_like_results_are_told_apart_in_the_history(shopkeeper):
    await shopkeeper.assess(SHOP, "Мікро", "47.11")
    await shopkeeper.send("/history")
    assert len(shopkeeper.buttons) == 2
