"""A sole proprietor's result in plain words. Each class is named "of 5", lest it be read as one of ten."""

from decimal import ROUND_CEILING, Decimal

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording.declaration import origin
from bot.wording.section import Section
from bot.wording.small_loans import routes_sections
from bot.wording.speech import in_hryvnias, monthly_sum
from scoring.loan.data import regulation
from scoring.loan.room import sole_has_room
from scoring.reg351.sole import WORST_SOLE_CLASS, Proprietor, Scale
from scoring.report import SoleReport


def sole_class(number: int, t: Translator) -> str:
    return t("sole.class", number=number)


def about(report: SoleReport, t: Translator) -> str:
    return f"{t('result.form.sole')} · {say.activity(report.person.kved, report.person.section, t)}"


def share_of_income(payments: Decimal, income: Decimal, t: Translator) -> str:
    """Rounded up, so that a share just past a class's limit is not shown as within it."""
    if payments > 10 * income:
        return t("speech.over", amount=f"{t.number(1000)}%")
    return f"{t.number((100 * payments / income).to_integral_value(ROUND_CEILING))}%"


def overdue_span(days: int, scale: Scale, t: Translator) -> str:
    limits, place = [each.overdue_up_to for each in scale.classes], scale.class_by_overdue(days) - 1
    if not days:
        return t("sole.overdue.none")
    if place == len(limits):
        return t("sole.overdue.over", days=limits[-1])
    return t("sole.overdue.between", low=limits[place - 1] + 1 if place else 1, high=limits[place])


def payments_sentence(report: SoleReport, t: Translator, amounts: bool) -> str:
    person = report.person
    if person.income <= 0:
        loss = amounts and person.income < 0
        return t("sole.held.loss", loss=monthly_sum(-person.income, t)) if loss else t("sole.held.no_income")
    key = "sole.held.payments" if person.payments else "sole.held.no_payments"
    return t(
        f"{key}.with_amounts" if amounts else key,
        share=share_of_income(person.payments, person.income, t),
        payments=monthly_sum(person.payments, t),
        income=monthly_sum(person.income, t),
    )


def what_holds_it(report: SoleReport, t: Translator, *, amounts: bool) -> list[str]:
    """The tests that give the class, and then the payments even if they do not."""
    person, assessment = report.person, report.assessment
    days = overdue_span(person.overdue_days, assessment.scale, t)
    rows = [
        t(f"sole.held.{code}", days=days)
        for code in assessment.held_by
        if code not in ("payments", "no_income")
    ]
    if person.overdue_days and "overdue" not in assessment.held_by:
        rows.append(t("sole.held.overdue", days=days))
    return [*rows, payments_sentence(report, t, amounts)]


def next_step(report: SoleReport, t: Translator, *, amounts: bool) -> str:
    assessment = report.assessment
    person, way, best = report.person, assessment.next_class, assessment.scale.classes[0]
    # For these, the least change that gives a better class would leave nothing to live on.
    too_poor = person.income <= 0 or (amounts and not way and not sole_has_room(person, assessment))
    if too_poor and not person.overdue_days and assessment.class_by_record == 1:
        wage = in_hryvnias(regulation().minimum_wage(assessment.on).amount, t)
        return t("sole.step.no_room", share=_limit(best.payments_up_to, t), wage=wage)
    if not way:
        return t(
            "sole.step.overdue_only" if report.person.overdue_days else "sole.step.top",
            share=_limit(best.payments_up_to, t),
        )
    number = assessment.borrower_class - 1
    steps = [t(f"sole.step.{code}") for code in assessment.held_by if code not in ("payments", "no_income")]
    if way.more_income is not None:
        share = _limit(assessment.scale.classes[number - 1].payments_up_to, t)
        more = in_hryvnias(way.more_income, t)
        if not amounts:
            steps.append(t("sole.step.share" if way.less_payments else "sole.step.any_income", share=share))
        elif way.less_payments:
            steps.append(t("sole.step.either", less=in_hryvnias(way.less_payments, t), more=more))
        else:
            steps.append(t("sole.step.income", more=more))
    return t("sole.step", number=number, steps=t("advice.plans.and").join(steps))


def _limit(share: Decimal, t: Translator) -> str:
    return f"{t.number(100 * share)}%"


def register_note(report: SoleReport, t: Translator) -> list[str]:
    day, spared = (
        report.assessment.register_suspended_until,
        report.assessment.borrower_class < WORST_SOLE_CLASS,
    )
    return [t("sole.register_suspended", day=t.date(day))] if day and spared else []


def monthly_figures(person: Proprietor, t: Translator) -> list[tuple[str, str]]:
    figures = dict(person.earnings or ()) | {"income": person.income, "payments": person.payments}
    return [(t(f"sole.name.{name}"), in_hryvnias(amount, t)) for name, amount in figures.items()]


def source_note(person: Proprietor, t: Translator) -> str | None:
    return origin(person.declaration, t) if person.declaration else None


def scale_section(scale: Scale, t: Translator) -> Section:
    classes = [
        t(
            "sole.scale.row",
            title=sole_class(number, t),
            share=_limit(each.payments_up_to, t),
            days=each.overdue_up_to,
            pd=say.pd_range(each.pd, t),
        )
        for number, each in enumerate(scale.classes, 1)
    ]
    return Section(t("sole.scale"), [*classes, t("sole.scale.last", pd=say.pd_range(scale.default_pd, t))])


def method_sections(
    report: SoleReport, t: Translator, *, amounts: bool, with_source: bool = True
) -> list[Section]:
    scale, inputs = report.assessment.scale, [": ".join(row) for row in monthly_figures(report.person, t)]
    method = [t("sole.method.how"), t("sole.method.bank"), t("sole.method.source", day=t.date(scale.text_of))]
    inputs += filter(None, [source_note(report.person, t)] if with_source else [])
    return [
        *([Section(t("sole.inputs"), inputs)] if amounts else []),
        scale_section(scale, t),
        *routes_sections(report, t),
        Section(t("result.method.title"), method),
    ]
