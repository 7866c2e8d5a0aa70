"""Asking what a sum in a sentence is, where the sentence does not say."""

from bot.dialogue.question import Question
from bot.dialogue.screen import Screen, in_rows, reply
from bot.dialogue.talk import Talk
from bot.topics.opening.taking import take
from bot.wording.speech import in_hryvnias
from bot.words.opening import Told


class WhatSum(Question):
    """On top of whatever was open, until each doubtful sum is named."""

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
            months = 12 if value == "year" else 1
            told.takings, told.costs = (
                doubt.amount / months,
                told.costs or (doubt.costs and doubt.costs / months),
            )
        if told.doubts:
            await self.show(talk)
            return
        talk.close(self)
        if told.about_business or told.wants_loan:
            await take(talk, told, self.number)
        else:
            talk.note(talk.t("opening.dropped"))
