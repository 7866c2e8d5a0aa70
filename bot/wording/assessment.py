"""An assessment in plain words."""

import re
from collections.abc import Callable
from decimal import Decimal

from bot.i18n import Translator
from bot.wording.section import Section
from bot.wording.speech import rate_text
from scoring.activities.numbers import keeps_its_meaning
from scoring.reg351 import Assessment, Caution, Indicator, clock, is_repealed, load_editions
from scoring.reg351.cautions import LEADING
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.small_loans import INDIVIDUAL_RULES
from scoring.statement import Form, Statement, section_of
from scoring.statement.forms import INCOME_LINES
from scoring.statement.kved import NACE_FROM
from scoring.statement.sums import signed_lines


def class_title(borrower_class: int, t: Translator) -> str:
    return t("result.class", number=borrower_class)


def class_meaning(borrower_class: int, t: Translator) -> str:
    return t(f"result.meaning.{borrower_class}")


def pd_range(pd: tuple[Decimal, Decimal], t: Translator) -> str:
    low, high = (t.number(100 * bound, 2) for bound in pd)
    return f"{low}%" if low == high else f"{low}–{high}%"


def period(months: int, year: int | None, t: Translator) -> str:
    span = t("result.period.year") if months == 12 else t.plural("result.period.months", months)
    if year is None:
        return span
    return (
        t("result.period.of_year", year=year)
        if months == 12
        else t("result.period.in_year", span=span, year=year)
    )


def form_name(form: Form, t: Translator) -> str:
    return t(f"result.form.{form}")


def activity(kved: str, section: str, t: Translator, *, nace: bool | None = None) -> str:
    """`nace` is whether the code may be of NACE 2.1-UA; by default, as any that is given today."""
    name = t(f"section.{section}")
    if kved == section:
        return name
    if (clock.today() >= NACE_FROM if nace is None else nace) and not keeps_its_meaning(kved):
        return t("forms.activity", name=name, code=kved)
    # A code that NACE 2.1-UA moved belongs to another section than its division's name suggests.
    return t(
        "result.activity", name=activity_name(kved, t) if section_of(kved[:2]) == section else name, kved=kved
    )


def activity_name(kved: str, t: Translator) -> str:
    """The division's everyday name."""
    return t(f"activity.{kved[:2]}")


def letter_note(letter: str, t: Translator) -> str:
    """For a typed section letter that means another section in NACE 2.1-UA."""
    return t("result.letter_note", letter=letter, name=t(f"section.{letter}"))


def statement_summary(statement: Statement, t: Translator) -> str:
    """Form, activity and period on one line; no amounts and no name."""
    form = t("result.form.sole") if statement.sole_proprietor else form_name(statement.form, t)
    sector = activity(statement.kved, statement.section, t, nace=statement.nace)
    when = period(statement.months, statement.year, t)
    return " · ".join(
        (form, sector, t("result.period.rolling", period=when) if statement.rolls(2000) else when)
    )


def edition_note(assessment: Assessment, t: Translator) -> str:
    key = "result.edition.repealed" if is_repealed(assessment.edition) else "result.edition"
    return t(key, edition=assessment.edition)


def indicator_name(indicator: Indicator, t: Translator) -> str:
    ratio = indicator.ratio
    key = f"ratio.{re.sub('[^a-z]+', '_', ratio.meaning.lower())}"
    return ratio.title.get(t.language) or (t(key) if key in t else ratio.meaning)


def on_scale(indicator: Indicator, value: Decimal | float, t: Translator, digits: int) -> str:
    if indicator.ratio.times_365:
        return t("result.days", number=t.number(value / 100, digits))
    return f"{t.number(value, digits)}%"


def indicator_value(indicator: Indicator, t: Translator) -> str:
    """The firm's value, or why there is none."""
    if indicator.value is None:
        if indicator.band is None:
            return t("result.not_counted", reason=denominator_reason(indicator, t))
        return denominator_reason(indicator, t)
    # More digits near an edge, so that rounding does not show the value on its wrong side.
    gap = min(abs(indicator.value - float(edge)) for edge in indicator.term.edges)
    gap /= 100 if indicator.ratio.times_365 else 1
    value = on_scale(indicator, indicator.value, t, 1 if gap > 0.1 else 4)
    # The regulation scores a loss over a negative revenue as a margin, and nobody should read it as one.
    return t("result.over_negative", value=value) if indicator.denominator < 0 else value


