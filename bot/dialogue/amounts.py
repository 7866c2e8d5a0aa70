"""Questions that take an amount, from a message or a button."""

import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Screen, back, lines, reply
from bot.dialogue.talk import Talk
from bot.i18n import Translator
from bot.wording.speech import exact_money
from scoring.readers import Dossier
from scoring.statement import AmbiguousAmount, AmountError, Form, parse_amount
from scoring.statement.amounts import MAX_AMOUNT
from scoring.statement.spoken import hear, may_be_hryvnias

_UNSURE = re.compile(r"не зна|не пам|де (це|взяти|знайти)|know|not sure|where", re.IGNORECASE)


class Setting(NamedTuple):
    """What an amount is heard against."""

    form: Form
    line: int | None
    # The months that it covers; None for a sum on a date.
    months: int | None
    others: Collection[Decimal]


class AmountQuestion(Question):
    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT

    async def setting(self, talk: Talk) -> Setting:
        raise NotImplementedError

    async def take_amount(self, talk: Talk, amount: Decimal) -> None:
        """In thousand UAH, for the whole period."""
        raise NotImplementedError

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        t, setting = talk.t, await self.setting(talk)
        try:
            readings, by_the_month = understand(text, setting)
        except AmountError as error:
            unsure = t("chat.amount.unsure") if _UNSURE.search(text[:100]) else None
            talk.note(lines(t(f"chat.amount.error.{error.code}"), unsure, t.html("chat.amount.examples")))
            return
        if by_the_month and setting.months:
            talk.note(t("chat.amount.for_period", span=t.plural("result.period.months", setting.months)))
        if len(readings) > 1:
            await talk.interject(WhichAmount(readings=readings))
        else:
            await self.take_amount(talk, readings[0])


def understand(text: str, setting: Setting) -> tuple[tuple[Decimal, ...], bool]:
    """The amount or its two readings, and whether it was worked out for the period. Raises AmountError."""
    said = hear(text)
    try:
        readings: tuple[Decimal, ...] = (parse_amount(said.text),)
    except AmbiguousAmount as doubt:
        readings = doubt.readings
    if said.months and not setting.months:
        raise AmountError("not_a_flow")
    scaled = said.months is not None and said.months != setting.months
    if said.months and scaled:
        times = Fraction(setting.months or 0) / said.months
        readings = tuple(round(each * times.numerator / times.denominator, 3) for each in readings)
    first = readings[0]
    if abs(first) >= MAX_AMOUNT:
        raise AmountError("too_large")
    bare = len(readings) == 1 and not said.names_a_unit
    if bare and may_be_hryvnias(first, setting.form, setting.line, setting.others):
        readings = (first, first / 1000)
    return readings, scaled


def unit_line(t: Translator, *, explain: bool) -> str:
    return t.html("chat.amount.unit") if explain else t.html("chat.amount.unit.short")


class WhichAmount(Question):
    """On top of an amount question whose answer has two readings."""

    kind = "amount.reading"
    readings: tuple[Decimal, ...]

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT

    async def show(self, talk: Talk) -> None:
        t = talk.t
        choices = [
            [reply(exact_money(each, t), f"reading{index}")] for index, each in enumerate(self.readings)
        ]
        await talk.prompt(Screen(lines(t("chat.amount.ambiguous")), [*choices, [back(t)]]))

    def _step_aside(self, talk: Talk) -> AmountQuestion:
        talk.close(self)
        assert isinstance(talk.state.open, AmountQuestion)
        return talk.state.open

    async def pressed(self, talk: Talk, value: str) -> None:
        asked = self._step_aside(talk)
        offered = {f"reading{index}": amount for index, amount in enumerate(self.readings)}
        if value in offered:
            await asked.take_amount(talk, offered[value])

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        await self._step_aside(talk).typed(talk, text, message_id)

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        return await self._step_aside(talk).take_figures(talk, dossier)
