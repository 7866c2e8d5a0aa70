"""The figures in a sentence: sums of money, spans of time, rates, years and plain numbers."""

import re
from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from bot.words.levelling import levelled
from scoring.reg351 import clock
from scoring.statement import AmbiguousAmount, AmountError, parse_amount
from scoring.statement.spoken import NUMBER_IN_WORDS, hear


class Measure(StrEnum):
    MONEY = "money"
    TIME = "time"
    RATE = "rate"
    YEAR = "year"
    COUNT = "count"


class Figure(NamedTuple):
    measure: Measure
    # Thousand UAH, months or per cent. None for a foreign currency, and for what cannot be read.
    value: Decimal | None
    # As `hear` takes it.
    text: str
    # A range, whose value is its middle.
    rough: bool = False
    # 1 after "over", and -1 after "under".
    bound: int = 0
    # Of a time: whether it has a number, and whether it follows "for" («на») or "per" («за», «в»).
    counted: bool = False
    lead: str | None = None


DAY = Decimal(1) / 30
_MONTHS_IN = {
    r"рік|рок(?:и|ів|у|а|ах|ами)|роц?і|рки?|роч\w+|год(?:а|ов|ів|у|[іи]к\w*)?|лет|y(?:ea)?rs?": Decimal(12),
    r"квартал\w*|кв|quarters?": Decimal(3),
    r"м[іие]с(?:яц\w*)?|months?|mos?|mnths?": Decimal(1),
    r"тижд\w+|тижн\w+|н[еє]д[еєі]л\w+|weeks?": 7 * DAY,
    r"день|дн(?:і|ів|я|ей|и)?|доб[уиа]|сут(?:ки|ок)|days?": DAY,
}
_DIGITS = r"\d{1,3}(?:[ .,]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)?"
_HALF = "(?: (?:з половиною|с половиной|and a half))?"
_NUMBER = rf"(?:{_DIGITS}|(?<![^\W\d]){NUMBER_IN_WORDS}(?![^\W\d])){_HALF}"
_RANGE = rf"{_NUMBER}(?: ?[-–—] ?{_NUMBER})?"
_SCALE = r"(?:тис|млн|млрд)\b\.?"
_FOREIGN = r"[$€]|(?:дол+ар\w*|дол|бакс\w*|євро|евро|usd|eur\w*|dollars?)\b"
_UNIT = "|".join(_MONTHS_IN)
_BOUND = (
    r"(?:\b(?:(?P<over>понад|б[іо]льше?(?: ніж| за| чем)?|более|свыше|over|more than)"
    r"|(?P<under>менш[еа]?(?: ніж| за)?|меньше(?: чем)?|менее|до|under|less than|up to)) +)?"
)
_YEAR = (
    r"(?P<year>(?<![\d.,])(?:199|20[0-3])\d(?<!2000)(?![.,]?\d| \d{3}| ?(?:тис|млн|грн|₴|%))"
    r"|\b2[2-9](?=(?:-?\w\w?)? (?:рік|год)\b)"
    r"|\b(?P<ago>(?:поза)?(?:минул|прошл|попередн|предыдущ)\w+|last|previous|ц[еьі]\w+|эт\w+|поточн\w+"
    r"|текущ\w+|this|current)(?= (?:рік|року|роц|год|year))|\bторік\b)"
    r"(?:-?(?:й|го|ого|му)\b)?(?: ?(?:рік|року|році|год[ау]?|year|р|г)\b)?"
)
_RATE = rf"(?P<rate>{_RANGE}) ?(?:%|відсот\w+|процент\w*|per ?cent)(?: (?:річних|годовых))?"
_TIME = (
    rf"(?:(?P<lead>\b(?:на|за|в|у|per|an?|for|each|every|кож\w+|кажд\w+)\b|/) *(?:an? )?)?"
    rf"(?:(?!(?:19|20)\d\d|2[2-9] (?:рік|год)\b)(?<!\d)(?P<many>{_RANGE})(?:-?(?:х|ти|ох))?[ -]?)?"
    rf"(?<![^\W\d])(?P<unit>{_UNIT}|(?<=\d)[рг]|(?<=\d )р)\b"
    rf"(?:,? (?:[іиa]n?d? |та )?(?P<and_months>\d\d?) м[іе]с\w*)?"
)
_MONEY = (
    rf"(?P<money>(?:[$€₴] ?)?(?:{_RANGE} ?{_SCALE}(?: {_NUMBER} ?тис\b)?"
    rf"(?P<odd>(?<=тис) {_NUMBER}(?= грн|$|,))?"
    rf"|\b{_SCALE}(?: {_RANGE}(?! ?(?:{_UNIT}|%)))?"
    rf"|{_RANGE}(?= ?(?:грн|₴|{_FOREIGN}))|(?<=[$€₴]){_RANGE})(?: ?(?:грн\b|₴|{_FOREIGN}))?)"
)
_COUNT = rf"(?<!\w)(?P<count>{_RANGE})(?:-?(?:тя|га|ша|я|а|й|ій|ей|ро|ero)\b)?(?![^\W\d])"
# Trying again from every digit of a long number would take quadratic time.
_FIGURE = re.compile(rf"(?!(?<=\d)\d){_BOUND}(?:{_YEAR}|{_RATE}|{_TIME}|{_MONEY}|{_COUNT})")


