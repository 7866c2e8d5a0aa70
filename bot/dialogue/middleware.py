"""Around every handler: the user's state and language, groups, albums and stale buttons."""

from collections.abc import Awaitable, Callable
from typing import Any

from aiogram.types import CallbackQuery, Message, TelegramObject, Update, User
from pydantic_core import from_json

from bot.dialogue.checksums import message_checksum
from bot.dialogue.messages import UNREAD, Unread, is_addressed, is_service
from bot.dialogue.outlet import Place
from bot.dialogue.replies import follow_reply
from bot.dialogue.state import FORMAT, Album, State
from bot.dialogue.talk import Refusal, Sequel, Services, Talk
from bot.i18n import language_of_client, translator
from bot.storage import Account


class TalkMiddleware:
    def __init__(self, services: Services, convert: Callable[[dict[str, Any]], State]) -> None:
        """`convert` reads a dialogue that was stored in an earlier format."""
        self._services, self._convert = services, convert

    async def __call__(
        self,
        handler: Callable[[TelegramObject, dict[str, Any]], Awaitable[Any]],
        update: TelegramObject,
        data: dict[str, Any],
    ) -> Any:
        user, chat = data.get("event_from_user"), data.get("event_chat")
        if user is None or not isinstance(update, Update):
            return None
        if (message := update.message) and not message.text and is_service(dict(message)):
            return None
        account: Account = data["account"]
        t = translator(account.language or language_of_client(user.language_code))
        state = self._load(account.dialogue)
        talk = data["talk"] = Talk(data["bot"], self._services, account, state, t, update.update_id)
        if update.inline_query:
            return await handler(update, data)
        press = update.callback_query
        if (chat and chat.type != "private") or (press and press.inline_message_id):
            return await _point_to_private_chat(talk, update)
        if press and not await _accept_press(talk, press):
            return None
        if message:
            state.note_message(message.message_id, message_checksum(talk.bot.token, message))
        _follow_album(talk, message)
        try:
            if message:
                _name_unread_files(talk, message)
                await follow_reply(talk, message)
            await handler(update, data)
            while talk.sequel:
                sequel, talk.sequel = talk.sequel, None
                await handler(_as_update(sequel, update, user), data)
        except Refusal as refusal:
            # The message that was tapped stays as it is.
            talk.place = talk.place if talk.album else None
            talk.warn(str(refusal))
        await talk.finish()
        if update.edited_message and not talk.has_replied:
            return None
        account.dialogue, account.step = talk.state.dump(), talk.state.step
        return None

    def _load(self, dialogue: str | None) -> State:
        if not dialogue:
            return State()
        fields = from_json(dialogue)
        return State.load(fields) if fields.get("format") == FORMAT else self._convert(fields)


def _as_update(sequel: Sequel, after: Update, user: User) -> Update:
    if sequel.text and after.message:
        sent = after.message
        typed = Message(
            message_id=sent.message_id, date=sent.date, chat=sent.chat, from_user=user, text=sequel.text
        )
        return Update(update_id=after.update_id, message=typed)
    press = CallbackQuery(id="", from_user=user, chat_instance="", data=sequel.data)
    return Update(update_id=after.update_id, callback_query=press)


def _name_unread_files(talk: Talk, message: Message) -> None:
    if (message.model_extra or {}).get(UNREAD) == Unread.FILES_IN_TEXT:
        if not message.text:
            raise Refusal(talk.t("chat.files_in_text"))
        talk.note(talk.t("chat.files_in_text"))


def _follow_album(talk: Talk, message: Message | None) -> None:
    state, album_id = talk.state, message and message.media_group_id
    if not album_id:
        state.album = None
    elif not state.album or state.album.id != album_id:
        state.album = Album(id=album_id)
    else:
        state.album.files += 1
        talk.place = Place(state.album.reply_id) if state.album.reply_id else None


async def _accept_press(talk: Talk, press: CallbackQuery) -> bool:
    data = press.data or ""
    if not talk.state.honours(data):
        await talk.bot.answer_callback_query(press.id, talk.t("chat.stale_button"))
        return False
    talk.spend(data)
    await talk.bot.answer_callback_query(press.id)
    if isinstance(message := press.message, Message) and (message.text or message.photo):
        talk.place = Place(message.message_id, is_picture=bool(message.photo))
    return True


async def _point_to_private_chat(talk: Talk, update: Update) -> None:
    if update.callback_query:
        await talk.bot.answer_callback_query(update.callback_query.id, talk.t("chat.private_only"))
    elif (message := update.message) and is_addressed(message, me := await talk.bot.me()):
        channel_topic = message.direct_messages_topic
        await talk.bot.send_message(
            message.chat.id,
            f"{talk.t('chat.private_only')}\nhttps://t.me/{me.username}",
            # Outside a forum's topics the same field names a chain of replies, which Telegram would refuse.
            message_thread_id=message.message_thread_id if message.is_topic_message else None,
            direct_messages_topic_id=channel_topic.topic_id if channel_topic else None,
        )
