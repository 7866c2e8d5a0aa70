"""Which of the listed subjects a text is about."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from pydantic import Field

from bot.words.cues import Phrase, cue, read_data
from bot.words.said import Said
from scoring.statement import Frozen

_NEAREST = 3
# Points: for a cue in `words`, for a small word beside a full one, and between the best subject and the next.
_FIRM, _SMALL_WORD, _MARGIN = 1.5, 0.25, 0.2
# A word that more subjects than this list is no hint at any of them.
_TELLING = 4
# So many other words may make it a text about something else.
_TOO_MANY = 2


class Subject(Frozen):
    """data/subjects.toml explains the fields."""

    name: str
    words: list[str] = Field(default_factory=list)
    hints: list[str] = Field(default_factory=list)
    weight: float = 0
    listed: bool = True
    yields: bool = False
    command: str | None = None
    view: str | None = None
    for_firms: bool = False
    opens: bool = False
    for_accountant: bool = False


class Topical(NamedTuple):
    """The subject, if one is plain, and the nearest to offer."""

    sure: Subject | None
    nearest: list[Subject]


@cache
def subjects() -> dict[str, Subject]:
    return {name: Subject(name=name, **fields) for name, fields in read_data("subjects").items()}


class _Match(NamedTuple):
    subject: Subject
    points: float
    # Whether the text's other words leave no doubt of it.
    is_plain: bool


def subject_of(said: Said) -> Topical:
    matches = filter(None, (_match(said, each) for each in subjects().values()))
    ranked = sorted(matches, key=lambda each: -each.points)
    is_ahead = len(ranked) == 1 or (ranked and ranked[0].points - ranked[1].points >= _MARGIN)
    sure = ranked[0].subject if is_ahead and ranked[0].is_plain and said.is_readable else None
    names = dict.fromkeys([*(each.subject.name for each in ranked), *_hinted_at(said)])
    return Topical(sure, [subjects()[name] for name in names if subjects()[name].listed][:_NEAREST])


def _match(said: Said, subject: Subject) -> _Match | None:
    firm = said.match_any(map(cue, subject.words))
    if not (found := firm | said.match_any(map(cue, subject.hints), affirmed=True)):
        return None
    points = sum(1 if at in said.content else _SMALL_WORD for at in found) + (_FIRM if firm else 0)
    beside = {each for at in found for each in said.clause(at) if not said.words[each].is_light}
    others = (said.content & beside).difference(found, *map(said.of, ("asking", "asking_first", "hello")))
    if firm and not subject.command:
        # «Яка ставка на матч Динамо?»
        is_plain = len(others & said.unknown) < _TOO_MANY or subject.weight > 1 or bool(said.of("business"))
    else:
        foreign = others & (said.unknown | said.of("investment") | said.of("working_capital"))
        is_plain = len(others - said.of("business")) < _TOO_MANY and bool(firm or not foreign)
    return _Match(subject, points + subject.weight, is_plain)


def _hinted_at(said: Said) -> list[str]:
    """The subjects that list any of its words, those with the rarest first."""
    votes: Counter[str] = Counter()
    plain = frozenset(said.figures).union(*map(said.of, ("back", "unsure", "not", "no", "yes", "asking")))
    for key in sorted({key for at in said.content - plain for key in said.words[at].keys}):
        if len(names := _subjects_by_word().get((key,), [])) <= _TELLING:
            votes.update(dict.fromkeys(names, _TELLING + 1 - len(names)))
    return [name for name, _ in votes.most_common()]


@cache
def _subjects_by_word() -> dict[Phrase, list[str]]:
    found: dict[Phrase, list[str]] = {}
    for subject in subjects().values():
        terms = (term for written in (*subject.words, *subject.hints) for term in cue(written))
        for phrase in frozenset[Phrase]().union(*terms):
            found.setdefault(phrase, []).append(subject.name)
    return found
