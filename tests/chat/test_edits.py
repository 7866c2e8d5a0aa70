"""Edits, and what Telegram passes off as edits and messages."""

import json
from zlib import crc32

import pytest
from aiogram import Bot
from aiogram.types import Document, Location, Message
from teremok import MockMessageDocument, MockMessageText

from bot.dialogue.checksums import checksum
from scoring.statement import Form
from tests.chat.test_sole import reach_takings
from tests.readers.samples import filing
from tests.support.owner import RENTAL


async def stored(owner):
    return await (await owner.world.services.database.account(owner.user.id)).export() | {"last_seen": None}


async def typed(owner, text):
    await owner.send(text)
    return owner.last_message


async def assert_ignored(owner, message, **content):
    before = await stored(owner)
    await owner.edit(message, **content)
    assert owner.calls == []
    assert await stored(owner) == before


async def rewrite_draft(owner, change, recent=None):
    database = owner.world.services.database
    account = await database.account(owner.user.id)
    dialogue = json.loads(account.dialogue)
    del dialogue["recent"], dialogue["questions"][-1]["checksums"]
    dialogue |= {"recent": recent} if recent else {}
    change(dialogue["questions"][-1])
    account.dialogue = json.dumps(dialogue)
    await database.commit(account)


@pytest.mark.parametrize("begin", [lambda owner: owner.reach_amounts(), reach_takings], ids=["firm", "sole"])
async def test_neither_a_reaction_nor_an_edit_brings_back_a_superseded_answer(owner, begin):
    await begin(owner)
    first = await typed(owner, "7171")
    await owner.press("Назад")
    second = await typed(owner, "8282")
    for message in (first, second):
        await assert_ignored(owner, message)
    assert "нічого не змінило" in await owner.edit(first, text="7172")
    await assert_ignored(owner, first, text="7172")
    await owner.press("Назад")
    assert owner.button("8 282")
    assert "9 393" in await owner.edit(second, text="9393")
    await assert_ignored(owner, second, text="9393")
    assert "8 282" in await owner.edit(second)


async def test_a_reaction_leaves_alone_a_reading_that_was_chosen_and_a_refused_text(owner):
    await owner.reach_amounts()
    doubtful = await typed(owner, "1,250")
    await assert_ignored(owner, doubtful)
    await owner.press("1,25 тис")
    refused = await typed(owner, "багато")
    for message in (doubtful, refused):
        await assert_ignored(owner, message)
    assert "1 300" in await owner.edit(refused, text="1300")


async def test_an_edit_does_not_undo_lines_pasted_later(owner):
    await owner.reach_amounts()
    first = await typed(owner, "7171")
    await owner.send("1165 8282\n1300 9000")
    assert "нічого не змінило" in await owner.edit(first, text="7172")
    assert "(1165): 8 282" in await owner.answer_lines(RENTAL)


async def test_a_draft_of_an_earlier_release_tells_edits_from_reactions(owner):
    await owner.reach_amounts()
    first = await typed(owner, "7171")
    await owner.press("Назад")
    second = await typed(owner, "8282")

    def list_both(question):
        question["answered_by"][first.message_id] = question["answered_by"][str(second.message_id)]

    await rewrite_draft(owner, list_both)
    for message in (first, second):
        await assert_ignored(owner, message)
    assert "Гроші: 9 393" in await owner.edit(second, text="9393")


async def test_the_check_bytes_and_crcs_of_an_earlier_release_raise_no_false_alarm(owner):
    await owner.send("/start")
    greeting = owner.last_message
    await owner.reach_amounts()
    zero = await typed(owner, "0")
    await rewrite_draft(
        owner,
        lambda question: question.update(checksums={zero.message_id: crc32(b"0")}),
        recent={greeting.message_id: int.from_bytes(b"/start") % 251, zero.message_id: ord("0")},
    )
    for message in (greeting, zero):
        await assert_ignored(owner, message)
    assert "Гроші: 5" in await owner.edit(zero, text="5")
    await assert_ignored(owner, zero, text="5")


