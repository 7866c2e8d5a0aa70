"""The load benchmark's baseline: aiogram with its defaults, storing nothing."""

import os
import sys

from aiogram import Bot, Dispatcher
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer


async def echo(message):
    await message.answer(message.text)


if __name__ == "__main__":
    session = AiohttpSession(api=TelegramAPIServer.from_base(os.environ["TELEGRAM_API_URL"]))
    dispatcher = Dispatcher()
    dispatcher.message.register(echo)
    print('"started"', file=sys.stderr, flush=True)
    dispatcher.run_polling(Bot(os.environ["BOT_TOKEN"], session))
