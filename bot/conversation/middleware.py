"""Before any handler: the user's state and language, groups, and stale buttons."""

from collections.abc import Awaitable, Callable
from typing import Any

from aiogram.types import CallbackQuery, Message, TelegramObject, Update

from bot.conversation.screen import ONCE_MARK, Reply, Screen, lines
from bot.conversation.state import State
from bot.conversation.talk import Refusal, Services, Talk
from bot.i18n import language_of_client, translator
from bot.storage import Account


class TalkMiddleware:
    def __init__(self, services: Services) -> None:
        self._services = services

    async def __call__(
        self,
        handler: Callable[[TelegramObject, dict[str, Any]], Awaitable[Any]],
        update: TelegramObject,
        data: dict[str, Any],
    ) -> Any:
        user, chat = data.get("event_from_user"), data.get("event_chat")
        if user is None or not isinstance(update, Update):
            return None
        account: Account = data["account"]
        state = State.model_validate_json(account.dialogue) if account.dialogue else State()
        t = translator(account.language or language_of_client(user.language_code))
        talk = data["talk"] = Talk(data["bot"], self._services, account, state, t, update.update_id)
        if chat and chat.type != "private":
            return await _point_to_private_chat(talk, update)
        if update.callback_query and not await _accept_press(talk, update.callback_query):
            return None
        if _turns_away(update):
            state.move_on()
        try:
            await handler(update, data)
        except Refusal as refusal:
            await talk.show(Screen(lines(str(refusal))))
        stored = talk.state.model_dump_json(exclude_defaults=True)
        if (dialogue := None if stored == "{}" else stored) != account.dialogue:
            account.dialogue = dialogue
        return None


def _turns_away(update: Update) -> bool:
    if update.callback_query:
        return not (update.callback_query.data or "").startswith(Reply.__prefix__)
    text = (update.message and update.message.text) or ""
    return text.startswith("/") and not text.startswith("/cancel")


async def _accept_press(talk: Talk, press: CallbackQuery) -> bool:
    data = press.data or ""
    if data.startswith(ONCE_MARK):
        if not talk.state.turn or data.split(":")[1:2] != [str(talk.state.turn)]:
            await talk.bot.answer_callback_query(press.id, talk.t("chat.stale_button"))
            return False
        talk.next_turn()
    await talk.bot.answer_callback_query(press.id)
    if isinstance(press.message, Message) and press.message.text:
        talk.pressed_message_id = press.message.message_id
    return True


async def _point_to_private_chat(talk: Talk, update: Update) -> None:
    if update.callback_query:
        await talk.bot.answer_callback_query(update.callback_query.id, talk.t("chat.private_only"))
    elif message := update.message:
        name = (await talk.bot.me()).username
        text, replied = message.text or "", message.reply_to_message
        command = text.split()[0] if text.startswith("/") else None
        # A bot that is an admin sees all of a group's talk, and must not answer it.
        if (
            (command and "@" not in command)
            or f"@{name}".lower() in text.lower()
            or (replied and replied.from_user and replied.from_user.id == talk.bot.id)
        ):
            await talk.bot.send_message(
                message.chat.id, f"{talk.t('chat.private_only')}\nhttps://t.me/{name}"
            )
