"""A file's caption counts as if it had been typed just before the file."""

from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from aiogram.types import Message, TelegramObject

from bot.dialogue.hearing import TEXTS, Sureness, Understood, surest
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Hearer
from bot.words.dictionary import read_text
from bot.words.figures import Measure
from bot.words.said import Said
from scoring.readers import looks_pasted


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
            outcome = await handler(message.model_copy(update={"caption": None}), data)
            talk.retype(caption)
            return outcome
        with talk.hearing_caption():
            await self._hear(talk, await read_text(caption))
        return await handler(message, data)

    async def _hear(self, talk: Talk, said: Said) -> None:
        """Most captions only name the file, as «2025» does, so none is taken for an answer."""
        best = surest([await hears(talk, said) for hears in self._hearers])
        least = Sureness.IN_PASSING if said.asks else Sureness.STATED
        if best and best.sureness >= least and best.understood is not Understood.IN_PART:
            TEXTS.labels(best.understood).inc()
            await best.act()
        elif said.asks or any(
            each.measure in (Measure.MONEY, Measure.RATE) for each in said.figures.values()
        ):
            TEXTS.labels(Understood.NOTHING).inc()
            talk.note(talk.t("chat.caption.not_taken"))
