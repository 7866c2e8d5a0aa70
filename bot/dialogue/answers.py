"""Whatever is typed or pressed goes to the question on screen, and nothing goes unanswered."""

from aiogram import Router
from aiogram.types import CallbackQuery, Message, TelegramObject

from bot.dialogue.checksums import are_comparable, message_checksum
from bot.dialogue.filters import opens
from bot.dialogue.screen import Reply, Screen, lines, view_button
from bot.dialogue.talk import Refusal, Talk


async def typed(message: Message, talk: Talk) -> None:
    question, text = talk.state.shown, message.text
    if question is None:
        talk.note(talk.t("chat.not_taken") if talk.state.open else None)
        await resume(message, talk)
    elif not text:
        raise Refusal(talk.t("chat.not_text"))
    else:
        await question.typed(talk, text, message.message_id)


async def pressed(_: CallbackQuery, callback_data: Reply, talk: Talk) -> None:
    if question := talk.state.shown:
        await question.pressed(talk, callback_data.value)


async def edited(message: Message, talk: Talk) -> None:
    """A reaction, a new caption and a moving location come as edits too, and get no answer."""
    state, check = talk.state, message_checksum(talk.bot.token, message)
    before = state.recent.get(message.message_id)
    changed = check and are_comparable(before, check) and before != check
    if changed:
        state.note_message(message.message_id, check)
    for question in reversed(state.questions):
        if await question.edited(talk, message):
            return
    if changed:
        raise Refusal(talk.t("chat.edit.cannot" if message.text else "chat.edit.file"))


async def resume(_: TelegramObject, talk: Talk) -> None:
    talk.state.drop_side_questions()
    if talk.state.open:
        await talk.resume()
    else:
        await talk.show(Screen(lines(talk.t("chat.idle")), [[view_button("new", talk.t)]]))


async def unknown_command(_: Message, talk: Talk) -> None:
    raise Refusal(talk.t("chat.unknown_command"))


async def unknown_button(_: CallbackQuery, talk: Talk) -> None:
    raise Refusal(talk.t("chat.stale_button"))


async def _is_no_command(message: Message) -> bool:
    return not (message.text or "").startswith("/")


def router() -> Router:
    """For all that may be an answer."""
    routes = Router(name=__name__)
    routes.message.register(typed, _is_no_command)
    routes.edited_message.register(edited)
    routes.callback_query.register(pressed, Reply.filter())
    routes.callback_query.register(resume, opens("resume"))
    return routes


def leftovers() -> Router:
    """For what no topic took."""
    routes = Router(name=f"{__name__}.leftovers")
    routes.message.register(unknown_command)
    routes.callback_query.register(unknown_button)
    return routes
