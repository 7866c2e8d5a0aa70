import asyncio
import logging

import pytest
from aiogram.exceptions import TelegramBadRequest
from aiogram.types import InlineKeyboardMarkup

from bot.runtime.logs import JsonFormatter
from bot.runtime.pacing import Pacer
from tests.runtime.rig import open_bot
from tests.support.telegram import Refused, Telegram


@pytest.mark.parametrize(("rate", "breaks_limits"), [(30, False), (0, True)])
async def test_pacing_keeps_within_telegrams_limits(rate, breaks_limits):
    chats = [1] * 6 + list(range(2, 50))
    async with Telegram() as telegram, open_bot(telegram, rate) as bot:
        sent = await asyncio.gather(*(bot.send_message(chat, "text") for chat in chats))
    assert bool(telegram.violations) == breaks_limits
    # Either way each 429 is waited out.
    assert [message.chat.id for message in sent] == chats


async def test_old_buttons_are_removed_unless_the_bot_is_busy_or_told_to_wait():
    async def remove():
        return bool(await bot.edit_message_reply_markup(chat_id=1, message_id=1))

    async with Telegram() as telegram:
        async with open_bot(telegram, 30) as bot:
            await bot.send_message(1, "text")
            assert await remove()
            crowd = [asyncio.create_task(bot.send_message(chat, "text")) for chat in range(2, 27)]
            await asyncio.sleep(0)
            await asyncio.sleep(0)
            assert not await remove()
            await asyncio.gather(*crowd)
        assert telegram.counts["editMessageReplyMarkup"] == 1
        async with open_bot(telegram, 30) as bot, asyncio.timeout(30):
            telegram.limit(3600)
            assert not await remove()


async def test_a_pacer_is_busy_no_longer_once_the_crowd_has_gone():
    pacer = Pacer(200)
    crowd = asyncio.gather(*(pacer.wait(chat) for chat in range(1, 200)))
    await asyncio.sleep(0)
    await asyncio.sleep(0)
    assert pacer.is_busy
    await crowd
    await asyncio.sleep(0.2)
    assert not pacer.is_busy


async def test_a_crowd_books_only_a_second_ahead_of_others():
    pacer, order = Pacer(500), []

    async def wait(chat, in_crowd):
        await pacer.wait(chat, in_crowd=in_crowd)
        order.append(chat)

    await asyncio.gather(*(wait(chat, True) for chat in range(2, 702)), wait(1, False))
    assert order.index(1) < 650


async def test_harmless_refusals_pass_and_real_ones_are_raised():
    async with Telegram() as telegram, open_bot(telegram) as bot:
        telegram.scripted["answerCallbackQuery"].append(Refused(400, "Bad Request: query is too old"))
        telegram.scripted["editMessageText"].append(Refused(400, "Bad Request: message is not modified"))
        assert await bot.answer_callback_query("1") is True
        assert await bot.edit_message_text("text", chat_id=1, message_id=1) is True
        with pytest.raises(TelegramBadRequest, match="too long"):
            await bot.send_message(1, "x" * 4097)


async def test_text_and_buttons_arrive_as_they_were_written():
    text, button = "ґ 5% %41 a+b&c=d;#?\n📈", {"text": 'ї "+&%', "callback_data": "!r:1:a b"}
    async with Telegram() as telegram, open_bot(telegram) as bot:
        await bot.send_message(1, text, reply_markup=InlineKeyboardMarkup(inline_keyboard=[[button]]))
        reply = await telegram.user(1).reply()
    assert (reply.text, reply.buttons) == (text, [button])


def test_a_log_line_holds_neither_arguments_nor_an_exceptions_text():
    error = ValueError("1250,5")
    record = logging.LogRecord("lib", logging.ERROR, "", 1, "GET %s", ("TOKEN",), (ValueError, error, None))
    line = JsonFormatter().format(record)
    assert "ValueError" in line
    assert "1250,5" not in line
    assert "TOKEN" not in line
