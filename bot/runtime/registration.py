"""Telling Telegram where updates go. A token has one such place, so each start takes it over."""

import logging
from urllib.parse import urlsplit

from aiogram import Bot
from aiogram.exceptions import TelegramAPIError

from bot.dialogue.messages import KINDS
from bot.runtime.logs import log
from bot.runtime.sending import TRANSIENT
from bot.runtime.webhook import WEBHOOK_PATH
from bot.settings import Settings, SetupError

_TAKEN_OVER = (
    "This token's updates went to a webhook at that host, and now come to this process. If a bot still runs "
    "there, it hears nothing: stop this one, restart that one, and use another token here."
)
_LOST = (
    "Another process with this token has deleted or replaced the webhook, so this one hears nothing. "
    "Stop that process and restart this one."
)


async def register(bot: Bot, settings: Settings) -> None:
    before, ours = await _present_webhook(bot), _own_webhook(settings)
    try:
        if secret := settings.webhook_secret:
            await bot.set_webhook(ours, secret_token=secret.get_secret_value(), allowed_updates=KINDS)
        else:
            await bot.delete_webhook()
    except (*TRANSIENT, TelegramAPIError) as error:
        cause = "no answer" if isinstance(error, TRANSIENT) else error.message
        raise SetupError(f"Telegram did not take the webhook setting: {cause}. Check PUBLIC_URL.") from None
    if before and before != ours:
        # The rest of a webhook's address is often its secret.
        event = "webhook_replaced" if ours else "webhook_deleted"
        log(event, logging.WARNING, host=urlsplit(before).hostname, detail=_TAKEN_OVER)


async def check_webhook(bot: Bot, settings: Settings) -> None:
    """Telegram tells a webhook nothing when its updates begin to go elsewhere."""
    if await _present_webhook(bot) not in (None, _own_webhook(settings)):
        log("webhook_lost", logging.ERROR, detail=_LOST)


def _own_webhook(settings: Settings) -> str:
    return f"{settings.public_url}{WEBHOOK_PATH}" if settings.webhook_secret else ""


async def _present_webhook(bot: Bot) -> str | None:
    """Empty where there is none, and None where Telegram does not say."""
    try:
        return (await bot.get_webhook_info()).url
    except (*TRANSIENT, TelegramAPIError) as error:
        log("webhook_unknown", logging.WARNING, cause=type(error).__name__)
        return None
