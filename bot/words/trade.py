"""What a business does, from a sentence that also speaks of money."""

import re
from itertools import groupby

from bot.words.said import Places, Said
from scoring.activities import Guess, guess_activity
from scoring.activities.spelling import BREAK
from scoring.statement import section_of

_CODE = re.compile(r"\d\d\.\d\d")
_MOST_OFFERED = 4


def trade_named(said: Said, left_out: Places) -> Guess:
    """One clause at a time, since words about something else make an activity doubtful."""
    figures = {at for at, each in said.figures.items() if not _CODE.fullmatch(each.text)}
    left_out |= figures | said.of("plain")
    kept = (said.content | {at for at, word in enumerate(said.words) if _is_it(word.text, said)}) - left_out
    # A small word stays only where it joins two others.
    kept |= {at for at in range(len(said.words)) if {at - 1, at + 1} <= kept} - left_out
    clauses = groupby(sorted(at for at in kept if said.words[at].text != BREAK), key=said.clause)
    guesses = [guess for _, places in clauses if (guess := _guess(said, list(places))).codes]
    codes = list(dict.fromkeys(code for each in guesses for code in each.codes[: 1 if each.sure else None]))
    if any(each.sure for each in guesses) and len(set(map(section_of, codes))) == 1:
        return Guess(codes[:1], sure=True)
    # A verb alone, as in «здаємо звіт», is too little to offer anything for.
    has_noun = any(not said.words[at].is_light for at in kept & said.content)
    return Guess(codes[:_MOST_OFFERED] if has_noun else [], sure=False)


def _is_it(word: str, said: Said) -> bool:
    return word == "it" and "IT" in said.text


def _guess(said: Said, places: list[int]) -> Guess:
    """«Тримаю» tells the trade in «тримаю корів», and only blurs it in «тримаю кафе»."""
    choices = (places, [at for at in places if at not in said.of("doing")])
    wordings = dict.fromkeys(" ".join(said.words[at].text for at in each) for each in choices)
    return max(map(guess_activity, wordings), key=lambda each: each.sure)
