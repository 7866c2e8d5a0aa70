"""What stands behind a loan check: the state programmes, the pledge, and which numbers are ours."""

from collections.abc import Iterator
from decimal import Decimal

from bot.i18n import Translator
from bot.wording.section import Section
from bot.wording.small_loans import route_escapes, route_note
from bot.wording.speech import in_hryvnias, money, monthly_sum, rate_text, round_sum_up, term_text
from scoring.loan import LoanCheck, Purpose
from scoring.loan.amendments import differs
from scoring.loan.data import Bars, GuaranteeRules, ages_on, assumptions, programme_rules
from scoring.loan.programmes import CheapLoan, Guarantee, Programmes
from scoring.reg351 import clock
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.rules import Dated
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, SoleReport
from scoring.statement.size import UAH_PER_EUR

_HALF_A_YEAR = 6


def aged_note(check: LoanCheck, programme: Dated, t: Translator) -> list[str]:
    """A saved check ages too, so it is today that counts."""
    if is_superseded(check, programme):
        return [t("programme.changed")]
    return [aged_text(t)] if max(check.on, clock.today()) >= ages_on(programme) else []


def is_superseded(check: LoanCheck, programme: Dated) -> bool:
    """Whether the programme's terms have changed since the check was made."""
    now = programme_rules(max(check.on, clock.today()))
    return differs(programme, now.guarantee if isinstance(programme, GuaranteeRules) else now.cheap_loans)


def aged_text(t: Translator) -> str:
    months = assumptions().programmes_fresh_months
    return t(
        "programme.aged", age=t("programme.half_a_year") if months == _HALF_A_YEAR else term_text(months, t)
    )


def bar_text(kind: str, reason: str, bars: Bars, t: Translator) -> str:
    """`kind` is "bar" or "doubt"."""
    said = t(f"programme.{kind}.{reason}")
    return f"{said} {t(f'programme.except.{reason}')}" if reason in bars.excepted else said


def background_sections(report: AnyReport, check: LoanCheck, t: Translator) -> list[Section]:
    sections = [*_programmes(report, check, t), pledge_section(check, t), _assumptions(report, check, t)]
    return [section for section in sections if section.paragraphs]


def _programmes(report: AnyReport, check: LoanCheck, t: Translator) -> list[Section]:
    found, rules = check.programmes, check.programmes.rules
    law = t("programme.bars.source", day=t.date(rules.bars.text_of))
    if not (found.cheap and found.guarantee):
        return [Section(t("programme.both"), [bar_text("bar", found.bar or "", rules.bars, t), law])]
    conditions = [bar_text("doubt", reason, rules.bars, t) for reason in found.doubts]
    return [
        Section(t("programme.cheap"), list(_cheap(check, found.cheap, t))),
        Section(t("programme.guarantee"), list(_guarantee(report, check, found.guarantee, t))),
        Section(
            t("programme.conditions"), [*conditions, *t("programme.conditions.common").splitlines(), law]
        ),
    ]


def _cheap(check: LoanCheck, cheap: CheapLoan, t: Translator) -> Iterator[str]:
    found, rules, last_day = check.programmes, check.programmes.rules.cheap_loans, cheap.activity.last_day
    if found.size == "large":
        yield large_text(found, t)
    elif last_day and found.has_ended(check.on):
        yield t("programme.cheap.ended", day=t.date(last_day))
    else:
        limit, rate = in_hryvnias(cheap.limit, t), rate_text(cheap.loan.rate, t)
        may = t("programme.cheap.may", rate=rate, limit=limit, term=term_text(cheap.longest, t))
        yield " ".join([may, *last_day_note(cheap, t)])
        if found.guarantee and "overdue" in found.guarantee.obstacles:
            yield t("programme.cheap.unlikely")
        yield from _cheap_payment(check, cheap, t)
        yield from _cheap_conditions(check, cheap, t)
    yield t("programme.cheap.source", day=t.date(rules.text_of))
    yield from (f"⚠️ {text}" for text in aged_note(check, rules, t))


def last_day_note(cheap: CheapLoan | None, t: Translator) -> list[str]:
    day = cheap.activity.last_day if cheap else None
    return [t("programme.cheap.last_day", day=t.date(day))] if day else []


def large_text(found: Programmes, t: Translator) -> str:
    said, sizes = t("programme.large"), found.rules.sizes
    if not sizes:
        return said
    revenue = money(sizes.medium_revenue * UAH_PER_EUR, t)
    return f"{said} {t('programme.large.limits', revenue=revenue, staff=sizes.medium_staff)}"


def _cheap_payment(check: LoanCheck, cheap: CheapLoan, t: Translator) -> Iterator[str]:
    loan = cheap.loan
    if loan.amount < check.loan.amount:
        yield t("programme.cheap.over_limit")
    if loan.amount:
        yield t(
            "programme.cheap.payment.fits" if cheap.comfortable else "programme.cheap.payment.too_much",
            amount=in_hryvnias(loan.amount, t),
            term=term_text(loan.months, t),
            payment=monthly_sum(cheap.payment, t),
        )
    else:
        yield t("programme.cheap.no_loan")


def _cheap_conditions(check: LoanCheck, cheap: CheapLoan, t: Translator) -> Iterator[str]:
    found, rules = check.programmes, check.programmes.rules.cheap_loans
    if cheap.loan.purpose is Purpose.INVESTMENT:
        yield from _investment_rates(found, t)
    if found.size == "medium" or found.outgrows_its_form:
        yield t("programme.cheap.medium", times=t.number(rules.medium_interest_cover_below))
    if found.size == "sole":
        amount, revenue = (
            in_hryvnias(each, t) for each in (rules.sole_unsecured, rules.sole_unsecured_revenue)
        )
        yield t("programme.cheap.sole", amount=amount, revenue=revenue)
    if cheap.needs_register or cheap.activity.name == "farming":
        yield t("programme.cheap.register")
    if found.code_is_vague:
        yield t("programme.cheap.vague")
    yield t("programme.cheap.shared")
    if rules.days_late:
        yield t("programme.cheap.late", days=t.plural("speech.days", rules.days_late))
    yield t("programme.cheap.margin")