async def test_a_new_token_turns_no_reaction_into_an_edit(owner, monkeypatch):
    await owner.reach_amounts()
    activity, amount = owner.last_message, await typed(owner, "7171")
    monkeypatch.setattr(Bot, "token", "42:another")
    for message in (activity, amount):
        await assert_ignored(owner, message)
    assert "Гроші: 9 393" in await owner.edit(amount, text="9393")


async def test_an_edit_is_noticed_where_a_check_byte_would_stay_the_same(owner):
    same_byte = next(n for n in range(101, 10_000) if (int.from_bytes(b"%d" % n) - 0x313030) % 251 == 0)
    sent = await typed(owner, "100")
    assert "нічого не змінило" in await owner.edit(sent, text=str(same_byte))


async def test_a_stored_checksum_cannot_be_matched_without_the_token_or_with_another_message(owner, world):
    await owner.reach_amounts()
    first, second = [(await typed(owner, "100")).message_id for _ in range(2)]
    dialogue = (await stored(owner))["dialogue"]
    for sums in (dialogue["recent"], dialogue["questions"][-1]["checksums"]):
        assert sums[str(first)] == checksum(world.bot.token, owner.user.id, first, "100")
        guessed = checksum("42:guess", owner.user.id, first, "100")
        assert len({each.partition(".")[2] for each in (sums[str(first)], sums[str(second)], guessed)}) == 3


@pytest.mark.parametrize(
    "way",
    [
        ("Ще…", "А що, як", "Знизьте собівартість"),
        ("Ще…", "Інші методики", "Редакція 2018"),
        ("Чи потягну",),
    ],
    ids=["what_if", "opinions", "loan"],
)
async def test_beside_a_result_a_reaction_is_ignored_and_an_edit_is_answered(owner, way):
    await owner.assess()
    of_the_wizard = owner.last_message
    await assert_ignored(owner, of_the_wizard)
    for label in way:
        await owner.press(label)
    if "Чи потягну" in way:
        await owner.answer_lines({})
        await owner.press("обігові")
    answer, result = await typed(owner, "100"), await owner.saved()
    for message in (answer, of_the_wizard):
        await assert_ignored(owner, message)
        assert "нічого не змінило" in await owner.edit(message, text="200")
    assert await owner.saved() == result


async def test_captions_and_locations_may_change_but_a_swapped_file_is_pointed_out(owner, world):
    world.bot.add_file("half", filing(Form.FULL, "1").encode())
    await owner.feed(file := MockMessageDocument("half", "file", user=owner.user, media_group_id="1"))
    await assert_ignored(owner, file)
    await assert_ignored(owner, file, caption="баланс")
    await owner.send_file(filing(Form.FULL, "2").encode(), media_group_id="1")
    assert owner.new == [], "the album still has one reply"
    swapped = Document(file_id="other", file_unique_id="other")
    assert "новим повідомленням" in await owner.edit(file, document=swapped)

    live = {"text": None, "location": Location(latitude=50, longitude=30, live_period=900)}
    place = MockMessageText("", user=owner.user).model_copy(update=live)
    assert await owner.feed(place)
    await assert_ignored(owner, place, location=Location(latitude=51, longitude=30, live_period=900))


@pytest.mark.parametrize(
    "news",
    [
        {"pinned_message": {"message_id": 1, "date": 0, "chat": {"id": 1, "type": "private"}}},
        {"message_auto_delete_timer_changed": {"message_auto_delete_time": 86400}},
        {"write_access_allowed": {}},
        {"chat_background_set": {"type": {"type": "chat_theme", "theme_name": "🌷"}}},
        {"kind_of_the_future": {"id": 1}},
    ],
    ids=lambda news: next(iter(news)),
)
async def test_a_service_message_gets_no_reply(owner, news):
    await owner.reach_amounts()
    await owner.feed(Message.model_validate(owner.last_message.model_dump() | {"text": None} | news))
    assert owner.calls == []
    assert "Гроші: 5" in await owner.send("5")
