"""A file's caption counts as if it had been typed just before the file."""

from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from aiogram.types import Message, TelegramObject

from bot.dialogue.hearing import TEXTS, Sureness, Understood
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Hearer
from bot.words.dictionary import read_text
from bot.words.figures import Figure, Measure
from scoring.readers import looks_pasted

_TAKEN = (Understood.SUBJECT, Understood.OPENING)


class Captions:
    def __init__(self, hearers: Sequence[Hearer]) -> None:
        self._hearers = hearers

    async def __call__(
        self,
        handler: Callable[[TelegramObject, dict[str, Any]], Awaitable[Any]],
        message: TelegramObject,
        data: dict[str, Any],
    ) -> Any:
        talk: Talk = data["talk"]
        if not (isinstance(message, Message) and (caption := message.caption)):
            return await handler(message, data)
        if caption.startswith("/") or looks_pasted(caption):
            # A statement's lines add to the file's, so they come after it.
            with talk.unspoken():
                outcome = await handler(message.model_copy(update={"caption": None}), data)
            talk.retype(caption)
            return outcome
        await hear_caption(talk, caption, self._hearers)
        return await handler(message, data)


async def hear_caption(talk: Talk, caption: str, hearers: Sequence[Hearer]) -> None:
    """Most captions only name the file, as «2025» does, so none is taken for an answer."""
    said = await read_text(caption)
    least = Sureness.IN_PASSING if said.asks else Sureness.STATED
    with talk.hearing_caption():
        readings = filter(None, [await hears(talk, said) for hears in hearers])
        taken = [each for each in readings if each.sureness >= least and each.understood in _TAKEN]
        # A question's answer is a message of its own, and what was stated goes with the file's.
        for reading in sorted(taken, key=lambda each: _TAKEN.index(each.understood)):
            TEXTS.labels(reading.understood).inc()
            await reading.act()
        if not taken and (said.asks or any(map(_may_matter, said.figures.values()))):
            TEXTS.labels(Understood.NOTHING).inc()
            talk.note(talk.t("chat.caption.not_taken"))


def _may_matter(figure: Figure) -> bool:
    """Unlike a statement's year and period, or the number of a form or a page."""
    if figure.measure is Measure.TIME:
        return figure.counted and figure.value not in (3, 6, 9, 12)
    return figure.measure is not Measure.YEAR and not (
        figure.measure is Measure.COUNT and figure.value in range(32)
    )
