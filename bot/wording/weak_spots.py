"""Each weak ratio as a sentence about the business, beside what similar firms have."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import speech
from bot.wording.text import sentence
from scoring.reg351 import Assessment, Indicator
from scoring.report import Report
from scoring.statement import Form, Statement
from scoring.statement.forms import INCOME_LINES
from scoring.statement.sums import add_up, signed_lines

_SHOWN = 3
# Points that are too few to worry about.
_SLIGHT = Decimal("0.05")
# Within this share of the usual value, the two would be rounded to the same words.
_ALIKE = 0.15
_CASH, _REVENUE, _COST_OF_SALES = 1165, 2000, 2050


class Family(NamedTuple):
    """Ratios that are told alike. Its sentences are in the catalogue under `weak.KEY`."""

    key: str
    # From the ratio's value on the scale of its edges, taken by magnitude.
    measure: Callable[[float, Translator], str]
    more_is_better: bool


def _days(value: float, t: Translator) -> str:
    return speech.span(value / 100, t)


def _part_of_a_year(percent: float, t: Translator) -> str:
    return speech.span(3.65 * percent, t)


_REPAY = Family("repay", lambda percent, t: speech.span(36500 / percent, t), True)
_COVER = Family("cover", lambda percent, t: speech.share(10000 / percent, t), True)
_YIELD = Family("yield", speech.in_a_hundred, True)
_MARGIN = Family("margin", speech.in_a_hundred, True)
_LIQUIDITY = Family("liquidity", speech.in_a_hundred, True)
# A ratio's meaning -> its family, and the kind of profit in its numerator.
_TOLD: dict[str, tuple[Family, str | None]] = {
    "net debt / revenue": (Family("debt_load", _part_of_a_year, False), None),
    "debt / assets": (Family("debt_share", speech.share, False), None),
    "gross profit / net debt": (_REPAY, "gross"),
    "pre-tax result / net debt": (_REPAY, "pre_tax"),
    "EBITDA / net debt": (_REPAY, "before_wear"),
    "gross profit / finance costs": (_COVER, "gross"),
    "gross result / other expenses": (_COVER, "gross"),
    "gross result / net other expenses": (_COVER, "gross"),
    "operating result / net other expenses": (_COVER, "operating"),
    "pre-tax return on assets": (_YIELD, "pre_tax"),
    "operating return on assets": (_YIELD, "operating"),
    "pre-tax margin": (_MARGIN, "pre_tax"),
    "operating margin": (_MARGIN, "operating"),
    "pre-tax margin before depreciation": (_MARGIN, "before_wear"),
    "equity share": (Family("equity", speech.share, True), None),
    "current liquidity": (_LIQUIDITY, None),
    "liquidity": (_LIQUIDITY, None),
    "payables, days": (Family("payables", _days, False), None),
    "receivables, days": (Family("receivables", _days, False), None),
    "current assets, days": (Family("turnover", _days, False), None),
    "inventory, days": (Family("stock", _days, False), None),
    "non-operating assets share": (Family("side_assets", speech.share, False), None),
    "operating working capital / assets": (Family("working_share", speech.share, False), None),
    "operating working capital / revenue": (Family("working_span", _part_of_a_year, False), None),
}


def _family(indicator: Indicator) -> Family | None:
    """None for a ratio of a repealed or an added edition that has no sentences."""
    told = _TOLD.get(indicator.ratio.meaning)
    return told[0] if told and len(indicator.ratio.parts) == 1 else None


def topic_name(indicator: Indicator, t: Translator) -> str:
    """What the ratio is about, in a few everyday words."""
    family = _family(indicator)
    return t(f"weak.{family.key}.name") if family else say.indicator_name(indicator, t)


def change_in_words(old: Indicator, new: Indicator, t: Translator) -> dict[str, str]:
    """The ratio's everyday `name`, with what it measures, and its value `before` and `after`."""
    family, name = _family(new), topic_name(new, t)
    if family:
        kind = _TOLD[new.ratio.meaning][1]
        name += f" ({t(f'weak.{family.key}.measured', profit=kind and t(f'weak.profit.{kind}'))})"
    before, after = (_value_in_words(each, t) for each in (old, new))
    # Rounding can hide a change that crossed a band's edge.
    is_hidden = before == after and old.points != new.points
    return {"name": name, "before": before, "after": t("weak.measured.alike") if is_hidden else after}


