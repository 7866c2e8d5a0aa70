import re

from tests.support.owner import RENTAL

SHOP = RENTAL | {1495: 9000, 1095: 1000, 1195: 3315, 2285: 1300, 2350: 40}


async def test_after_the_wizard_only_the_promised_questions_are_asked(owner):
    await owner.assess(SHOP)
    await owner.press("Інші методики")
    promised = int(re.search(r"«Три етапи» — потрібно ще (\d+)", owner.text)[1])
    await owner.press("Три етапи")
    assert f"1 з {promised}" in await owner.press("Так")
    text = await owner.answer_lines(SHOP)
    assert "2. Зростання сумнівне" in text
    assert "«Три етапи» — потрібно" not in text


async def test_a_first_year_and_skipped_cash_flow_give_a_range_that_can_be_narrowed(owner):
    await owner.assess(SHOP)
    for label in ("Інші методики", "Експрес-рейтинг", "перший рік"):
        await owner.press(label)
    assert "Який кредит" in await owner.answer_lines(SHOP)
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
    await owner.press("Інші методики")
    await owner.press("Редакція 2018")
    text = await owner.answer_lines(RENTAL | {1100: 11, 2120: "1654,3", 2180: 2391})
    assert "Висновки методик збігаються" in text
    assert "Слабкий стан показують такі методики: основна модель НБУ, редакція 2018 року" in text


async def test_an_upload_with_form_3_needs_only_the_loan(owner, world, shared):
    for number in (3, 1, 2):
        await owner.send_file((shared / f"filings/xml/feed-form{number}.xml").read_bytes())
    for label in ("", "", "Інші методики"):
        await owner.press(label)
    assert "потрібно ще" not in owner.text
    await owner.press("Уточнити рейтинг: 1 ")
    assert "41 зі 100 балів" in await owner.send("50 млн")
    saved = await (await world.services.database.account(owner.user.id)).result(1)
    # Operations brought 164,648 and loans repaid took 312,837; customers paid more than the revenue.
    assert [saved.report.opinions.express.points[name] for name in ("X8", "X9")] == [0, 100]
    await owner.press("До результату")
    await owner.press("Динаміка")
    assert "2024 рік" in await owner.press("Що змінилося")
    assert owner.photos
