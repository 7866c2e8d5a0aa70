"""Questions that take an amount, from a message or a button."""

import re
from collections.abc import Collection
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Screen, back, lines, reply
from bot.dialogue.talk import Talk
from bot.wording.speech import exact_money
from scoring.readers import Dossier
from scoring.statement import AmbiguousAmount, AmountError, Form, parse_amount
from scoring.statement.amounts import MAX_AMOUNT, MAX_LENGTH
from scoring.statement.spoken import hear, may_be_hryvnias

_UNSURE = re.compile(r"не зна|не пам|де (це|взяти|знайти)|know|not sure|where", re.IGNORECASE)
_PER_CENT = re.compile(r"(?:на |by )?\+?(.+?) ?(?:%|відсот\w+|процент\w*|per ?cent)", re.IGNORECASE)
_UNIT_WORDS = (re.compile(r"тис|тыс|thous", re.IGNORECASE), re.compile(r"грн|грив|uah|hryv", re.IGNORECASE))


class Unit(StrEnum):
    """What an owner, when asked, said that a bare number was."""

    THOUSANDS = "thousands"
    HRYVNIAS = "hryvnias"


class Setting(NamedTuple):
    """What an amount is heard against."""

    form: Form
    line: int | None
    # The months that it covers; None for a sum on a date.
    months: int | None
    others: Collection[Decimal]
    habit: Unit | None
    # What "10%" is a tenth of, where that makes sense.
    whole: Decimal | None = None


class Heard(NamedTuple):
    # One, or two to choose from.
    readings: tuple[Decimal, ...]
    # A number with no unit, read first as thousands and perhaps then as hryvnias.
    bare: bool = False
    worked_out_for_the_period: bool = False


class AmountQuestion(Question):
    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT

    async def setting(self, talk: Talk) -> Setting:
        raise NotImplementedError

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        """In thousand UAH, for the whole period."""
        raise NotImplementedError

    def learn_unit(self, unit: Unit) -> None:
        """The owner said which unit a bare number was in."""

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        t, setting = talk.t, await self.setting(talk)
        try:
            heard = understand(text, setting)
        except AmountError as error:
            unsure = t("chat.amount.unsure") if _UNSURE.search(text[:100]) else None
            talk.note(lines(t(f"chat.amount.error.{error.code}"), unsure, t.html("chat.amount.examples")))
            return
        if heard.worked_out_for_the_period and setting.months:
            talk.note(t("chat.amount.for_period", span=t.plural("result.period.months", setting.months)))
        if len(heard.readings) > 1:
            await talk.interject(WhichAmount(readings=heard.readings, of_unit=heard.bare))
        else:
            await self.take_amount(talk, heard.readings[0], unit_assumed=heard.bare)


def understand(text: str, setting: Setting) -> Heard:
    """Raises AmountError."""
    if setting.whole and len(text) <= MAX_LENGTH and (share := _PER_CENT.fullmatch(text.strip())):
        return Heard((round(setting.whole * parse_amount(hear(share[1]).text) / 100, 3),))
    said = hear(text)
    try:
        readings: tuple[Decimal, ...] = (parse_amount(said.text),)
    except AmbiguousAmount as doubt:
        readings = doubt.readings
    if said.months and not setting.months:
        raise AmountError("not_a_flow")
    times = Fraction(setting.months or 1) / said.months if said.months else Fraction(1)
    if times != 1:
        readings = tuple(round(each * times.numerator / times.denominator, 3) for each in readings)
    if abs(first := readings[0]) >= MAX_AMOUNT:
        raise AmountError("too_large")
    bare = len(readings) == 1 and not said.names_a_unit
    if bare and _unit_is_in_doubt(first, setting):
        readings = (first, first / 1000)
    return Heard(readings, bare, times != 1)


def _unit_is_in_doubt(amount: Decimal, setting: Setting) -> bool:
    if setting.habit is Unit.HRYVNIAS and abs(amount) >= 1000:
        return True
    sure = setting.habit is Unit.THOUSANDS
    return may_be_hryvnias(amount, setting.form, setting.line, setting.others, others_are_sure=sure)


def _is_an_amount(text: str) -> bool:
    try:
        parse_amount(hear(text).text)
    except AmountError as error:
        return error.code == "ambiguous"
    return True


def unit_line(talk: Talk) -> str:
    """It explains the unit the first time, and afterwards only names it."""
    explained, talk.state.unit_explained = talk.state.unit_explained, True
    return talk.t.html("chat.amount.unit.short") if explained else talk.t.html("chat.amount.unit")


class WhichAmount(Question):
    """On top of an amount question whose answer has two readings."""

    kind = "amount.reading"
    readings: tuple[Decimal, ...]
    # The readings are thousands and hryvnias.
    of_unit: bool = False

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

    async def _choose(self, talk: Talk, index: int) -> None:
        asked = self._step_aside(talk)
        if self.of_unit:
            asked.learn_unit(list(Unit)[index])
        await asked.take_amount(talk, self.readings[index])

    async def pressed(self, talk: Talk, value: str) -> None:
        if value in ("reading0", "reading1"):
            await self._choose(talk, int(value[-1]))
        else:
            self._step_aside(talk)

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        named = [index for index, words in enumerate(_UNIT_WORDS) if words.search(text)]
        if _is_an_amount(text):
            await self._step_aside(talk).typed(talk, text, message_id)
        elif self.of_unit and named:
            await self._choose(talk, named[0])
        else:
            talk.note(talk.t("chat.use_buttons"))

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        return await self._step_aside(talk).take_figures(talk, dossier)