def _value_in_words(indicator: Indicator, t: Translator) -> str:
    family, value = _family(indicator), indicator.value
    if not family or value is None or indicator.denominator < 0:
        return say.indicator_value(indicator, t)
    if value > 0:
        return family.measure(value, t)
    if (key := f"weak.{family.key}.measured.none") in t:
        return t(key)
    return t("weak.measured.negative", value=family.measure(-value, t)) if value else "0"


def _is_quirk(indicator: Indicator) -> bool:
    """Whether the model wants the ratio moved the way that nobody would call an improvement."""
    family, better = _family(indicator), indicator.better_band()
    if (
        not family
        or better is None
        or indicator.band is None
        or indicator.value is None
        or indicator.value < 0
    ):
        return False
    return (better > indicator.band) != family.more_is_better


def weakest(report: Report) -> list[Indicator]:
    """Those that take away from Z, the costliest first. One that merely could add more is left to advice."""
    return [each for each in report.assessment.indicators if each.points < 0]


def weak_sentences(report: Report, t: Translator, *, amounts: bool, peers: bool = True) -> list[str]:
    """Up to three. Ratios that fail for want of the same figure share one."""
    if not peers:
        report = report.model_copy(update={"advice": None})
    groups: dict[str, list[Indicator]] = {}
    for each in weakest(report):
        groups.setdefault(_cause(each, report, t) or each.id, []).append(each)
    sentences: list[str] = []
    made: set[str | None] = set()
    for group in list(groups.values())[:_SHOWN]:
        text, excuse = weak_sentence(group, report, t, amounts=amounts), _excuse(group[0], report)
        sentences.append(f"{text} {t(excuse)}" if excuse and excuse not in made else text)
        made.add(excuse)
    return sentences


def strongest_sentence(report: Report, t: Translator, *, amounts: bool) -> str | None:
    """Of the ratio that adds most to Z. The model rewards some losses and delays, which are no strength."""
    statement = report.statement

    def merit(each: Indicator) -> tuple[bool, Decimal]:
        return bool(each.value) and _is_no_worse(each, report) is not False, each.points

    for each in sorted(report.assessment.indicators, key=merit, reverse=True):
        family, value = _family(each), each.value
        if value is None or each.denominator < 0 or each.ratio.is_off_form(statement.form):
            continue
        if not family:
            return t("weak.strongest", name=topic_name(each, t), fact=f"{say.indicator_value(each, t)}.")
        if value > 0 or not (family.more_is_better or family.key.startswith("working")):
            fact = _fact(each, family, value, statement, t, amounts)
            return t("weak.strongest", name=topic_name(each, t).lower(), fact=fact)
    return None


def weak_sentence(group: list[Indicator], report: Report, t: Translator, *, amounts: bool) -> str:
    """Of one ratio, or of several with one cause."""
    indicator = group[0]
    if cause := _cause(indicator, report, t):
        return t(cause, names=", ".join(dict.fromkeys(f"«{topic_name(each, t)}»" for each in group)))
    if indicator.ratio.is_off_form(report.statement.form):
        return f"{topic_name(indicator, t)}. {t('result.off_form')}"
    family, value, usual = _family(indicator), indicator.value, _usual(indicator, report)
    if not family or value is None:
        fact = t("weak.other", name=say.indicator_name(indicator, t), value=say.indicator_value(indicator, t))
        return (
            fact
            if usual is None
            else f"{fact} {t('weak.other.peers', value=say.on_scale(indicator, usual, t, 0))}"
        )
    # The loss has just been named, and the same one before tax would read as a second.
    named = value < 0 and _TOLD[indicator.ratio.meaning][1] == "pre_tax" and report.loss
    parts = [_fact(indicator, family, value, report.statement, t, amounts, numerator=not named)]
    if usual is not None and not _excuse(indicator, report):
        parts.append(_peers(family, usual, t))
    return " ".join(parts)


def _usual(indicator: Indicator, report: Report) -> float | None:
    peers = report.advice.peers if report.advice else None
    return peers.medians.get(indicator.id) if peers else None


def _is_no_worse(indicator: Indicator, report: Report) -> bool | None:
    """Than similar firms, by common sense. None where there is nothing to compare."""
    family, value, usual = _family(indicator), indicator.value, _usual(indicator, report)
    if not family or value is None or usual is None:
        return None
    return value >= usual if family.more_is_better else value <= usual


