"""Which of the listed subjects a text is about."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from pydantic import Field

from bot.words.cues import Phrase, cue, read_data
from bot.words.said import Places, Said
from scoring.statement import Frozen

_NEAREST = 3
# Points: for a cue in `words`, and for a small word beside a full one.
_FIRM, _SMALL_WORD = 1.5, 0.25
# Between the best subject and the next.
_MARGIN, _WIDE_MARGIN = 0.2, 1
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
    # The words of its `words`, as against its hints.
    firm: Places
    # Whether the text's other words leave no doubt of it.
    is_plain: bool


def subject_of(said: Said) -> Topical:
    matches = filter(None, (_match(said, each) for each in subjects().values()))
    ranked = sorted(matches, key=lambda each: -each.points)
    is_sure = ranked and ranked[0].is_plain and all(_is_ahead(ranked[0], each, said) for each in ranked[1:])
    names = dict.fromkeys([*(each.subject.name for each in ranked), *_hinted_at(said)])
    nearest = [subjects()[name] for name in names if subjects()[name].listed][:_NEAREST]
    return Topical(ranked[0].subject if is_sure and said.is_readable else None, nearest)


def _is_ahead(best: _Match, other: _Match, said: Said) -> bool:
    """A subject that is named in words of its own is a closer rival than one that shares the best's."""
    has_own_words = (other.firm & said.content) - best.firm - said.of("business") and not other.subject.yields
    return best.points - other.points >= (_WIDE_MARGIN if has_own_words else _MARGIN)


def _match(said: Said, subject: Subject) -> _Match | None:
    firm = said.match_any(map(cue, subject.words))
    if not (found := firm | said.match_any(map(cue, subject.hints), affirmed=True)):
        return None
    points = sum(1 if at in said.content else _SMALL_WORD for at in found) + (_FIRM if firm else 0)
    rest = said.content - found - said.of("asking", "asking_first", "hello")
    beside = rest & {each for at in found for each in said.clause(at)}
    others = {at for at in beside if not said.words[at].is_light}
    if firm and not subject.command:
        # «Яка ставка на матч Динамо?»
        is_foreign = others & said.unknown and len(rest & said.unknown) >= _TOO_MANY
        is_plain = not is_foreign or subject.weight > 1 or bool(said.of("business"))
    else:
        foreign = others & (said.unknown | said.of("investment") | said.of("working_capital"))
        listed = {at for at in beside - said.of("business") if said.words[at].keys}
        is_outweighed = len(others - said.of("business")) >= _TOO_MANY or len(listed) >= len(found)
        is_plain = not is_outweighed and bool(firm or not foreign)
    return _Match(subject, points + subject.weight, firm, is_plain and not said.of("forgery"))


def _hinted_at(said: Said) -> list[str]:
    """The subjects that list any of its words, those with the rarest first."""
    votes: Counter[str] = Counter()
    plain = said.of("back", "unsure", "not", "no", "yes", "asking").union(said.figures)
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
