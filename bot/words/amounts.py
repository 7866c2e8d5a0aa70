"""The answer to an amount question, where it comes among other words."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from bot.words.cues import cue, read_data
from bot.words.dictionary import dictionary
from bot.words.figures import DAY, Figure, Measure
from bot.words.opening import Role
from bot.words.said import Said, Word
from scoring.activities.spelling import is_latin

_SURELY_MONEY, _MOST_OTHER_WORDS = 1000, 3
_PERIODS = {DAY: "на день", 7 * DAY: "на тиждень"}


def amount_in(said: Said, about: Iterable[str], names: Sequence[str]) -> str | None:
    """As it would be typed alone. `about` are entries of data/amounts.toml, and `names` those of a line."""
    listed = read_data("amounts")
    cues = (cue(each) for entry in ("any", *about) for each in listed.get(entry, ()))
    allowed = said.match_any(cues).union(*(said.shared_with(dictionary().read(each)) for each in names))
    sums = [each for each in said.figures.values() if each.measure is not Measure.TIME]
    periods = [each for each in said.figures.values() if each.measure is Measure.TIME]
    # A slip or an unlisted verb cannot name another sum, but «хочу 500 тисяч» does.
    allowed |= {at for at in said.content if _says_nothing(said.words[at])}
    if said.asks or not said.is_readable or said.of("want") - allowed or said.of("but"):
        return None
    if not said.figures:
        nothing = said.of("none") | said.of("not")
        has_subject = said.of("none") or said.denied & allowed
        # Having no statement is not having nothing.
        return "0" if has_subject and not said.of("report") and said.content <= allowed | nothing else None
    if (
        len(sums) != 1
        or len(periods) > 1
        or sums[0].rough
        or sums[0].bound
        or sums[0].measure is Measure.YEAR
    ):
        return None
    others = said.content - allowed - said.figures.keys()
    is_money = sums[0].measure is Measure.MONEY or (sums[0].value or 0) >= _SURELY_MONEY
    # A statement has too many lines to list the words of each. Elsewhere, the other sums' words are known.
    is_about_this = not names and is_money and not any(others & said.of(role) for role in Role)
    if others and not (is_about_this and len(others) <= _MOST_OTHER_WORDS and not said.denied):
        return None
    written = f"-{sums[0].text}" if said.of("minus") else sums[0].text
    return " ".join([written, *map(_period, periods)])


def _says_nothing(word: Word) -> bool:
    return not word.keys and (word.is_light or not (word.in_dictionary or is_latin(word.text)))


def _period(time: Figure) -> str:
    return _PERIODS.get(time.value or Decimal(0)) or f"за {time.value or 0:.0f} міс"
