"""Which of the buttons on screen a text means."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from bot.i18n import LANGUAGES, translator
from bot.words.cues import Cue, cue, read_data
from bot.words.dictionary import dictionary
from bot.words.figures import DAY, Figure, Measure
from bot.words.said import Places, Said
from scoring.reg351 import clock

_LONGEST_LABEL, _MOST_OTHER_WORDS = 64, 5
_HAIR = Decimal("0.001")
# A label that begins with a word of the group -> the groups whose words press it.
_ROLES = {
    "yes": ("yes",),
    "no": ("no", "none"),
    "none": ("no", "none"),
    "go": ("go", "ok"),
    "skip": ("skip", "unsure"),
    "unsure": ("unsure", "skip"),
    "change": ("change",),
}
# Each language has its own name there, and not a translation.
_OWN_NAME = "chat.language.name"
_ORDINALS = ("first", "second")
_MARKS = {"‹": "back", "✏️": "change"}


class Span(NamedTuple):
    """The figures that a button stands for: above `low`, and up to `high`."""

    # "age" and "months" are both months, but only an age can be told by the year that it began.
    unit: Literal["days", "months", "age", "count", "money"]
    low: Decimal | int
    high: Decimal | int | None = None


# Just a year is neither.
OVER_A_YEAR, UNDER_A_YEAR = Span("age", 12), Span("age", 0, 12 - _HAIR)


class Choice(NamedTuple):
    label: str
    span: Span | None = None


class Fit(NamedTuple):
    # One button, or several to choose from, by their places among the choices.
    buttons: tuple[int, ...]
    # Whether the text says nothing else.
    is_plain: bool
    # Whether it has more than a part of the label.
    is_firm: bool = True


class _Label(NamedTuple):
    # As shown, and in the other language.
    wordings: tuple[Said, ...]
    cues: tuple[Cue, ...]


class _Claim(NamedTuple):
    button: int
    # All the words that it accounts for.
    words: Places
    # Those that are listed for it, give its span or make up its whole label, and not just a part of that.
    firm: Places


def buttons_meant(said: Said, choices: Sequence[Choice], *, takes_figures: bool) -> Fit | None:
    """With `takes_figures`, a figure is an answer, and never a word to pass over."""
    claims = [each for at, choice in enumerate(choices) if (each := _claim(said, at, choice)).words]
    # «Немає прострочок» is one button's phrase, though another has «прострочок».
    claims = [each for each in claims if not any(each.words < other.words for other in claims)]
    claims = [each for each in claims if each.words & said.content] or claims
    if not said.is_readable:
        return None
    if not claims:
        places = [
            at
            for at, name in enumerate(_ORDINALS[: len(choices)])
            if said.content and said.content == said.of(name)
        ]
        return Fit(tuple(places), True, False) if places and not takes_figures else None
    if plain := [each for each in claims if said.content <= each.words]:
        firm = [each for each in plain if each.firm]
        return Fit(tuple(each.button for each in firm or plain), True, bool(firm))
    claims = [each for each in claims if each.firm & said.content]
    others = said.content.difference(*(each.words for each in claims))
    # A "not" beside a figure does not make it the button that says "not".
    if any(each.firm & said.figures.keys() for each in claims):
        claims = [each for each in claims if not each.firm & said.of("not")] or claims
    has_figures = takes_figures or any(
        each.span or _label(each.label).wordings[0].figures for each in choices
    )
    if not claims or (has_figures and others & said.figures.keys()):
        return None
    claimed = frozenset[int]().union(*(each.words for each in claims))
    return (
        Fit(tuple(each.button for each in claims), False) if _may_pass_over(said, others, claimed) else None
    )


def _may_pass_over(said: Said, others: Places, claimed: Places) -> bool:
    """Whether the text still means its buttons, for all its other words."""
    if said.asks or len(others) > _MOST_OTHER_WORDS or others & said.of("doubting"):
        return False
    if claimed <= said.of("yes", "go", "ok"):
        # «Так» in the middle of a sentence is "so".
        is_late = min(others, default=len(said.words)) < min(claimed)
        return not (is_late or others & said.of("not", "no", "wrong"))
    # «Не показуй суми» is not «Показати суми», but «ні, не було» is «Ні».
    is_negative = claimed & said.of("no", "none", "not", "back").union(said.figures)
    return bool(is_negative) or not others & said.of("not")


def _claim(said: Said, button: int, choice: Choice) -> _Claim:
    label, words = _label(choice.label), frozenset[int]()
    firm = said.match_any(label.cues, affirmed=True)
    for wording in label.wordings:
        shared = said.shared_with(wording)
        # A button that says no is not meant by the same words without it, nor the other way round.
        if bool(wording.denied) != bool(shared & said.denied) or shared <= said.of("not"):
            continue
        if choice.span and choice.span.unit != "months":
            shared -= said.figures.keys()
        words |= shared
        firm |= shared if wording.shared_with(said) == wording.content else set()
    if span := choice.span:
        # «Два кредити» is no number of days.
        counting = {
            at
            for at, each in said.figures.items()
            if each.measure is Measure.COUNT and at + 1 in said.content
        }
        figures = said.figures.keys() - (set() if span.unit == "count" else counting)
        firm |= {at for at in figures if _lies_in(said.figures[at], span)}
    words |= firm
    # These mean something only beside another word: "змінити ставку", "це не те".
    return _Claim(button, words, firm - said.of("change"))


def _lies_in(figure: Figure, span: Span) -> bool:
    if (value := figure.value) is None:
        return False
    match span.unit, figure.measure:
        case "age", Measure.YEAR:
            today = clock.today()
            oldest = 12 * (today.year - value) + today.month - _HAIR
            values = [oldest, max(oldest - 11, _HAIR)]
        case "days", Measure.TIME:
            values = [round(value / DAY, 3)]
        case ("age" | "months", Measure.TIME) | ("money", Measure.MONEY) | ("days" | "count", Measure.COUNT):
            values = [value]
        case _:
            return False
    values = [each + figure.bound * _HAIR for each in values]
    return all(span.low < each and (span.high is None or each <= span.high) for each in values)


def _label(label: str) -> _Label:
    """Only our own texts are remembered: the rest may hold a firm's name."""
    return _known_label(label) if _bare(label) in _keys_by_text() else _read_label(label)


