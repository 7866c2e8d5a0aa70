"""A text that is sent as a reply is meant for the question that it replies to."""

import re

from aiogram.types import Message

from bot.dialogue.state import Asked
from bot.dialogue.talk import Detour, Refusal, Talk

_ADDS = re.compile(r"(?:\+|(?:і |та |и )?(?:ще|еще|плюс|додай\w*|plus|add|another)\b) *+\d", re.IGNORECASE)


async def follow_reply(talk: Talk, message: Message) -> None:
    """Turns to that question, or else marks the text as no answer to the one on screen."""
    replied, state = message.reply_to_message, talk.state
    if not (replied and message.text) or message.text.startswith("/"):
        return
    if message.is_topic_message and replied.message_id == message.message_thread_id:
        return  # in a topic, every message replies to the one that opened it
    if known := state.asked.get(replied.message_id):
        asked = _meant(message, known)
    else:
        # A question that an earlier release put is not among those asked.
        asked = state.asking() if replied.message_id == state.message_id else None
    if asked and asked == state.asking():
        return
    question = asked and state.reachable(asked.serial)
    if question and _ADDS.match(message.text):
        raise Refusal(talk.t("chat.reply.whole_sum"))
    present = question.point if question else ""
    if asked and question and question.turn_to(talk, asked.point):
        while state.open is not question:
            state.questions.pop()
        talk.detour, talk.answering = Detour(question, present), asked
        with talk.unspoken():
            await question.show(talk)
    else:
        talk.replies_elsewhere = bool(known or state.shown)


def _meant(message: Message, asked: Asked) -> Asked | None:
    """A question stands under the echo of the answer before, and a reply may quote that echo."""
    shown = message.reply_to_message and message.reply_to_message.text
    echo = (shown or "").partition("\n\n")[0]
    if not (message.quote and echo.startswith("✅") and message.quote.position < len(echo)):
        return Asked(asked.serial, asked.point)
    return Asked(asked.serial, asked.echoed) if asked.echoed and echo.count("✅") == 1 else None
