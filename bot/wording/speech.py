"""Numbers rounded as people speak."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

from bot.i18n import Translator

_MONEY_UNITS = ((10**9, "billion"), (10**6, "million"), (10**3, "thousand"), (1, "one"))
_DAYS_IN_MONTH, _DAYS_IN_YEAR = 365 / 12, 365
_MOST_YEARS = 100


def _two_digits(value: Decimal | float) -> Decimal:
    return Context(prec=2, rounding=ROUND_HALF_UP).create_decimal(str(value))


def exact_money(thousands: Decimal, t: Translator) -> str:
    """In the unit that a person would use, with no digit lost."""
    hryvnias = thousands * 1000
    # Three decimals would read as a group of thousands.
    fitting = (each for each in _MONEY_UNITS if abs(hryvnias) >= each[0] and not hryvnias * 100 % each[0])
    size, unit = next(fitting, _MONEY_UNITS[-1])
    return t(f"speech.money.{unit}", amount=t.number(hryvnias / size, 2))


def in_hryvnias(thousands: Decimal, t: Translator) -> str:
    """Written out in full, or in millions where that loses no digit."""
    if abs(thousands) >= 1000 and not thousands % 10:
        return exact_money(thousands, t)
    return t("speech.money.one", amount=t.number(thousands * 1000, 2))


def monthly_sum(thousands: Decimal, t: Translator) -> str:
    """To the hryvnia, or from a million to three digits."""
    return in_hryvnias(round(thousands, 3) if abs(thousands) < 1000 else Context(prec=3).plus(thousands), t)


def money(thousands: Decimal, t: Translator) -> str:
    return exact_money(_two_digits(thousands), t)


def money_at_least(thousands: Decimal, t: Translator) -> str:
    return exact_money(Context(prec=2, rounding=ROUND_CEILING).plus(thousands), t)


def round_sum_up(thousands: Decimal, t: Translator) -> str:
    return in_hryvnias(Context(prec=3, rounding=ROUND_CEILING).plus(thousands), t)


def term_text(months: int, t: Translator) -> str:
    if months > 12 and not months % 12:
        return t.plural("speech.years", months // 12)
    return t.plural("result.period.months", months)


def rate_text(rate: Decimal, t: Translator) -> str:
    return f"{t.number(rate, 6)}%"


def span(days: float, t: Translator) -> str:
    if days < 0.75:
        return t("speech.under_a_day")
    if days < 13.5:
        return t.plural("speech.days", round(days))
    if days < 56:
        return t.plural("speech.weeks", round(days / 7))
    if (months := round(days / _DAYS_IN_MONTH)) < 24:
        return t.plural("result.period.months", months)
    if (years := round(days / _DAYS_IN_YEAR)) <= _MOST_YEARS:
        return t.plural("speech.years", years)
    return t("speech.over", amount=t.plural("speech.years", _MOST_YEARS))


def share(percent: float, t: Translator) -> str:
    return t("speech.under", amount="1%") if percent < 1 else f"{t.number(percent, 0)}%"


def share_at_least(percent: Decimal, t: Translator) -> str:
    """Rounded up, for a target: less would not do."""
    step = Decimal(1) if percent > 5 else Decimal("0.1")
    return f"{t.number(percent.quantize(step, ROUND_CEILING))}%"


def in_a_hundred(hryvnias: float, t: Translator) -> str:
    """A part of a hundred hryvnias."""
    if hryvnias < 0.95:
        kopecks = 10 * round(10 * hryvnias)
        said = t("speech.kopecks", amount=kopecks or 10)
        return said if kopecks else t("speech.under", amount=said)
    return t("speech.money.one", amount=t.number(_two_digits(hryvnias), 0))


def times(ratio: float, t: Translator) -> str:
    count = int(_two_digits(round(ratio)))
    return t.plural("speech.times", count, number=t.number(count))
