"""Questions that take an amount, from a message or a button."""

import re
from collections.abc import Collection
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Screen, accountant_button, back, lines, reply
from bot.dialogue.talk import Talk
from bot.wording.lines import line_names
from bot.wording.speech import exact_money, in_hryvnias
from bot.words.amounts import amount_in
from bot.words.figures import Measure
from bot.words.said import Said
from scoring.readers import Dossier
from scoring.statement import AmbiguousAmount, AmountError, Form, parse_amount
from scoring.statement.amounts import MAX_AMOUNT, MAX_LENGTH, is_nothing
from scoring.statement.spoken import Said as SaidAmount
from scoring.statement.spoken import hear, may_be_hryvnias

_PER_CENT = re.compile(r"(?:на |by )?\+?(.+?) ?(?:%|відсот\w+|процент\w*|per ?cent)", re.IGNORECASE)
# In a sum that names a unit elsewhere: the hryvnias of "20 тис + 5000" and of "2 тисячі 500".
_BARE_TERM = re.compile(r"(?:\d[ .,]?\d{3}|(?:тис|тыс|thous)\w*\.? \d{1,3})(?=\s*(?:[+-]|$))")
# Most answers, which need not be parsed twice.
_BARE_NUMBER = re.compile(r"-?\d+(?: \d{3})*(?:[.,]\d+)?")
_RESULT_WORDS = re.compile(r"прибу|прибы|збит|убыт|profit|loss", re.IGNORECASE)
_SHARES = {r"половин\w+|half": "50", r"третин\w+|треть|a third": "33.3", r"чверть|четверть": "25"}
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
    # A bare number above it may be hryvnias, whatever the firm's other amounts.
    ceiling: Decimal | None = None


class InHryvnias(NamedTuple):
    """The setting for someone who has no statement, and so does not count in thousands."""

    months: int | None
    whole: Decimal | None = None


class Heard(NamedTuple):
    # One, or two to choose from.
    readings: tuple[Decimal, ...]
    # A number with no unit, read as thousands, as hryvnias, or in that order as both.
    bare: bool = False
    worked_out_for_the_period: bool = False


class AmountQuestion(Question):
    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT

    async def setting(self, talk: Talk) -> Setting | InHryvnias:
        raise NotImplementedError

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        """In thousand UAH, for the whole period."""
        raise NotImplementedError

    def learn_unit(self, unit: Unit) -> None:
        """The owner said which unit a bare number was in."""

    def reads(self, text: str) -> bool:
        # A profit is an answer only to some questions, which `hears` knows.
        is_plain = _BARE_NUMBER.fullmatch(text) or (is_an_amount(text) and not _RESULT_WORDS.search(text))
        return self.expects is Expects.AMOUNT and bool(is_plain)

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        if self.expects is not Expects.AMOUNT:
            return None
        setting = await self.setting(talk)
        line, form = (setting.line, setting.form) if isinstance(setting, Setting) else (None, Form.SMALL)
        about, names = (self.label, str(line)), line_names(line, form)
        if amount := amount_in(said, about, names, corrects=bool(talk.detour)):
            return Reading(
                Sureness.PLAIN, Understood.ANSWER, partial(self.told, talk, said, amount, message_id)
            )
        if said.of("unsure") and not said.figures:
            return Reading(Sureness.NAMED, Understood.IN_PART, partial(self._reassure, talk, setting))
        sums = (each for each in said.figures.values() if each.value or each.rough)
        has_sum = any(each.measure in (Measure.MONEY, Measure.COUNT) for each in sums)
        if has_sum and said.content - said.figures.keys() and said.is_readable and not said.asks:
            return talk.asking_back(Sureness.DOUBTFUL, talk.t.html("chat.amount.among_words"))
        return None

    async def told(self, talk: Talk, said: Said, amount: str, message_id: int) -> None:
        """The amount came in a sentence."""
        await self.typed(talk, amount, message_id)

    async def _reassure(self, talk: Talk, setting: Setting | InHryvnias) -> None:
        if isinstance(setting, InHryvnias):
            talk.note(talk.t("chat.amount.unsure.hryvnias"))
        else:
            talk.note(talk.t("chat.amount.unsure.thousands"))
            talk.offer([accountant_button(talk.t)])

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        t, setting = talk.t, await self.setting(talk)
        plain = isinstance(setting, InHryvnias)
        try:
            heard = understand(text, setting)
        except AmountError as error:
            unit = "hryvnias" if plain else "thousands"
            talk.note(lines(t(f"chat.amount.error.{error.code}"), t.html(f"chat.amount.examples.{unit}")))
            return
        if heard.worked_out_for_the_period and setting.months and setting.months > 1 and not plain:
            talk.note(t("chat.amount.for_period", span=t.plural("result.period.months", setting.months)))
        if len(heard.readings) > 1:
            await talk.interject(WhichAmount(readings=heard.readings, of_unit=heard.bare, in_hryvnias=plain))
        else:
            await self.take_amount(talk, heard.readings[0], unit_assumed=heard.bare)