def denominator_reason(indicator: Indicator, t: Translator) -> str:
    parts = indicator.ratio.parts
    signs, lines = zip(*signed_lines(parts[0].den), strict=True)
    key = f"result.without.{lines[0]}{'.net' if min(signs) < 0 else ''}"
    if len(parts) == 1 and key in t and (min(signs) < 0 or not indicator.denominator):
        return t(key)
    return t("result.denominator.negative") if indicator.denominator else t("result.denominator.zero")


def band_range(indicator: Indicator, band: int, t: Translator) -> str:
    edges = [on_scale(indicator, edge, t, 4) for edge in indicator.term.edges]
    if band == 0:
        return t("result.band.below", high=edges[0])
    if band == len(edges):
        return t("result.band.from", low=edges[-1])
    return t("result.band.between", low=edges[band - 1], high=edges[band])


def indicator_target(indicator: Indicator, t: Translator) -> str | None:
    """The nearest values that would score better."""
    band, term = indicator.better_band(), indicator.term
    if band is None or indicator.band is None:
        return None
    upward = band > indicator.band
    # Where all that lies beyond is better too, one edge says it.
    if min(term.x[band:] if upward else term.x[: band + 1]) <= indicator.x:
        return band_range(indicator, band, t)
    if upward:
        return t("result.band.from", low=on_scale(indicator, term.edges[band - 1], t, 4))
    return t("result.band.below", high=on_scale(indicator, term.edges[band], t, 4))


def indicator_formula(indicator: Indicator, statement: Statement, t: Translator, *, amounts: bool) -> str:
    """The formula in line codes or, with `amounts`, in the firm's own figures."""

    def figure(line: int) -> str:
        columns = (statement.lines, statement.last_year, statement.previous)
        amounts = [column.get(line, Decimal(0)) for column in columns]
        now, whole, part = (f"({t.amount(each)})" if each < 0 else t.amount(each) for each in amounts)
        if statement.rolls(line) and any(amounts):
            return f"({now} + {whole} − {part})"
        annualised = amounts[0] and statement.months < 12 and line in INCOME_LINES
        return f"({now} × 12/{statement.months})" if annualised else now

    show: Callable[[int], str] = figure if amounts else str

    def total(formula: str) -> str:
        terms = [
            (sign, each)
            for sign, line in signed_lines(formula)
            for each in (line, *(new for new, old in statement.split_lines().items() if old == line))
        ]
        text = _signed([(sign, show(line)) for sign, line in terms])
        return f"({text})" if len(terms) > 1 else text

    parts = indicator.ratio.parts_for(statement.form)
    text = _signed([(part.sign, f"{total(part.num)} / {total(part.den)}") for part in parts])
    text = f"({text})" if len(parts) > 1 else text
    return f"{text} × {'365' if indicator.ratio.times_365 else '100%'}"


def _signed(terms: list[tuple[int, str]]) -> str:
    return " ".join(f"{'+' if sign > 0 else '−'} {text}" for sign, text in terms).removeprefix("+ ")


def _working(indicator: Indicator, statement: Statement, t: Translator, *, amounts: bool) -> list[str]:
    """Formula, value, band and points, a line each."""
    rows = [t("result.formula", formula=indicator_formula(indicator, statement, t, amounts=False))]
    if amounts:
        rows.append(t("result.own_figures", formula=indicator_formula(indicator, statement, t, amounts=True)))
    rows.append(t("result.value", value=indicator_value(indicator, t)))
    if indicator.ratio.is_off_form(statement.form):
        rows.append(t("result.off_form"))
    if indicator.band is not None:
        band = band_range(indicator, indicator.band, t)
        rows.append(t("result.band_by_rule" if indicator.value is None else "result.in_band", band=band))
        weight, x, points, lost = (
            t.number(figure, 4)
            for figure in (indicator.term.weight, indicator.x, indicator.points, indicator.lost)
        )
        rows.append(t("result.points", weight=weight, x=x, points=points, lost=lost))
    if (target := indicator_target(indicator, t)) and not indicator.ratio.is_off_form(statement.form):
        rows.append(t("result.target", target=target))
    return rows