def split_figures(text: str) -> Iterator[str | Figure]:
    """The figures, and the text between them."""
    text, position = levelled(text), 0
    for match in _FIGURE.finditer(text):
        if figure := _figure(match):
            yield text[position : match.start()]
            yield figure._replace(bound=1 if match["over"] else -1 if match["under"] else 0)
            position = match.end()
    yield text[position:]


def _figure(match: re.Match[str]) -> Figure | None:
    if written := match["year"]:
        return Figure(Measure.YEAR, Decimal(_year(written)), written)
    if written := match["rate"]:
        return _ranged(Measure.RATE, written)._replace(text=f"{written}%")
    if match["unit"]:
        return _time(match)
    if written := match["money"]:
        # «27 тисяч 500» ends in hryvnias.
        return _money(f"{written} грн" if match["odd"] and not written.endswith("грн") else written)
    # Alone, these are likelier a garage and a pronoun.
    return None if match["count"] in ("сто", "one", "пол") else _ranged(Measure.COUNT, match["count"])


def _year(written: str) -> int:
    if written.isdecimal():
        return int(written) if len(written) > 2 else 2000 + int(written)
    ago = 2 if written.startswith("поза") else 0 if re.match("ц|эт|пото|тек|this|cur", written) else 1
    return clock.today().year - ago


def _time(match: re.Match[str]) -> Figure | None:
    months = next((size for unit, size in _MONTHS_IN.items() if re.fullmatch(unit, match["unit"])), 12)
    if months == DAY and not (match["many"] or match["lead"] or match["over"]):
        return None  # «добрий день»
    count = _ranged(Measure.TIME, match["many"] or "1")
    return count._replace(
        value=count.value and count.value * months + int(match["and_months"] or 0),
        text=match[0],
        counted=bool(match["many"]),
        lead=match["lead"] and ("for" if match["lead"] in ("на", "for") else "per"),
    )


def _money(written: str) -> Figure:
    if re.search(_FOREIGN, written):
        return Figure(Measure.MONEY, None, written)
    written = f"{written[1:]} грн" if re.fullmatch(r"₴[\d ,.]+", written) else written.lstrip("₴ ")
    # «Тисяч двісті» is about two hundred thousand, but «мільйон двісті» one million and a bit.
    if scale_first := re.fullmatch(rf"({_SCALE})(?: (?!грн)(.+?))?( грн)?", written):
        scale, number = scale_first[1], scale_first[2]
        if scale == "тис" and not number:
            return Figure(Measure.MONEY, None, written)  # its number was not read
        and_a_bit = number and scale != "тис" and (_value(number) or 0) >= 100
        written = f"1 {scale} {number} тис" if and_a_bit else f"{number or 1} {scale}"
    return _ranged(Measure.MONEY, written)


def _ranged(measure: Measure, written: str) -> Figure:
    ends = [_value(end) for end in re.split(r"(?<=[\dа-я]) ?[-–—] ?", written)]
    if len(ends) == 1:
        return Figure(measure, ends[0], written)
    low, high = ends[0], ends[-1]
    # The unit of a range of money stands at one end only.
    middle = None if measure is Measure.MONEY or low is None or high is None else (low + high) / 2
    return Figure(measure, middle, written, rough=True)


def _value(written: str) -> Decimal | None:
    try:
        return parse_amount(hear(written).text)
    except AmbiguousAmount as doubt:
        # Nobody gives hryvnias to three decimals, but "1,250 млн" may be either.
        return None if re.search("тис|млн|млрд", written) else doubt.readings[0]
    except AmountError:
        return None
