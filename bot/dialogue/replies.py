"""A text that is sent as a reply is meant for the question that it replies to."""

from aiogram.types import Message

from bot.dialogue.talk import Detour, Talk


async def follow_reply(talk: Talk, message: Message) -> None:
    """Turns to that question, or else marks the text as no answer to the one on screen."""
    replied, state = message.reply_to_message, talk.state
    if not (replied and message.text) or message.text.startswith("/"):
        return
    asked = state.asked.get(replied.message_id)
    if state.shown and (replied.message_id == state.message_id or asked == state.asking()):
        return
    question = asked and state.reachable(asked.serial)
    present = question.point if question else ""
    if asked and question and question.turn_to(talk, asked.point):
        while state.open is not question:
            state.questions.pop()
        talk.detour = Detour(question, present)
        with talk.unspoken():
            await question.show(talk)
    else:
        talk.replies_elsewhere = bool(asked or state.shown)
