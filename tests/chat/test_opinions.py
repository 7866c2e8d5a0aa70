import re

from tests.support.owner import RENTAL

SHOP = RENTAL | {1495: 9000, 1095: 1000, 1195: 3315, 2285: 1300, 2350: 40}


async def test_after_the_wizard_only_the_promised_questions_are_asked(owner):
    await owner.assess(SHOP)
    await owner.more("Інші методики")
    promised = int(re.search(r"«Три етапи» — потрібно ще (\d+)", owner.text)[1])
    await owner.press("Три етапи")
    assert f"1 з 8 · потім лишиться ще {promised - 8}" in await owner.press("Так")
    assert f"«Три етапи» — потрібно ще {promised - 8}" in await owner.answer_lines(SHOP)
    while any("Три етапи" in label for label in owner.buttons):
        await owner.press("Три етапи")
        text = await owner.answer_lines(SHOP)
    assert "2. Зростання сумнівне" in text
    assert "«Три етапи» — потрібно" not in text


async def test_a_first_year_and_skipped_cash_flow_give_a_range_that_can_be_narrowed(owner):
    await owner.assess(SHOP)
    for label in ("Ще…", "Інші методики", "Експрес-рейтинг", "перший рік"):
        await owner.press(label)
    while "Який кредит" not in await owner.answer_lines(SHOP):
        await owner.press("рейтинг")
    await owner.send("100")
    await owner.send("500")
    await owner.press("Пропустити")
    assert "невідомо: покриття кредиту грошовим потоком; частка" in await owner.press("Пропустити")
    await owner.press("Уточнити рейтинг: 3")
    for amount in ("500", "0", "1300"):
        await owner.send(amount)
    assert "зі 100 балів" in owner.text
    assert "діапазон" not in owner.text
    assert "Три етапи" in next(iter(owner.buttons))


async def test_the_2018_edition_and_the_comparison(owner):
    await owner.assess()
    await owner.more("Інші методики")
    await owner.press("Редакція 2018")
    text = await owner.answer_lines(RENTAL | {1100: 11, 2120: "1654,3", 2180: 2391})
    assert "Висновки методик збігаються" in text
    assert "Слабкий стан показують такі методики: основна модель НБУ, редакція 2018 року" in text


async def test_an_upload_with_form_3_needs_only_the_loan(owner, world, shared):
    for number in (3, 1, 2):
        await owner.send_file((shared / f"filings/xml/feed-form{number}.xml").read_bytes())
    for label in ("", "", "Ще…", "Інші методики"):
        await owner.press(label)
    assert "потрібно ще" not in owner.text
    await owner.press("Уточнити рейтинг: 1 ")
    assert "41 зі 100 балів" in await owner.send("50 млн")
    saved = await (await world.services.database.account(owner.user.id)).result(1)
    # Operations brought 164,648 and loans repaid took 312,837; customers paid more than the revenue.
    assert [saved.report.opinions.express.points[name] for name in ("X8", "X9")] == [0, 100]
    await owner.press("До результату")
    assert "2024 рік" in await owner.more("Що змінилося")
    assert owner.photos


async def test_a_round_can_be_left_at_any_point_with_what_it_has(owner):
    await owner.assess(SHOP)
    await owner.more("Інші методики")
    assert "Стійкість" not in owner.text
    await owner.press("Три етапи")
    await owner.press("Так")
    for _ in range(3):
        await owner.send(str(SHOP.get(owner.asked_line, 0)))
    text = await owner.press("Досить")
    assert "Три етапи: що вже видно\n1. Стійкість висока" in text
    assert "2. " not in text


async def test_a_large_firm_is_never_asked_more_than_eight_at_a_time(owner):
    figures = dict.fromkeys(range(1000, 3000), 10)
    await owner.assess(figures, "Середнє", "10.71")
    await owner.more("Інші методики")
    widths = []
    while "Експрес-рейтинг" in " ".join(owner.buttons):
        if "вже працював" in await owner.press("Експрес-рейтинг"):
            await owner.press("Так")
        assert int(re.search(r"1 з (\d+)", owner.text)[1]) <= 8
        while "Досить" in " ".join(owner.buttons):
            await owner.send("10")
        low, _, high = re.search(r"([\d,–]+) зі 100 балів", owner.text)[1].replace(",", ".").partition("–")
        widths.append(float(high or low) - float(low))
    assert len(widths) >= 4
    assert widths == sorted(widths, reverse=True)
    assert widths[0] > widths[-1]