def _excuse(indicator: Indicator, report: Report) -> str | None:
    """The key of a remark on why the ratio is no fault, though it takes away from Z."""
    family, value, usual = _family(indicator), indicator.value, _usual(indicator, report)
    if not family or value is None or indicator.denominator < 0:
        return None
    if _is_quirk(indicator):
        return "weak.quirk"
    if -indicator.points < _SLIGHT:
        return "weak.slight"
    if value > 0 and _is_no_worse(indicator, report):
        return "weak.like_the_rest"
    alike = usual is not None and min(value, usual) > 0 and abs(value / usual - 1) < _ALIKE
    return "weak.near_the_rest" if alike else None


def uncounted_sentences(assessment: Assessment, t: Translator) -> list[str]:
    rows = []
    for each in assessment.indicators:
        if each.band is None:
            key = f"weak.{family.key}.uncounted" if (family := _family(each)) else ""
            reason = say.denominator_reason(each, t)
            rows.append(
                t(key if key in t else "result.not_counted.row", name=topic_name(each, t), reason=reason)
            )
    return list(dict.fromkeys(rows))


def general_step(report: Report, t: Translator) -> str:
    """For a firm that no move within its limits would help."""
    for each in weakest(report):
        if cause := _cause(each, report, t):
            return t(f"{cause}.step")
        if (family := _family(each)) and not _excuse(each, report):
            key = f"weak.{family.key}.step"
            return t(f"{key}.negative" if (each.value or 0) < 0 and f"{key}.negative" in t else key)
    return t("weak.other.step")


def _cause(indicator: Indicator, report: Report, t: Translator) -> str | None:
    """The key of the sentence for a denominator of zero or less."""
    if indicator.denominator > 0:
        return None
    line = signed_lines(indicator.ratio.parts[0].den)[0][1]
    # With no sales, having no cost of sales is nothing to ask an accountant about.
    idle = line == _COST_OF_SALES and report.assessment.warns_of("no_revenue")
    key = f"weak.without.{_REVENUE if idle else line}"
    if key not in t or len(indicator.ratio.parts) > 1:
        return None
    return "weak.without.sign" if indicator.denominator else key


def _fact(
    indicator: Indicator,
    family: Family,
    value: float,
    statement: Statement,
    t: Translator,
    amounts: bool,
    *,
    numerator: bool = True,
) -> str:
    part, micro = indicator.ratio.parts_for(statement.form)[0], statement.form is Form.MICRO
    case = "positive" if value > 0 else "negative" if value else "zero"
    if family is _COVER and 0 < value < 100:
        case = "short"
    elif family in (_YIELD, _MARGIN) and value <= -200:
        case = "huge"
    if (key := f"weak.{family.key}.{case}") not in t:
        return t("weak.without.sign", names=f"«{topic_name(indicator, t)}»")
    kind = _TOLD[indicator.ratio.meaning][1]
    # The micro form does not tell operating costs from the rest.
    kind = "gross" if micro and kind == "operating" else kind
    costs = "micro" if micro else "interest" if statement.form is Form.FULL else "small"
    measure = speech.times(-value / 100, t) if case == "huge" else value and family.measure(abs(value), t)
    num, den = (_aside(formula, statement, t) if amounts else "" for formula in (part.num, part.den))
    profit = kind and t(f"weak.{'loss' if value < 0 else 'profit'}.{kind}")
    return sentence(
        t(
            key,
            profit=profit,
            costs=t(f"weak.costs.{costs}"),
            measure=measure,
            num=num if numerator else "",
            den=den,
        )
    )


def _aside(formula: str, statement: Statement, t: Translator) -> str:
    """The sum's amount in brackets, to follow its name."""
    figures, terms = statement.on_annual_basis(), signed_lines(formula)
    total = Decimal(add_up(formula, figures))
    amount = total / statement.annual_scale
    key = "flow" if terms[0][1] in INCOME_LINES else "balance"
    # Net debt is less than the loans that the owner knows of.
    if terms[-1] == (-1, _CASH) and 0 < total < 20 * figures.get(_CASH, Decimal(0)):
        key = "net_debt"
    return " " + t(f"weak.amount.{key}", amount=speech.money(abs(amount), t))


def _peers(family: Family, usual: float, t: Translator) -> str:
    # Under a day is next to nothing, and so is a profit that would take twenty years.
    if usual <= (
        100 if family is _COVER else 5 if family is _REPAY else 75 if family.measure is _days else 0
    ):
        return t(f"weak.{family.key}.peers.none")
    return t(f"weak.{family.key}.peers", measure=family.measure(usual, t))