def _read_label(label: str) -> _Label:
    bare, listed = _bare(label), read_data("buttons")
    keys = _keys_by_text().get(bare) or [key for start, key in _beginnings() if bare.startswith(start)]
    texts = (
        translator(language).templates[key] for key in keys if key != _OWN_NAME for language in LANGUAGES
    )
    others = {_bare(text) for text in texts if "{" not in text} - {bare}
    wordings = tuple(dictionary().read(re.sub(r"\(.*?\)", "", each)) for each in (bare, *sorted(others)))
    groups = [name for mark, name in _MARKS.items() if label.startswith(mark)]
    groups += [name for role, names in _ROLES.items() if 0 in wordings[0].of(role) for name in names]
    written = [*(f"@{name}" for name in groups), *(each for key in keys for each in listed.get(key, ()))]
    return _Label(wordings, tuple(map(cue, written)))


_known_label = lru_cache(maxsize=1024)(_read_label)


def _bare(label: str) -> str:
    return re.sub(r"^[\W\ufe0f]+", "", label).casefold()


@cache
def _keys_by_text() -> dict[str, list[str]]:
    found = defaultdict(list)
    for language in LANGUAGES:
        for key, text in translator(language).templates.items():
            if len(text) <= _LONGEST_LABEL and "{" not in text:
                found[_bare(text)].append(key)
    return dict(found)


@cache
def _beginnings() -> list[tuple[str, str]]:
    """Of the listed labels that have a placeholder."""
    texts = ((translator(each).templates[key], key) for key in read_data("buttons") for each in LANGUAGES)
    return [(_bare(text).partition("{")[0], key) for text, key in texts if "{" in text]