def workings(assessment: Assessment, statement: Statement, t: Translator, *, amounts: bool) -> list[Section]:
    return [
        Section(f"{indicator_name(each, t)} ({each.id})", _working(each, statement, t, amounts=amounts))
        for each in assessment.indicators
    ]


def correction_texts(assessment: Assessment, t: Translator) -> list[str]:
    return [
        t(f"result.correction.{step.code}", before=step.before, after=step.after)
        for step in assessment.corrections
    ]


def _names_another_class(caution: Caution, assessment: Assessment) -> bool:
    if caution.code == "interest_uncovered":
        return assessment.borrower_class < DEFAULT_CLASS
    return caution.borrower_class not in (None, assessment.borrower_class)


def class_notes(assessment: Assessment, t: Translator, *, small_loan: str | None = None) -> list[str]:
    """What must stand beside the class: the corrections, and each other class that it may turn out to be.

    `small_loan` follows the rules that it softens, and comes before the others.
    """
    others = [each for each in assessment.warnings if _names_another_class(each, assessment)]
    softened = [warning_text(each, t) for each in others if each.code in INDIVIDUAL_RULES]
    rest = [warning_text(each, t) for each in others if each.code not in INDIVIDUAL_RULES]
    return [*correction_texts(assessment, t), *softened, *filter(None, [small_loan]), *rest]


def warning_text(caution: Caution, t: Translator, *, amounts: bool = True, key: str | None = None) -> str:
    """`key` is another text for the same warning."""
    day = caution.day and t.date(caution.day)
    if caution.borrower_class:
        return t(f"result.other_class.{caution.code}", number=caution.borrower_class, day=day)
    if not (mismatch := caution.mismatch):
        rate = "" if caution.rate is None else t("result.at_rate", rate=rate_text(caution.rate, t))
        lines = ", ".join(map(str, caution.lines))
        return t(key or f"result.warning.{caution.code}", lines=lines, day=day, rate=rate)
    total, parts = (formula.replace("-", "−") for formula in (mismatch.total, mismatch.parts))
    if amounts:
        total, parts = f"{total} ({t.money(mismatch.stated)})", f"{parts} ({t.money(mismatch.computed)})"
    return t(f"result.mismatch.{mismatch.kind}", total=total, parts=parts)


def plain_warning(caution: Caution, t: Translator) -> str:
    """Without the codes of lines, which belong to the details."""
    key = f"result.plainly.{caution.code}"
    return t(key) if key in t else warning_text(caution, t)


def cautions(assessment: Assessment, *, leading: bool) -> list[Caution]:
    """The warnings that go before the class, or the rest, less those of `class_notes`."""
    return [
        caution
        for caution in assessment.warnings
        if (caution.code in LEADING) == leading and not _names_another_class(caution, assessment)
    ]


def warning_texts(assessment: Assessment, t: Translator, *, leading: bool, amounts: bool = True) -> list[str]:
    texts = [warning_text(each, t, amounts=amounts) for each in cautions(assessment, leading=leading)]
    repealed = leading and is_repealed(assessment.edition)
    return [t("result.repealed", edition=assessment.edition), *texts] if repealed else texts


def class_bounds(assessment: Assessment, t: Translator) -> str:
    return "; ".join(f"{n}: {t.number(bound, 3)}" for n, bound in enumerate(assessment.class_bounds, 1))


def edition_source(assessment: Assessment, t: Translator) -> str:
    key = f"result.method.edition.{'repealed' if is_repealed(assessment.edition) else assessment.edition}"
    law = load_editions().by_id.get(assessment.edition)
    days = {name: t.date(day) for name in ("binding_from", "text_of") if (day := getattr(law, name, None))}
    return t(key if key in t else "result.method.edition.added", edition=assessment.edition, **days)


def method_section(assessment: Assessment, t: Translator) -> Section:
    paragraphs = [t("result.method.how"), edition_source(assessment, t), t("result.method.bank")]
    return Section(t("result.method.title"), paragraphs)
