"""Whatever is typed or pressed goes to the question on screen, and nothing goes unanswered."""

from collections.abc import Sequence
from functools import partial

from aiogram import Router
from aiogram.types import CallbackQuery, Message, TelegramObject

from bot.dialogue.checksums import are_comparable, message_checksum
from bot.dialogue.filters import opens
from bot.dialogue.hearing import TEXTS, Understood
from bot.dialogue.pressing import button_reading, stop_reading
from bot.dialogue.screen import Reply, Screen, lines, view_button
from bot.dialogue.talk import Refusal, Talk
from bot.dialogue.topic import Hearer
from bot.words.dictionary import read_text
from bot.words.said import Said


async def typed(hearers: Sequence[Hearer], message: Message, talk: Talk) -> None:
    question, text = talk.state.shown, message.text
    if text and question and question.reads(text):
        _admit(talk, Understood.ANSWER, message.message_id)
        await question.typed(talk, text, message.message_id)
    elif text:
        await _understand(hearers, talk, text, message.message_id)
    elif message.voice or message.video_note or message.audio:
        raise Refusal(talk.t("chat.voice"))
    elif question:
        raise Refusal(talk.t("chat.not_text"))
    else:
        await _not_taken(talk, talk.t("chat.idle"))


async def _understand(hearers: Sequence[Hearer], talk: Talk, text: str, message_id: int) -> None:
    question, said = talk.state.shown, await read_text(text)
    # Of equally sure readings, the first is taken.
    readings = [
        await question.hears(talk, said, message_id) if question else None,
        button_reading(talk, said),
        stop_reading(talk, said),
        *[await hears(talk, said) for hears in hearers],
    ]
    best = max(filter(None, readings), key=lambda each: each.sureness, default=None)
    understood = best.understood if best else Understood.NOTHING
    _admit(talk, understood, message_id)
    if best:
        await best.act()
    if talk.detour and understood is Understood.SUBJECT:
        talk.detour.question.turn_to(talk, talk.detour.present)
    if understood is Understood.NOTHING:
        await _not_understood(talk, said, message_id)


def _admit(talk: Talk, understood: Understood, message_id: int) -> None:
    """Raises Refusal where it would answer a question that it was not meant for."""
    TEXTS.labels(understood).inc()
    if understood is Understood.OPENING and talk.detour:
        talk.detour.question.turn_to(talk, talk.detour.present)
    if understood in (Understood.SUBJECT, Understood.OPENING):
        return
    if talk.replies_elsewhere:
        raise Refusal(talk.t("chat.reply.elsewhere" if talk.state.shown else "chat.reply.closed"))
    talk.state.note_asked(message_id)


async def _not_understood(talk: Talk, said: Said, message_id: int) -> None:
    t, question = talk.t, talk.state.shown
    if question is None:
        if not talk.state.has_work:
            talk.keep_buttons()
        is_stray_answer = not any(map(str.isalpha, said.text))
        await _not_taken(talk, t("chat.idle" if is_stray_answer else "chat.words.unknown"))
    elif said.asks or (question.is_outcome and not said.figures):
        talk.note(t("chat.words.no_answer"))
    else:
        await question.typed(talk, said.text, message_id)


async def _not_taken(talk: Talk, when_idle: str) -> None:
    talk.note(talk.t("chat.not_taken") if talk.state.has_work else None)
    await _return_to_work(talk, when_idle)


async def _return_to_work(talk: Talk, when_idle: str) -> None:
    talk.state.drop_side_questions()
    if talk.state.open:
        await talk.resume()
    else:
        await talk.show(Screen(lines(when_idle), [[view_button("new", talk.t)]]))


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
    await _return_to_work(talk, talk.t("chat.idle"))


async def unknown_command(_: Message, talk: Talk) -> None:
    raise Refusal(talk.t("chat.unknown_command"))


async def unknown_button(_: CallbackQuery, talk: Talk) -> None:
    raise Refusal(talk.t("chat.stale_button"))


async def _is_no_command(message: Message) -> bool:
    return not (message.text or "").startswith("/")


def router(hearers: Sequence[Hearer] = ()) -> Router:
    """For all that may be an answer."""
    routes = Router(name=__name__)
    routes.message.register(partial(typed, hearers), _is_no_command)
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
