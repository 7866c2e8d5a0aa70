"""The answer to an amount question, where it comes among other words."""

from collections.abc import Iterable
from decimal import Decimal

from bot.words.cues import cue, read_data
from bot.words.dictionary import dictionary
from bot.words.figures import DAY, Figure, Measure
from bot.words.said import Said

_PERIODS = {DAY: "на день", 7 * DAY: "на тиждень"}


def amount_in(said: Said, about: Iterable[str], names: Iterable[str]) -> str | None:
    """As it would be typed alone. `about` are entries of data/amounts.toml, and `names` what is being asked."""
    listed = read_data("amounts")
    cues = (cue(each) for entry in ("any", *about) for each in listed.get(entry, ()))
    allowed = said.match_any(cues).union(*(said.shared_with(dictionary().read(each)) for each in names))
    sums = [each for each in said.figures.values() if each.measure not in (Measure.TIME, Measure.YEAR)]
    periods = [each for each in said.figures.values() if each.measure is Measure.TIME]
    if said.asks or not said.is_whole:
        return None
    if not said.figures:
        nothing = said.of("none") | said.of("not")
        has_subject = said.of("none") or said.denied & allowed
        # Having no statement is not having nothing.
        return "0" if has_subject and not said.of("report") and said.content <= allowed | nothing else None
    if said.content - allowed - said.figures.keys() or len(sums) != 1 or len(periods) > 1:
        return None
    if sums[0].rough or sums[0].bound:
        return None
    written = f"-{sums[0].text}" if said.of("minus") else sums[0].text
    return " ".join([written, *map(_period, periods)])


def _period(time: Figure) -> str:
    return _PERIODS.get(time.value or Decimal(0)) or f"за {time.value or 0:.0f} міс"
