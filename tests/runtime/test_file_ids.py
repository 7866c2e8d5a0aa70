"""A file that Telegram already has is sent by its id."""

import asyncio
from hashlib import sha256

import pytest
from aiogram.exceptions import TelegramBadRequest
from aiogram.types import BufferedInputFile, InputMediaPhoto
from aiohttp import FormData

from bot.runtime import file_ids
from tests.runtime.rig import open_bot, until
from tests.support.telegram import Refused, Telegram

CARD = bytes(100_001)
VIEWERS = range(2, 62)


def photo(bot, chat, content=CARD, caption="text"):
    return bot.send_photo(chat, BufferedInputFile(content, "card"), caption=caption)


def edit(bot, chat, content=CARD):
    media = InputMediaPhoto(media=BufferedInputFile(content, "card"), caption="text")
    return bot.edit_message_media(media, chat_id=chat, message_id=1)


def document(bot, chat, content=CARD, name="card"):
    return bot.send_document(chat, BufferedInputFile(content, name), caption="text")


every_way = pytest.mark.parametrize("send", [photo, edit, document])


@pytest.fixture
async def telegram():
    async with Telegram(rate_limits=False) as opened:
        yield opened


@pytest.fixture
async def bot(telegram):
    async with open_bot(telegram) as opened:
        yield opened


async def assert_all_are_served(telegram, bot, send):
    async with asyncio.timeout(30):
        await asyncio.gather(*(send(bot, chat) for chat in VIEWERS))
    replies = [telegram.replies[chat].get_nowait() for chat in VIEWERS]
    assert {(reply.text, reply.file.digest) for reply in replies} == {("text", sha256(CARD).digest())}


async def held_upload(telegram, bot, caption="text"):
    async def has_begun():
        return telegram.counts["uploads"]

    telegram.upload_gates[1] = asyncio.Event()
    first = asyncio.create_task(photo(bot, 1, caption=caption))
    await until(has_begun)
    return first


@every_way
async def test_a_crowd_costs_one_upload(telegram, bot, send):
    await assert_all_are_served(telegram, bot, send)
    assert telegram.counts["uploads"] == 1


async def test_other_bytes_another_kind_or_another_name_is_another_file(telegram, bot):
    for send in (photo, edit, document):
        await send(bot, 1)
    await photo(bot, 1, CARD[:-1] + b"!")
    await document(bot, 1, name="other")
    files = [telegram.replies[1].get_nowait().file for _ in range(5)]
    assert (files[0], len(set(files)), telegram.counts["uploads"]) == (files[1], 4, 4)


@every_way
async def test_an_id_that_is_refused_costs_one_more_upload(telegram, bot, send):
    await send(bot, 1)
    telegram.uploads.clear()
    await assert_all_are_served(telegram, bot, send)
    assert telegram.counts["uploads"] == 2


async def test_a_server_that_takes_no_id_gets_uploads(telegram, bot, monkeypatch):
    monkeypatch.setattr(file_ids, "_id_given", lambda _: "unknown")
    await assert_all_are_served(telegram, bot, photo)
    assert telegram.counts["uploads"] == len(VIEWERS)


async def test_a_message_that_is_gone_is_not_held_against_the_id(telegram, bot):
    await photo(bot, 1)
    telegram.scripted["editMessageMedia"].append(Refused(400, "Bad Request: message to edit not found"))
    with pytest.raises(TelegramBadRequest):
        await edit(bot, 1)
    await photo(bot, 1)
    assert telegram.counts["uploads"] == 1


@pytest.mark.parametrize("fate", ["blocked", "refused", "cancelled"])
async def test_the_next_in_line_takes_over_from_an_upload_that_fails(telegram, bot, monkeypatch, fate):
    monkeypatch.setattr(file_ids, "_PATIENCE_SECONDS", 3600)
    first = await held_upload(telegram, bot, "x" * 1025 if fate == "refused" else "text")
    crowd = asyncio.create_task(assert_all_are_served(telegram, bot, photo))
    await asyncio.sleep(0.05)
    assert telegram.counts["sendPhoto"] == 1
    if fate == "cancelled":
        first.cancel()
    else:
        telegram.blocked |= {1} if fate == "blocked" else set()
        telegram.upload_gates[1].set()
    await asyncio.gather(first, return_exceptions=True)
    await crowd
    assert telegram.counts["uploads"] == 2


async def test_an_upload_that_hangs_does_not_strand_the_rest(telegram, bot, monkeypatch):
    monkeypatch.setattr(file_ids, "_PATIENCE_SECONDS", 0.2)
    first = await held_upload(telegram, bot)
    await assert_all_are_served(telegram, bot, photo)
    assert not first.done()
    telegram.upload_gates[1].set()
    assert (await first).photo


async def test_the_stand_in_refuses_a_backlog_of_uploads_of_one_size():
    async def upload(chat, size):
        form = FormData({"chat_id": str(chat)})
        form.add_field("photo", bytes(size), filename="card")
        async with telegram.http.post(f"{telegram.url}/bot{telegram.token}/sendPhoto", data=form) as answer:
            return (await answer.json()).get("parameters")

    async def all_have_come():
        return telegram.counts["uploads"] > len(VIEWERS)

    async with Telegram() as telegram:
        tasks = [asyncio.create_task(upload(chat, len(CARD))) for chat in VIEWERS]
        for task in asyncio.as_completed(tasks):
            if (refusal := await task) == {"retry_after": 60}:
                break
        assert refusal == {"retry_after": 60}
        assert await upload(1, len(CARD) + 1) != refusal
        await until(all_have_come)
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
