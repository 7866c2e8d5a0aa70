import datetime as dt
import io
import json
import re
from dataclasses import replace
from urllib.parse import unquote

import pdfplumber
from aiogram.types import InlineQuery
from teremok import MockUpdate

from tests.support.owner import RENTAL

HOSTILE = '<b>&"*#$[' + "Я" * 300


async def share(owner):
    await owner.press("Поділитися")
    return re.search(r"t\.me/test_bot\?start=([\w-]{22,64})", owner.text)[1]


async def named(owner, title, figures=RENTAL):
    await owner.assess(figures)
    await owner.more("Перейменувати")
    renamed = await owner.send(title)
    await owner.press("До результату")
    return renamed


async def inline(user):
    await user.feed(MockUpdate(inline_query=InlineQuery(id="1", from_user=user.user, query="", offset="")))
    return user.calls[0]


async def everything_seen(viewer, token):
    seen = await viewer.send(f"/start {token}")
    assert len(viewer.new) == 1
    seen += await viewer.press("Деталі")
    await viewer.press("PDF")
    with pdfplumber.open(io.BytesIO(viewer.files[0].data)) as pdf:
        return (seen + "".join(page.extract_text() for page in pdf.pages)).replace("\xa0", " ")


async def test_a_link_hides_amounts_and_name_until_the_owner_shows_them(owner, stranger):
    await named(owner, "Таємниця")
    token = await share(owner)
    seen = await everything_seen(stranger, token)
    assert all(part in seen for part in ("Клас 9", "ніхто не перевіряв"))
    assert not any(secret in seen for secret in ("Таємниця", "14 358", "1 293", "2,3 млн", "тис."))
    await owner.press("Показати суми")
    assert "Відкрито 1 раз" in await owner.press("Показати назву")
    seen = await everything_seen(stranger, token)
    assert all(part in seen for part in ("Таємниця", "14 358,6"))
    await owner.press("До результату")
    assert await share(owner) == token


async def test_a_viewer_reads_in_their_language_and_keeps_their_draft(owner, stranger, world):
    await owner.assess()
    token = await share(owner)
    assert "Class 9" in await world.owner(3, "en").send(f"/start {token}")
    await stranger.reach_amounts()
    await stranger.send(f"/start {token}")
    await stranger.press("Продовжити")
    assert "2 з 10" in await stranger.send("10")


async def test_unknown_expired_and_revoked_links_look_alike(owner, stranger, world):
    await owner.assess()
    revoked = await share(owner)
    await owner.press("Відкликати")
    await owner.press("До результату")
    expired = await share(owner)
    assert "Діє до" in await owner.press("7 днів")
    account = await world.services.database.account(owner.user.id)
    (link,) = await account.links()
    account.update_link(replace(link, expires_at=link.expires_at - dt.timedelta(days=8)))
    await world.services.database.commit(account)
    answers = {await stranger.send(f"/start {token}") for token in (revoked, expired, "x" * 22, "'; --")}
    assert answers == {"Це посилання не діє. Попросіть у власника нове."}


async def test_forged_buttons_reach_nothing_of_another_user(owner, stranger):
    await owner.assess()
    buttons = [button.callback_data for button in owner.buttons.values()]
    token = await share(owner)
    for data in [
        *buttons,
        "o:card:1",
        "o:new:1",
        "o:trend:1",
        "o:rename:1",
        "o:delete:1",
        "o:again:1",
        "o:last_year:1",
        "op:1:staged",
        "o:card:" + "9" * 30,
    ]:
        assert "Такої оцінки у вас немає" in await stranger.press_data(data)
    for forged in (f"!link:{{}}:{token}:amounts", f"!link:{{}}:{token}:revoke"):
        await stranger.send("/new")
        answer = await stranger.press_data(forged.format(stranger.button("").callback_data.split(":")[1]))
        assert re.search("посилання не діє|Такої оцінки", answer)
    assert "14 358" not in await everything_seen(stranger, token)


async def test_inline_mode_serves_only_ones_own_results(owner, stranger):
    await named(owner, "Таємниця")
    own, other = await inline(owner), await inline(stranger)
    assert (own.is_personal, other.is_personal, other.results) == (True, True, [])
    posted = own.results[0].input_message_content.message_text
    assert "Клас 9" in posted
    assert "Таємниця" not in posted


async def test_a_hostile_name_stays_text_and_fits(owner):
    assert HOSTILE[:60] in await named(owner, HOSTILE)
    await owner.send("/history")
    assert len(next(iter(owner.buttons))) < 64
    await owner.press()
    assert HOSTILE[:60] in await owner.press("Ще…")


async def test_history_shows_the_part_of_a_legal_name_that_differs(owner):
    await named(owner, "Товариство з обмеженою відповідальністю «Колос»")
    await owner.send("/history")
    assert next(iter(owner.buttons)).startswith("«Колос» ·")


async def test_the_text_arrives_when_drawing_fails(owner, monkeypatch, caplog):
    async def broken(*_):
        raise RuntimeError("Таємниця")

    monkeypatch.setattr("bot.topics.result.screens.card_png", broken)
    assert "Клас 9" in await owner.assess()
    assert owner.photos == []
    assert "Таємниця" not in caplog.text


async def test_history_pages_copies_compares_and_deletes(owner, world):
    await owner.assess()
    for label in ("Ще…", "Нова з цих", "Період", "9 місяців"):
        await owner.press(label)
    await owner.answer_lines(RENTAL | {1595: 100})
    await owner.finish()
    await owner.more("Що змінилося")
    assert owner.photos
    account = await world.services.database.account(owner.user.id)
    saved = await account.result(1)
    assert saved.report.assessment.borrower_class == 9
    for _ in range(7):
        account.add_result(saved.report, "Філія")
    await world.services.database.commit(account)
    assert "1 з 2" in await owner.send("/history")
    for label in ("Наступні", "Філія", "Ще…", "Видалити", "Так"):
        await owner.press(label)
    assert "1 з 1" in await owner.send("/history")


async def test_export_gives_all_and_delete_erases_all(owner, stranger):
    await stranger.assess()
    await named(owner, "Таємниця")
    token = await share(owner)
    assert "/delete" in await owner.send("/privacy")
    await owner.send("/export")
    exported = json.dumps(json.loads(owner.files[0].data), ensure_ascii=False)
    assert all(part in exported for part in ("Таємниця", "14358.6", token))
    await owner.send("/delete")
    assert "Нічого не видалено" in await owner.press()
    await owner.send("/delete")
    await owner.press("Так")
    assert "ще немає" in await owner.send("/history")
    assert "не діє" in await stranger.send(f"/start {token}")
    assert "Мої оцінки" in await stranger.send("/history")


async def test_the_share_buttons_address_spells_a_space_as_every_client_reads_it(owner):
    await owner.assess()
    token = await share(owner)
    address = next(button.url for button in owner.buttons.values() if button.url)
    assert ("%20" in address, "+" in address) == (True, False)
    assert f"url=https://t.me/test_bot?start={token}&text=" in unquote(address)
