"""Whatever is typed or pressed goes to the question that is open."""

from aiogram import Router
from aiogram.types import CallbackQuery, Message

from bot.conversation.inquiry import inquiry_pressed, inquiry_typed
from bot.conversation.screen import Reply, Screen, lines, paragraphs
from bot.conversation.talk import Refusal, Talk
from bot.conversation.wizard import ask_next, draft_pressed, draft_typed, record_amount
from bot.handlers.history import rename
from bot.views.start import idle_screen
from scoring.statement import AmountError, parse_amount


async def typed(message: Message, talk: Talk) -> None:
    state, text = talk.state, message.text
    if text and text.startswith("/"):
        raise Refusal(talk.t("chat.unknown_command"))
    if not (state.draft or state.inquiry or state.renaming):
        await talk.show(idle_screen(talk.t))
    elif not text:
        raise Refusal(talk.t("chat.not_text"))
    elif state.renaming:
        await rename(talk, state.renaming, text)
    elif state.inquiry:
        await inquiry_typed(talk, state.inquiry, text)
    elif state.draft:
        await draft_typed(talk, state.draft, text, message.message_id)


async def pressed(_: CallbackQuery, callback_data: Reply, talk: Talk) -> None:
    if talk.state.inquiry:
        await inquiry_pressed(talk, talk.state.inquiry, callback_data.value)
    elif talk.state.draft:
        await draft_pressed(talk, talk.state.draft, callback_data.value)
    else:
        await talk.show(idle_screen(talk.t))


async def edited(message: Message, talk: Talk) -> None:
    draft, t = talk.state.draft, talk.t
    line = draft and draft.typed.get(message.message_id)
    if not (draft and line):
        raise Refusal(t("chat.edit.cannot"))
    try:
        amount = parse_amount(message.text or "")
    except AmountError:
        await talk.show(Screen(lines(t("chat.edit.unreadable"), t.html("chat.amount.examples"))))
        return
    if draft.at == str(line):
        draft.at = None
    await ask_next(talk, draft, paragraphs(t("chat.edit.done"), record_amount(draft, line, amount, t)))


async def unknown_button(_: CallbackQuery, talk: Talk) -> None:
    raise Refusal(talk.t("chat.stale_button"))


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(typed)
    routes.edited_message.register(edited)
    routes.callback_query.register(pressed, Reply.filter())
    routes.callback_query.register(unknown_button)
    return routes
