"""Messages as Telegram's server really writes them, with the real conversation behind the real inbox."""

import json

import pytest
from aiohttp.test_utils import TestClient, TestServer

from bot.runtime.decoding import decoded
from bot.runtime.listeners import app_with_health
from bot.runtime.rich_text import plain_text
from bot.runtime.trimming import trimmed
from bot.runtime.updates import incoming
from bot.runtime.webhook import add_webhook
from bot.storage.inbox import Incoming
from tests.support.rich import paragraph, rich, styled, table
from tests.support.typist import Typist

FILE = {"file_id": "a", "file_unique_id": "a"}


@pytest.fixture
async def typist(rig):
    """At the first amount, the cash."""
    typist = Typist(rig.telegram.user(7))
    for _ in range(4):
        await typist.step()
    return typist


async def answer_to(user, **content):
    user.telegram.push(user.id, message=user.message(**content))
    return (await user.reply()).text


async def test_a_figure_in_many_styles_is_an_answer_whatever_it_quotes(typist):
    user, written = typist.user, rich(paragraph([styled("5", 16), styled("50", 5)]))
    quoted = user.message(message_id=typist.screen.message_id, rich_message=written)
    assert "✅ Гроші: 550 тис" in await answer_to(user, rich_message=written, reply_to_message=quoted)


async def test_a_rich_table_keeps_its_columns(typist):
    rows = [
        ["Код рядка", "На початок року", "На кінець року"],
        ["1165", "1 048", "150"],
        ["1300", None, "900"],
    ]
    said = await answer_to(typist.user, rich_message=rich(table(rows)))
    assert "Гроші: 150 тис" in said
    assert "900 тис" in said


async def test_a_file_inside_a_rich_message_is_named(typist):
    file = {"type": "document", "document": FILE}
    assert "усередину тексту" in await answer_to(typist.user, rich_message=rich(file))
    said = await answer_to(typist.user, rich_message=rich(paragraph("550"), file))
    assert "усередину тексту" in said
    assert "Гроші: 550" in said


async def test_a_forward_from_a_hidden_sender_with_no_name_is_read(typist):
    origin = {"type": "hidden_user", "date": 1}
    assert "✅ Гроші: 550 тис" in await answer_to(typist.user, text="550", forward_origin=origin)


@pytest.mark.parametrize("kind", ["contact", "poll", "video", "story", "rich_message"])
async def test_content_that_is_not_read_is_answered_however_it_is_written(typist, kind):
    assert "рядок 1165" in await answer_to(typist.user, **{kind: {"of_the_future": 1}})


async def test_a_reply_goes_to_its_question(typist):
    first = typist.screen
    await typist.step()
    typist.user.reply_to(first, "550")
    said = (await typist.user.reply()).text
    assert "✅ Гроші: 550 тис" in said
    assert "рядок 1300" in said


async def test_a_message_in_a_topic_is_no_reply(typist):
    opened = typist.user.message(forum_topic_created={"name": "Кредит", "icon_color": 1})
    topic = {"is_topic_message": True, "message_thread_id": opened["message_id"], "reply_to_message": opened}
    assert "✅ Гроші: 550 тис" in await answer_to(typist.user, text="550", **topic)


async def test_a_rich_message_in_a_group_is_answered_only_if_it_is_addressed(rig):
    user, chat = rig.telegram.user(7), {"id": -1001, "type": "supergroup"}
    for words in ("слово", "@loopback_bot привіт"):
        rig.telegram.push(7, message=user.message(chat=chat, rich_message=rich(paragraph(styled(words, 16)))))
    await rig.settled(7)
    await rig.worker.drain(30)
    assert rig.telegram.counts["sendMessage"] == 1


async def test_a_rich_message_that_an_earlier_release_stored_whole_is_read(rig):
    user = rig.telegram.user(7)
    message = user.message(rich_message=rich(paragraph(styled("/new", 16))))
    await rig.database.inbox.add([Incoming(900, 7, json.dumps({"update_id": 900, "message": message}))])
    await rig.worker.sweep()
    assert any("Мале" in button["text"] for button in (await user.reply()).buttons)


async def test_the_webhook_takes_a_message_with_a_style_on_every_letter(rig):
    app, user = app_with_health(rig.database, rig.health), rig.telegram.user(7)
    add_webhook(app, "right", rig.worker, rig.database)
    message = user.message(rich_message=rich(paragraph([styled("я", 2)] * 32_768)))
    async with TestClient(TestServer(app)) as client:

        async def chunks():
            yield json.dumps({"update_id": 900, "message": message}).encode()

        headers = {"X-Telegram-Bot-Api-Secret-Token": "right"}
        assert (await client.post("/webhook", data=chunks(), headers=headers)).status == 200
    assert "Вибачте" not in (await user.reply()).text


@pytest.mark.parametrize("depth", [16, 400, 20_000])
async def test_no_depth_is_too_great(depth):
    nested = '{"type":"url","url":"]}\\"","text":[' * depth + '"550", " тис"' + "]}" * depth
    message = {"from": {"id": 7}, "rich_message": rich(paragraph("?"))}
    content = json.dumps({"update_id": 1, "message": message}).replace('"?"', nested)
    assert json.loads((await decoded(content, incoming)).payload)["message"]["text"] == "550 тис"


def test_blocks_become_lines():
    items = [{"label": "1.", "blocks": [paragraph(text)]} for text in ("1300: 5", "2000: 7")]
    message = rich(
        {"type": "heading", "size": 1, "text": "Звіт"},
        {"type": "details", "summary": "Рядки", "blocks": [{"type": "list", "items": items}]},
        paragraph("\u200b"),
        {"type": "blockquote", "blocks": [paragraph("так")], "credit": "бухгалтер"},
        paragraph({"type": "custom_emoji", "custom_emoji_id": "1", "alternative_text": "👍"}),
    )
    assert plain_text(message).text == "Звіт\nРядки\n1300: 5\n2000: 7\nтак\nбухгалтер\n👍"


async def test_no_name_is_stored_and_trimming_twice_changes_nothing(rig):
    user = rig.telegram.user(7)
    user.profile |= {"first_name": "Одарка", "username": "odarka"}
    quoted = user.message(text="Одарка")
    for content in ({"document": FILE | {"file_name": "Одарка.xml"}}, {"contact": {"first_name": "Одарка"}}):
        stored = trimmed({"update_id": 1, "message": user.message(reply_to_message=quoted, **content)})
        assert "Одарка" not in str(stored)
        assert "odarka" not in str(stored)
        assert trimmed(stored) == stored


async def test_what_is_struck_out_is_no_part_of_a_figure(typist):
    struck = {"type": "strikethrough", "offset": 3, "length": 3}
    assert "Гроші: 550 тис" in await answer_to(typist.user, text="👍 100 550", entities=[struck])
    written = rich(paragraph([{"type": "strikethrough", "text": "100"}, " 900"]))
    assert "бізнесу: 900 тис" in await answer_to(typist.user, rich_message=written)


@pytest.mark.parametrize(
    "block", [table([["48", "150"]]), paragraph(["150", {"type": "superscript", "text": "1"}])]
)
async def test_two_cells_or_a_footnote_make_no_one_figure(typist, block):
    assert "✅" not in await answer_to(typist.user, rich_message=rich(block))