def understand(text: str, setting: Setting | InHryvnias) -> Heard:
    """Raises AmountError."""
    if setting.whole and (share := _per_cent(text)):
        return Heard((round(setting.whole * parse_amount(hear(share).text) / 100, 3),))
    said = hear(text)
    readings = _read_in_hryvnias(said) if isinstance(setting, InHryvnias) else _read(said.text)
    if said.months and not setting.months:
        raise AmountError("not_a_flow")
    times = Fraction(setting.months or 1) / said.months if said.months else Fraction(1)
    if times != 1:
        readings = tuple(round(each * times.numerator / times.denominator, 3) for each in readings)
    if abs(first := readings[0]) >= MAX_AMOUNT:
        raise AmountError("too_large")
    if isinstance(setting, InHryvnias):
        return Heard(readings, not said.names_a_unit, times != 1)
    bare = len(readings) == 1 and not said.names_a_unit
    if bare and _unit_is_in_doubt(first, setting):
        readings = (first, first / 1000)
    return Heard(readings, bare, times != 1)


def _per_cent(text: str) -> str | None:
    text = text.strip().lower()
    if len(text) <= MAX_LENGTH and (share := _PER_CENT.fullmatch(text)):
        return share[1]
    return next(
        (each for word, each in _SHARES.items() if re.fullmatch(rf"(?:{word})(?: в[иы]ручки)?", text)), None
    )


def _read(text: str) -> tuple[Decimal, ...]:
    try:
        return (parse_amount(text),)
    except AmbiguousAmount as doubt:
        return doubt.readings


def _read_in_hryvnias(said: SaidAmount) -> tuple[Decimal, ...]:
    if said.names_a_unit:
        readings = _read(_BARE_TERM.sub(r"\g<0> грн", said.text))
    else:
        readings = tuple(each / 1000 for each in _read(said.text))
    # No sum in hryvnias has three decimals, so "80.000" is eighty thousand.
    readings = (readings[0], *(each for each in readings[1:] if abs(each) >= 1))
    if not said.names_a_unit and 0 < readings[0] < 1:
        # "80" for a month's takings is likelier thousands than hryvnias.
        return readings[0] * 1000, readings[0]
    return readings


def _unit_is_in_doubt(amount: Decimal, setting: Setting) -> bool:
    out_of_reach = setting.ceiling is not None and amount > setting.ceiling
    if (out_of_reach or setting.habit is Unit.HRYVNIAS) and abs(amount) >= 1000:
        return True
    sure = setting.habit is Unit.THOUSANDS
    return may_be_hryvnias(amount, setting.form, setting.line, setting.others, others_are_sure=sure)


def is_an_amount(text: str) -> bool:
    try:
        parse_amount(hear(_per_cent(text) or text).text)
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
    clarifies = True

    readings: tuple[Decimal, ...]
    # The readings are thousands and hryvnias.
    of_unit: bool = False
    in_hryvnias: bool = False

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT

    async def show(self, talk: Talk) -> None:
        t, written = talk.t, in_hryvnias if self.in_hryvnias else exact_money
        choices = [[reply(written(each, t), f"reading{index}")] for index, each in enumerate(self.readings)]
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

    def reads(self, text: str) -> bool:
        """Here «ні» refuses both readings, and is no zero."""
        return is_an_amount(text) and not is_nothing(text)

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        sums = [each for each in said.figures.values() if each.value is not None]
        if said.asks or said.denied:
            return None
        if sums:
            is_one = len(sums) == 1 and sums[0].measure is Measure.MONEY and not said.unknown
            return self.answered(talk, sums[0].text, message_id, Sureness.PLAIN) if is_one else None
        named = [index for index, words in enumerate(_UNIT_WORDS) if self.of_unit and words.search(said.text)]
        named = named or [index for index, name in enumerate(("first", "second")) if said.of(name)]
        return (
            Reading(Sureness.PLAIN, Understood.ANSWER, partial(self._choose, talk, named[0]))
            if named
            else None
        )

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        if self.reads(text):
            await self._step_aside(talk).typed(talk, text, message_id)
        else:
            talk.note(talk.t("chat.use_buttons"))

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        return await self._step_aside(talk).take_figures(talk, dossier)
