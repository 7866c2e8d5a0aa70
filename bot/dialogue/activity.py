"""Asking what a business does: by a button, a KVED code or everyday words."""

import asyncio
from collections.abc import Sequence
from typing import NamedTuple

from bot.dialogue.hearing import Sureness
from bot.dialogue.screen import Screen, back, in_rows, lines, reply
from bot.dialogue.talk import Talk
from bot.i18n import Translator
from bot.wording.assessment import activity, activity_name, letter_note
from bot.words.figures import Measure
from bot.words.said import Said
from scoring.activities import Guess, guess_activity
from scoring.statement import SECTIONS, KvedError, parse_kved, section_of
from scoring.statement.kved import SHIFTED_LETTERS

# The value of the button that leads to the rarer sections.
ALL_SECTIONS = "all"
_COMMON = "GCAFHIL"
_RARE = [section for section in SECTIONS if section not in f"{_COMMON}OTU"]


class Named(NamedTuple):
    """The code, or else those that the words may mean."""

    kved: str | None
    offered: list[str]


def activity_screen(t: Translator, offered: Sequence[str], *, rare: bool) -> Screen:
    other = t("chat.button.other_activity")
    if offered:
        choices = [*(reply(activity_name(kved, t), kved) for kved in offered), reply(other, "again")]
        return Screen(lines(t("chat.activity.which")), in_rows(choices, 1))
    choices = [reply(t(f"section.{section}"), section) for section in (_RARE if rare else _COMMON)]
    choices += [] if rare else [reply(other, ALL_SECTIONS)]
    text = t.html("chat.step.activity.all") if rare else t.html("chat.step.activity")
    return Screen(text, in_rows([*choices, back(t)], 1))


def activity_pressed(talk: Talk, value: str) -> str | None:
    """The button's code, echoed; None for a button that has none."""
    try:
        kved = parse_kved(value)
    except KvedError:
        return None
    talk.note(f"✅ {activity(kved, section_of(kved), talk.t)}")
    return kved


def _is_sure(guess: Guess, text: str) -> bool:
    """Or the text holds the one code, as in «у витягу стоїть 56.10»."""
    return guess.sure or (len(guess.codes) == 1 and "." in guess.codes[0] and guess.codes[0] in text)


def is_a_code(text: str) -> bool:
    try:
        parse_kved(text)
    except KvedError as error:
        return error.code != "unreadable"
    return True


async def activity_sureness(said: Said, *, choosing: bool) -> Sureness | None:
    """How surely the text names an activity. While `choosing`, those that it may mean are on screen."""
    guess = await asyncio.to_thread(guess_activity, said.text)
    if not guess.codes:
        return None
    is_sure = _is_sure(guess, said.text)
    if (said.asks and not is_sure) or said.of("define"):
        return None
    if said.asks or (choosing and not is_sure):
        return Sureness.DOUBTFUL
    has_sums = any(each.measure is not Measure.COUNT for each in said.figures.values())
    return Sureness.PLAIN if is_sure and not has_sums else Sureness.LIKELY


async def activity_typed(talk: Talk, text: str) -> Named:
    try:
        kved = parse_kved(text)
    except KvedError as error:
        guess = await asyncio.to_thread(guess_activity, text) if error.code == "unreadable" else None
        if not (guess and _is_sure(guess, text)):
            offered = list(guess.codes) if guess else []
            talk.note(None if offered else talk.t(f"chat.activity.error.{error.code}"))
            return Named(None, offered)
        kved = guess.codes[0]
    activity_pressed(talk, kved)
    talk.note(letter_note(kved, talk.t) if text.strip().upper() in SHIFTED_LETTERS else None)
    return Named(kved, [])
