"""Whether a text is an opening sentence, and asking what a sum in it is."""

import asyncio
from functools import partial

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.question import Expects, Question
from bot.dialogue.screen import Screen, in_rows, reply
from bot.dialogue.talk import Talk
from bot.topics.loan.question import LoanQuestion
from bot.topics.opening.taking import can_take_business, take
from bot.topics.result.wanted import result_on_screen
from bot.wording.speech import in_hryvnias
from bot.words.opening import Told, read_opening
from bot.words.said import Said


class WhatSum(Question):
    """On top of whatever was open, until each doubtful sum of a sentence is named."""

    kind = "opening.sum"
    told: Told
    number: int | None = None

    @property
    def result_number(self) -> int | None:
        return self.number

    async def show(self, talk: Talk) -> None:
        t, doubt = talk.t, self.told.doubts[0]
        choices = [reply(t(f"opening.button.{each}"), each) for each in (*doubt.options, "drop")]
        key = "opening.what_sum" if "loan" in doubt.options else "opening.what_period"
        await talk.prompt(Screen(t.html(key, amount=in_hryvnias(doubt.amount, t)), in_rows(choices, 1)))

    async def pressed(self, talk: Talk, value: str) -> None:
        told, doubt = self.told, self.told.doubts.pop(0)
        if value == "loan":
            told.loan, told.wants_loan = doubt.amount, True
        elif value in doubt.options:
            told.takings = doubt.amount / (12 if value == "year" else 1)
        if told.doubts:
            await self.show(talk)
            return
        talk.close(self)
        if not told.wants_loan:
            told.months = None
        if told.about_business or told.wants_loan:
            await take(talk, told, self.number)
        else:
            talk.note(talk.t("opening.dropped"))


async def hears(talk: Talk, said: Said) -> Reading | None:
    shown, number = talk.state.shown, result_on_screen(talk)
    if shown and shown.expects is Expects.TEXT:
        return None
    # Telling an activity can take a while.
    at_amount = bool(shown and shown.expects is Expects.AMOUNT)
    told = await asyncio.to_thread(read_opening, said, under_result=bool(number), at_amount=at_amount)
    fits = can_take_business(talk, told)
    if not fits and told.who and (told.kved or told.takings) and talk.state.has_work and not said.asks:
        return Reading(Sureness.STATED, Understood.IN_PART, partial(_point_to_new, talk))
    if (
        isinstance(shown, LoanQuestion)
        and shown.asks_for_the_loan
        and [each.options[0] for each in told.doubts] == ["loan"]
    ):
        told.loan = told.doubts.pop().amount
    elif at_amount:
        # A sum may be a mistyped answer, so it is taken only for what it is plainly said to be.
        if told.doubts and not told.loan:
            return None
        told.doubts, told.left_out = [], told.left_out or bool(told.doubts)
        if not isinstance(shown, LoanQuestion) and not (said.of("want") or told.months):
            told.loan, told.wants_loan = None, False
    if isinstance(shown, LoanQuestion) and told.has_stray_number:
        return None
    if not fits:
        # What is left of the sentence may not be what it meant.
        if not told.loan and (told.takings or told.costs or told.payments or told.doubts):
            return None
        told = told.loan_alone()
    if (sureness := _sureness(said, told, in_a_question=bool(shown), under_result=bool(number))) is None:
        return None
    if told.doubts:
        return Reading(
            sureness, Understood.IN_PART, partial(talk.interject, WhatSum(told=told, number=number))
        )
    return Reading(sureness, Understood.OPENING, partial(take, talk, told, number))


async def _point_to_new(talk: Talk) -> None:
    talk.note(talk.t("opening.unfinished"))


def _sureness(said: Said, told: Told, *, in_a_question: bool, under_result: bool) -> Sureness | None:
    if told.loan or told.takings or told.costs or told.payments:
        # A whole story is an opening, whatever it also asks.
        is_story = told.loan and told.takings
        return Sureness.PLAIN if is_story else Sureness.STATED
    if under_result and told.about_loan and not told.doubts:
        # A term or a rate alone may belong to a question about something else.
        is_aside = (said.unknown and not in_a_question) or (said.asks and not said.of("what_if"))
        return None if is_aside else Sureness.NAMED
    if told.doubts:
        if told.about_business or told.doubts[0].options[0] != "loan":
            return Sureness.STATED
        return None if said.unknown else Sureness.DOUBTFUL
    if told.who and (told.kved or told.offered) and not said.asks:
        return Sureness.STATED
    if told.about_business or (told.wants_loan and (told.left_out or not in_a_question)):
        is_own = told.kved or told.offered or told.wants_loan or said.of("mine") or said.of("sure_to_check")
        if not is_own and said.unknown:
            return None
        return Sureness.NAMED if is_own and not said.asks else Sureness.DOUBTFUL
    return None
