"""Choosing the codes to offer, and whether the first may be taken without asking."""

from dataclasses import dataclass
from functools import cache
from threading import Lock
from typing import TYPE_CHECKING

from scoring.statement import section_of

if TYPE_CHECKING:
    from scoring.activities.candidates import Candidate
    from scoring.activities.matcher import Matcher

_MOST_CODES = 4
# Shares of the best candidate's weight.
_RIVAL = 0.5
_WORTH_OFFERING = 0.1

_LOADING = Lock()


@dataclass(frozen=True)
class Guess:
    codes: list[str]
    sure: bool


def find_activities(text: str) -> list[str]:
    """Up to four KVED codes, likeliest first, no two in one division; none if the text names no activity."""
    return guess_activity(text).codes


def guess_activity(text: str) -> Guess:
    """The codes of `find_activities`, and whether the first one's section is beyond reasonable doubt."""
    with _LOADING:
        matcher = _matcher()
    ranked = sorted(matcher.candidates(text), key=lambda candidate: -candidate.weight)
    if not ranked:
        return Guess([], sure=False)
    best = ranked[0]
    close = [candidate for candidate in ranked if candidate.weight >= best.weight * _RIVAL]
    sure = any(candidate.firm for candidate in close) and all(
        section_of(candidate.code) == section_of(best.code) for candidate in close
    )
    worthy = [candidate for candidate in ranked if candidate.weight >= best.weight * _WORTH_OFFERING]
    return Guess(_offered(close if sure else worthy, close), sure)


def _offered(ranked: list["Candidate"], close: list["Candidate"]) -> list[str]:
    """The best of each section, since the section picks the model; then other close divisions."""
    by_section: dict[str, str] = {}
    for candidate in ranked:
        by_section.setdefault(section_of(candidate.code), candidate.code)
    by_division: dict[str, str] = {}
    for code in (*by_section.values(), *(candidate.code for candidate in close)):
        by_division.setdefault(code[:2], code)
    return list(by_division.values())[:_MOST_CODES]


@cache
def _matcher() -> "Matcher":
    # Imported here: the dictionaries are not worth loading for someone who types a code.
    from scoring.activities.matcher import Matcher

    return Matcher()
