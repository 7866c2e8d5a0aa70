"""Everyday words for what a firm does -> KVED divisions."""

import re
import tomllib
from functools import cache
from pathlib import Path

from bot.i18n import Translator
from scoring.statement import section_of

_SELLING = re.compile(
    r"\b(магазин|крамни|торг|продаж|прода[юєв]|кіоск|бутик|shop|store|sell|trad(e|ing)|retail)"
)
_WHOLESALE = re.compile(r"\b(опт\b|оптов|оптом|гурт(ом|ов)|дистриб|wholesal|distribut)")
_MAKING = re.compile(r"\b(вироб|виготов|фабрик|завод|цех|пошит|переробк|производ|manufactur|factory|making)")


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    stems = tomllib.loads(Path(__file__).with_name("activities.toml").read_text("utf-8"))
    return {
        division: re.compile(
            r"\b(?:{})".format("|".join(words.split()).replace("_", r"\w* ").replace("$", r"\b"))
        )
        for division, words in stems.items()
    }


def find_activities(text: str) -> list[str]:
    """One division for each section that the words may mean, since the section picks the model."""
    words = " ".join(re.findall(r"\w+", re.sub("['’ʼ`]", "", text.casefold())))
    named = [division for division, pattern in _patterns().items() if pattern.search(words)]
    goods = [division for division in named if section_of(division) in "ABC"]
    trade = ["46"] if _WHOLESALE.search(words) else ["47"] if _SELLING.search(words) else []
    if _MAKING.search(words):
        found = (named or ["C"]) + trade
    elif trade and "56" not in named:
        # "A furniture shop" sells furniture; "selling flats" may still be real estate.
        found = [division for division in named if division not in goods] + trade
    elif any(section_of(division) == "C" for division in goods):
        # A bare "furniture" may be made or sold.
        found = [*named, "47"]
    else:
        found = named
    by_section = {section_of(division): division for division in reversed(found)}
    return [division for division in dict.fromkeys(found) if division in by_section.values()]


def activity_name(kved: str, t: Translator) -> str:
    return t(f"section.{section_of(kved)}")
