"""Amounts as people say them: in words, by the month, or in a unit other than the one asked for."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from scoring.statement.amounts import MAX_LENGTH, AmountError
from scoring.statement.forms import BALANCE_LINES, Form
from scoring.statement.size import SIZE_LIMITS

_NUMERALS = {
    word: Decimal(str(number))
    for number, words in {
        "0.25": "чверть четверть",
        "0.5": "пів пол половина half",
        "1.5": "півтора півтори полтора полторы",
        1: "один одна одну one",
        2: "два дві две two",
        3: "три three",
        4: "чотири четыре four",
        5: "пять five",
        6: "шість шесть six",
        7: "сім семь seven",
        8: "вісім восемь eight",
        9: "девять nine",
        10: "десять ten",
        11: "одинадцять одиннадцать eleven",
        12: "дванадцять двенадцать twelve",
        13: "тринадцять тринадцать thirteen",
        14: "чотирнадцять четырнадцать fourteen",
        15: "пятнадцять пятнадцать fifteen",
        16: "шістнадцять шестнадцать sixteen",
        17: "сімнадцять семнадцать seventeen",
        18: "вісімнадцять восемнадцать eighteen",
        19: "девятнадцять девятнадцать nineteen",
        20: "двадцять двадцать twenty",
        30: "тридцять тридцать thirty",
        40: "сорок forty",
        50: "пятдесят пятьдесят fifty",
        60: "шістдесят шестьдесят sixty",
        70: "сімдесят семьдесят seventy",
        80: "вісімдесят восемьдесят eighty",
        90: "девяносто ninety",
        100: "сто hundred",
        200: "двісті двести",
        300: "триста",
        400: "чотириста четыреста",
        500: "пятсот пятьсот",
        600: "шістсот шестьсот",
        700: "сімсот семьсот",
        800: "вісімсот восемьсот",
        900: "девятсот девятьсот",
    }.items()
    for word in words.split()
}
_NUMERAL = f"(?:{'|'.join(sorted(_NUMERALS, key=len, reverse=True))})"
# A pattern for "двісті п'ятдесят", once its apostrophes are gone.
NUMBER_IN_WORDS = rf"{_NUMERAL}(?: +{_NUMERAL})*"
_MANY = r"(?:м[іи]л+ь?[йиі]?он|мільярд|миллиард|лям)(?:ів|ов|и|а)|тисячі?|тысячи?"
_OTHER_MONEY = re.compile(r"[$€]|\b(дол+ар|бакс|євро|евро|usd|eur|dollar)")
_WORDING = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"(?<=[^\W\d])['’ʼ`](?=[^\W\d])": "",
        r"\b(десь|приблизно|близько|примерно|где-то|около|about|around|roughly|по|a(?= half))\b": " ",
        r"^\s*(мінус|минус|minus)\b": "-",
        r"^[\s-]*(.*?)\b(?:збит\w+|убыт\w+|(?:a )?loss(?: of)?)\b[\s:-]*": r"-\1",
        r"\b(прибут\w+|прибыл\w+|profit)\b:?": " ",
        # "Мільйонів п'ять" is about five million, and "мільйон двісті" one and a bit.
        rf"^(\s*-?\s*)({_MANY})\s+(.+?)(\s+(?:грн|грив\w+)\.?)?\s*$": r"\1\3 \2\4",
        r"^(\s*-?\s*)(?=(м[іи]л+ь?[йиі]?он|лям|мільярд|миллиард|тисяч[ау]|тысяч[ау])\b)": r"\g<1>1 ",
        r"(?<=\d) ?(кк|kk)\b": " млн",
        r"(?<=\d) ?т\b": " тис",
        r"\b(пів|пол)-?(?=м[іи]л|млн|ти[сc]|тыс|лям)": r"\1 ",
        r"(?<![^\W\d])(лям\w*|лимон\w*|м[іи]л+ь?[йиі]?он\w*)": " мільйон",
        r"\bмиллиард\w*": "мільярд",
        r"\bгривен\b": "грн",
        r"\bhalf an?\b": "half",
        r"^\s*an? (?=hundred|thousand|million|billion)": "",
        r"\b(з половиною|с половиной|and +half)": "половина",
        r"(?<=\d) +половина": ".5",
        r"(?<=[a-z])(-| and )(?=[a-z])": " ",
        r"^(\s*-?\s*)(?=million|billion|thousand)": r"\g<1>1 ",
    }.items()
]
_PER = r"(?:\b(?:на|за|в|у|a|per|every|each|кож\w+|кажд\w+)\s+|/\s*)"
# The months that an amount is said to cover.
_SPANS = {
    re.compile(rf"(?:{_PER}(?:{noun})|\b(?:{adverb}))\b\.?"): months
    for noun, adverb, months in (
        (r"день|добу|сутки|day", r"щодня|щоденно|ежедневно|daily", Fraction(12, 365)),
        (r"тижд\w+|тижня|недел\w|week", r"щотижня|еженедельно|weekly", Fraction(12, 52)),
        (r"міс(?:яц\w+)?|мес(?:яц)?|mo(?:nth)?", r"щомісяц\w|щомісячно|ежемесячно|monthly", Fraction(1)),
        (r"квартал\w?|quarter", r"щокварталу|щоквартально|ежеквартально|quarterly", Fraction(3)),
        (r"пів ?року|півріччя|полгода", r"щопівроку", Fraction(6)),
        (r"рік|року|год|year", r"щороку|щорічно|ежегодно|yearly|annually", Fraction(12)),
    )
}  # fmt: skip
# Our thresholds for a slip of the unit: times the legal limit, and times the firm's other amounts.
_BEYOND_THE_FORM, _BEYOND_THE_OTHERS, _IN_LINE_WITH_THE_OTHERS = 2, 100, 20
_LEAST_DOUBTED, _BEYOND_ANY_FIRM, _ENOUGH_OTHERS = 10_000, 10**9, 2


class Said(NamedTuple):
    # For `parse_amount`.
    text: str
    # None unless the amount was given by the day, the month and so on.
    months: Fraction | None

    @property
    def names_a_unit(self) -> bool:
        return bool(re.search(r"[^\W\d]|₴", self.text))


def hear(text: str) -> Said:
    """Turn number words into digits, and take off "a month". Raises AmountError."""
    if len(text) > MAX_LENGTH:
        raise AmountError("too_long")
    months: Fraction | None = None
    text = text.lower()
    if _OTHER_MONEY.search(text):
        raise AmountError("currency")
    if not re.search(r"[^\W\d]", text):
        return Said(text, None)
    if counted := re.search(r"\b(?:за|for|over) +(1[0-2]|[1-9]) *(?:міс|мес|month)\w*\.?", text):
        text, months = text.replace(counted[0], " "), Fraction(counted[1])
    for span, length in _SPANS.items():
        if months is None and span.search(text):
            text, months = span.sub(" ", text, count=1), length
    for pattern, plain in _WORDING:
        text = pattern.sub(plain, text)
    return Said(re.sub(rf"\b{NUMBER_IN_WORDS}\b", _in_digits, text).strip(), months)


def _in_digits(words: re.Match[str]) -> str:
    total, room = Decimal(0), Decimal(1000)
    for word in words[0].split():
        number = _NUMERALS[word]
        if word == "hundred" and 0 < total < 100:
            total *= 100
        elif number < room:
            total += number
        else:
            raise AmountError("unreadable")  # a range, such as "два три"
        room = Decimal(100 if number >= 100 else 10 if number >= 20 else 1 if number >= 1 else 0)
    return str(total)


def may_be_hryvnias(
    amount: Decimal, form: Form, line: int | None, others: Iterable[Decimal], *, others_are_sure: bool = False
) -> bool:
    """Whether a bare number, read as thousands, is far beyond the form or the firm's other amounts.

    Unless the others are sure, they excuse nothing: they may all be hryvnias too.
    """
    known = [abs(each) for each in others if each]
    size, largest = abs(amount), max(known, default=0)
    if size < _LEAST_DOUBTED or (others_are_sure and size <= _IN_LINE_WITH_THE_OTHERS * largest):
        return False
    limit = Decimal(_BEYOND_ANY_FIRM)
    if limits := SIZE_LIMITS.get(form):
        limit = _BEYOND_THE_FORM * (limits.assets if line in BALANCE_LINES else limits.revenue)
    # One decimal is how a statement prints thousands.
    from_a_statement = size.as_tuple().exponent == -1
    stands_out = len(known) >= _ENOUGH_OTHERS and size > _BEYOND_THE_OTHERS * largest
    return size > limit or (stands_out and not from_a_statement)
