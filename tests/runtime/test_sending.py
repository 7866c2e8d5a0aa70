import asyncio
import logging

import pytest
from aiogram.exceptions import TelegramBadRequest
from aiogram.types import InlineKeyboardMarkup

from bot.runtime.logs import JsonFormatter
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