def _investment_rates(found: Programmes, t: Translator) -> Iterator[str]:
    rules, sizes = found.rules.cheap_loans, found.rules.sizes
    # Two rates may be equal, so the rate alone does not show a new business.
    if found.guarantee and "first_year" in found.guarantee.obstacles:
        yield t("programme.cheap.first_year")
    elif found.size != "medium" and not found.outgrows_its_form:
        rate = rate_text(rules.investment_rate_with_jobs, t)
        yield t("programme.cheap.jobs", jobs=rules.new_jobs, rate=rate)
    elif sizes:
        yield t(
            "programme.cheap.size.outgrown" if found.outgrows_its_form else "programme.cheap.size",
            revenue=money(sizes.small_revenue * UAH_PER_EUR, t),
            staff=sizes.small_staff,
            small=rate_text(rules.investment_rate, t),
            medium=rate_text(rules.investment_rate_medium, t),
        )


def _guarantee(report: AnyReport, check: LoanCheck, guarantee: Guarantee, t: Translator) -> Iterator[str]:
    rules = check.programmes.rules.guarantee
    yield from guarantee_prospects(report, check.programmes, guarantee, t)
    if check.loan.purpose is Purpose.CREDIT_LINE and not guarantee.obstacles:
        yield t("programme.guarantee.overdraft")
    yield t("programme.guarantee.source", day=t.date(rules.text_of))
    yield from (f"⚠️ {text}" for text in aged_note(check, rules, t))


def guarantee_prospects(
    report: AnyReport, found: Programmes, guarantee: Guarantee, t: Translator
) -> Iterator[str]:
    rules, is_sole = found.rules.guarantee, found.size == "sole"
    worst, classes = (
        (rules.worst_sole_class, WORST_SOLE_CLASS) if is_sole else (rules.worst_class, DEFAULT_CLASS)
    )
    values = {
        "worst": t("loan.class_of", number=worst, classes=classes),
        "days": rules.days_without_overdue,
        "limit": in_hryvnias(guarantee.limit, t),
        "term": term_text(rules.months, t),
    }
    restricted = rules.restricted_share and rate_text(100 * rules.restricted_share, t)
    if guarantee.obstacles:
        reasons = "; ".join(t(f"programme.guarantee.not.{code}", **values) for code in guarantee.obstacles)
        yield t("programme.guarantee.no", reasons=reasons)
        if guarantee.obstacles == ("class",) and route_escapes(report, report.assessment.borrower_class):
            yield from filter(None, [route_note(report, t, "programme.guarantee.small_loan")])
        if "overdue" in guarantee.obstacles:
            yield from _repaid_arrears(guarantee, t)
    elif found.size == "large":
        yield large_text(found, t)
    elif guarantee.is_restricted:
        yield t("programme.guarantee.restricted", share=restricted)
    else:
        yield t("programme.guarantee.may", share=t.number(100 * guarantee.share))
        yield t("programme.guarantee.conditions", **values)
        yield from _repaid_arrears(guarantee, t)
        if restricted:
            yield t("programme.guarantee.closed", share=restricted)


def _repaid_arrears(guarantee: Guarantee, t: Translator) -> Iterator[str]:
    if arrears := guarantee.repaid_arrears:
        said = t("programme.guarantee.arrears", days=arrears.days)
        yield f"{said} {t('programme.until', day=t.date(arrears.last_day))}" if arrears.last_day else said


def pledge_section(check: LoanCheck, t: Translator) -> Section:
    rows = [
        f"• {t(f'pledge.{kind}')}: {round_sum_up(value, t)}" for kind, value in check.pledges_needed().items()
    ]
    if "goods" not in check.pledges.counted and (months := check.pledges.longest_for_goods(check.on)):
        rows.append(t("pledge.no_goods", term=term_text(months, t)))
    source = t("pledge.source", day=t.date(check.pledges.text_of))
    title = t("pledge.title", amount=in_hryvnias(check.loan.amount, t))
    return Section(title, [*rows, source] if check.loan.amount else [])


def _assumptions(report: AnyReport, check: LoanCheck, t: Translator) -> Section:
    ours = check.assumptions
    rows = [t("loan.ours.rate", rate=rate_text(ours.rate, t))] if "rate" in check.assumed else []
    if isinstance(report, SoleReport):
        rows.append(
            t("loan.ours.sole", share=rate_text(100 * report.assessment.scale.classes[0].payments_up_to, t))
        )
        rows += [t("loan.ours.living", wage=in_hryvnias(check.living, t))] if check.living else []
        return Section(t("loan.ours"), [*rows, t("loan.ours.codes"), t("loan.law.sole")])
    rows.append(t("loan.ours.cover", margin=t.number(100 * (ours.comfortable_cover - Decimal(1)))))
    if check.loan.purpose is Purpose.CREDIT_LINE:
        rows.append(t("loan.ours.line", share=t.number(100 * ours.credit_line_share)))
    if check.programmes.size != "small":
        rows.append(t("loan.ours.medium"))
    elif not check.covers or check.covers.present_loans is None:
        rows.append(t("loan.ours.present_interest"))
    else:
        rows.append(t("loan.ours.present_loans", rate=rate_text(ours.present_rate, t)))
    return Section(t("loan.ours"), [*rows, t("loan.ours.future"), t("loan.ours.codes"), t("loan.law")])
