"""Whether a text is an opening sentence, or asks for a loan. That depends on where the owner is."""

import asyncio
from functools import partial

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.question import Expects
from bot.dialogue.talk import Talk
from bot.topics.loan.question import LoanQuestion
from bot.topics.opening.doubts import WhatSum
from bot.topics.opening.taking import can_take_business, take
from bot.topics.result.wanted import WantedLoan, result_on_screen
from bot.topics.sole.question import SoleQuestion
from bot.wording.text import short_title
from bot.words.opening import Told, Where, read_opening
from bot.words.said import Said
from scoring.report import SoleReport


async def hears(talk: Talk, said: Said) -> Reading | None:
    # A caption is about its file, and not about the result above it.
    shown, number = talk.state.shown, None if talk.in_caption else result_on_screen(talk)
    if shown and shown.expects is Expects.TEXT:
        return None
    where = Where.ELSEWHERE if shown and shown.expects is Expects.AMOUNT else Where.START
    if isinstance(shown, SoleQuestion) and shown.answers.kved:
        where = Where.MONTHLY
    # Telling an activity can take a while.
    told = await asyncio.to_thread(read_opening, said, Where.RESULT if number else where)
    if talk.in_caption and told.loan and told.doubts:
        # The file's own questions come next, and would push a question about these aside.
        told.doubts, told.left_out = [], True
    if number and not (told.who and (told.kved or told.takings)):
        return await _under_result(talk, said, told, number)
    if not can_take_business(talk, told):
        is_another = told.who == "sole" and not isinstance(shown, SoleQuestion) and said.of("mine")
        if talk.in_caption:
            told.left_out |= told.has_flows
        elif (is_another or (told.who and (told.kved or told.takings))) and not said.asks:
            return talk.asking_back(Sureness.STATED, talk.t("opening.unfinished"))
        told = told.loan_alone()
    if where is not Where.START:
        # Here a sum may be a mistaken answer, so it is taken only for what it is plainly said to be.
        is_wanted = said.of("want") or told.months
        if (
            told.doubts
            or told.has_stray_number
            or (told.loan and not is_wanted)
            or (told.left_out and not told.loan)
        ):
            return None
    return _reading(talk, told, _sureness(talk, said, told), None)


async def _under_result(talk: Talk, said: Said, told: Told, number: int) -> Reading | None:
    shown = talk.state.shown
    in_check = isinstance(shown, LoanQuestion) and shown.asks_for_the_loan
    names_a_loan = told.loan and said.of("a_loan")
    if (
        told.has_flows
        or (shown and not in_check and not names_a_loan)
        or (in_check and told.has_stray_number)
    ):
        return None
    is_bare_sum = not told.loan and len(told.doubts) == 1 and "loan" in told.doubts[0].options
    if is_bare_sum and in_check and told.doubts[0].options[0] == "loan":
        told.loan = told.doubts.pop().amount
    elif is_bare_sum:
        told.doubts[0].options = ["loan"]
        return None if said.unknown else _reading(talk, told, Sureness.DOUBTFUL, number)
    saved = await talk.account.result(number)
    if told.loan and told.who and saved and (told.who == "sole") != isinstance(saved.report, SoleReport):
        return talk.asking_back(
            Sureness.STATED, talk.t("opening.other_result", title=short_title(saved.title))
        )
    told = told.loan_alone()
    if told.loan:
        return _reading(talk, told, Sureness.STATED, number)
    # A term or a rate alone is a loan's only in the check itself, or with nothing else said.
    says_more = said.content - said.figures.keys() - said.of("what_if") - said.of("a_loan")
    is_terms = (
        not said.of("not_the_new_loan")
        if in_check
        else not says_more and (said.of("what_if") or said.of("a_loan"))
    )
    is_question = said.of("asking") or (said.asks and not said.of("what_if"))
    is_sure = (told.months or told.rate) and is_terms and not is_question and not told.left_out
    return _reading(talk, told, Sureness.NAMED if is_sure else None, number)


def _sureness(talk: Talk, said: Said, told: Told) -> Sureness | None:
    if told.loan or told.has_flows:
        # A whole story is an opening, whatever it also asks.
        return Sureness.PLAIN if told.loan and told.takings else Sureness.STATED
    if told.doubts:
        if told.about_business or told.doubts[0].options[0] != "loan":
            return Sureness.STATED
        return None if said.unknown else Sureness.DOUBTFUL
    if told.who and (told.kved or told.offered) and not said.asks:
        return Sureness.STATED
    if told.about_business or (told.wants_loan and (told.left_out or not talk.state.shown)):
        is_own = told.kved or told.offered or told.wants_loan or said.of("mine") or said.of("sure_to_check")
        if not is_own and (said.unknown or said.asks):
            return None
        return Sureness.NAMED if is_own and not said.asks else Sureness.DOUBTFUL
    # «Краще на 3 роки», of the loan that was named.
    is_term_alone = told.months and len(said.content) == 1 and talk.state.remembers(WantedLoan)
    return Sureness.NAMED if is_term_alone else None


def _reading(talk: Talk, told: Told, sureness: Sureness | None, number: int | None) -> Reading | None:
    if sureness and told.doubts:
        return Reading(
            sureness, Understood.IN_PART, partial(talk.interject, WhatSum(told=told, number=number))
        )
    return Reading(sureness, Understood.OPENING, partial(take, talk, told, number)) if sureness else None
