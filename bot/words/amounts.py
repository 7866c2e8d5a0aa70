"""The answer to an amount question, where it comes among other words."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from bot.words.cues import cue, read_data
from bot.words.dictionary import dictionary
from bot.words.figures import DAY, Figure, Measure
from bot.words.said import Places, Said, Word
from bot.words.sums import Role
from scoring.activities.spelling import is_latin

_SURELY_MONEY, _MOST_OTHER_WORDS = 1000, 3
_PERIODS = {DAY: "на день", 7 * DAY: "на тиждень"}


def amount_in(
    said: Said, about: Iterable[str], names: Sequence[str], *, corrects: bool = False
) -> str | None:
    """As it would be typed alone. `about` are entries of data/amounts.toml, and `names` those of a line.

    «Ні, 560» may be about the answer before, unless it is known which one it `corrects`.
    """
    listed = read_data("amounts")
    cues = (cue(each) for entry in ("any", *about) for each in listed.get(entry, ()))
    allowed = said.match_any(cues).union(*(said.shared_with(dictionary().read(each)) for each in names))
    # A slip or an unlisted verb cannot name another sum, but «хочу 500 тисяч» does.
    allowed |= {at for at in said.content if _says_nothing(said.words[at])}
    correcting = said.of("correcting")
    if corrects and said.figures:
        allowed, correcting = allowed | correcting, frozenset()
    # «А якщо 400?» tries a sum out.
    asks = said.asks and not (said.figures and 0 in said.of("what_if") and not said.of("asking"))
    if asks or not said.is_readable or said.of("want") - allowed or said.of("but"):
        return None
    if not said.figures:
        return "0" if _is_nothing(said, allowed) else None
    sums = [each for each in said.figures.values() if each.measure is not Measure.TIME]
    periods = [_period(each) for each in said.figures.values() if each.measure is Measure.TIME]
    match sums:
        case [Figure(rough=False, bound=0, value=Decimal()) as only] if (
            only.measure is not Measure.YEAR and len(periods) < 2
        ):
            others = said.content - allowed - said.figures.keys()
            # A statement has too many lines to list the words of each. Elsewhere the other sums' are known.
            if correcting or (others and (names or not _is_about_no_other(said, only, others))):
                return None
            return " ".join([f"-{only.text}" if said.of("minus") else only.text, *periods])
    return None


def _is_nothing(said: Said, allowed: Places) -> bool:
    """Having no statement is not having nothing."""
    has_subject = said.of("none") or said.denied & allowed
    return (
        bool(has_subject)
        and not said.of("report")
        and said.content <= allowed | said.of("none") | said.of("not")
    )


def _is_about_no_other(said: Said, figure: Figure, others: Places) -> bool:
    is_money = figure.measure is Measure.MONEY or (figure.value or 0) >= _SURELY_MONEY
    names_another = said.denied or others & said.of(*Role)
    return is_money and len(others) <= _MOST_OTHER_WORDS and not names_another


def _says_nothing(word: Word) -> bool:
    return not word.keys and (word.is_light or not (word.in_dictionary or is_latin(word.text)))


def _period(time: Figure) -> str:
    return _PERIODS.get(time.value or Decimal(0)) or f"за {time.value or 0:.0f} міс"
