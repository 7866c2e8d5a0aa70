"""Which of the listed subjects a text is about."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from pydantic import Field

from bot.words.cues import Phrase, cue, read_data
from bot.words.said import Places, Said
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


def subject_of(said: Said) -> Topical:
    scored = [(*_score(said, subject), subject) for subject in subjects().values()]
    ranked = sorted((each for each in scored if each[0]), key=lambda each: -each[0])
    is_sure = ranked and ranked[0][1] and (len(ranked) == 1 or ranked[0][0] - ranked[1][0] >= _MARGIN)
    names = dict.fromkeys([*(each[2].name for each in ranked), *_hinted_at(said)])
    return Topical(
        ranked[0][2] if is_sure else None,
        [subjects()[name] for name in names if subjects()[name].listed][:_NEAREST],
    )


def _score(said: Said, subject: Subject) -> tuple[float, bool]:
    """Its points, and whether they may be trusted."""

    def points(places: Places) -> float:
        return sum(1 if at in said.content else _SMALL_WORD for at in places)

    firm, hinted = (said.match_any(map(cue, written)) for written in (subject.words, subject.hints))
    hinted -= said.denied
    if not (firm or hinted):
        return 0, False
    score = points(firm | hinted) + (_FIRM if firm else 0) + subject.weight
    others = said.content - firm - hinted - said.of("asking") - said.of("asking_first") - said.of("hello")
    near = others & {
        each for at in firm | hinted for each in said.clause(at) if not said.words[each].is_light
    }
    things = said.of("investment") | said.of("working_capital")
    if firm and not subject.command:
        # «Яка ставка на матч Динамо?»
        is_plain = len(near & said.unknown) < _TOO_MANY or subject.weight > 1 or bool(said.of("business"))
    else:
        is_plain = len(near - said.of("business")) < _TOO_MANY and (
            bool(firm) or not near & (said.unknown | things)
        )
    return score, said.is_readable and is_plain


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
