"""What stands behind a loan check: the state programmes, the pledge, and which numbers are ours."""

from collections.abc import Iterator
from decimal import Decimal

from bot.i18n import Translator
from bot.wording.section import Section
from bot.wording.small_loans import route_escapes, route_note
from bot.wording.speech import in_hryvnias, monthly_sum, rate_text, round_sum_up, term_text
from scoring.loan import LoanCheck, Purpose
from scoring.loan.data import ages_on
from scoring.loan.programmes import CheapLoan, Guarantee, Programmes
from scoring.reg351 import clock
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.rules import Dated
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport


def aged_note(check: LoanCheck, programme: Dated, t: Translator) -> list[str]:
    """A saved check ages too, so it is today that counts."""
    aged = max(check.on, clock.today()) >= ages_on(programme)
    return [t("programme.aged")] if aged else []


def background_sections(report: AnyReport, check: LoanCheck, t: Translator) -> list[Section]:
    sections = [*_programmes(report, check, t), pledge_section(check, t), _assumptions(check, t)]
    return [section for section in sections if section.paragraphs]


def _programmes(report: AnyReport, check: LoanCheck, t: Translator) -> list[Section]:
    found, rules = check.programmes, check.programmes.rules
    law = t("programme.bars.source", day=t.date(rules.bars.text_of))
    if not (found.cheap and found.guarantee):
        return [Section(t("programme.both"), [t(f"programme.bar.{found.bar}"), law])]
    conditions = [t(f"programme.doubt.{reason}") for reason in found.doubts]
    return [
        Section(t("programme.cheap"), list(_cheap(check, found.cheap, t))),
        Section(t("programme.guarantee"), list(_guarantee(report, check, found.guarantee, t))),
        Section(t("programme.conditions"), [*conditions, t("programme.conditions.common"), law]),
    ]


def _cheap(check: LoanCheck, cheap: CheapLoan, t: Translator) -> Iterator[str]:
    found, rules, last_day = check.programmes, check.programmes.rules.cheap_loans, cheap.activity.last_day
    if found.size == "large":
        yield t("programme.cheap.large")
    elif last_day and not found.open_cheap_loan(check.on):
        yield t("programme.cheap.ended", day=t.date(last_day))
    else:
        limit, rate = in_hryvnias(cheap.limit, t), rate_text(cheap.loan.rate, t)
        yield t("programme.cheap.may", rate=rate, limit=limit, term=term_text(cheap.longest, t))
        if found.guarantee and "overdue" in found.guarantee.obstacles:
            yield t("programme.cheap.unlikely")
        yield from _cheap_payment(check, cheap, t)
        yield from _cheap_conditions(check, cheap, t)
    yield t("programme.cheap.source", day=t.date(rules.text_of))
    yield from (f"⚠️ {text}" for text in aged_note(check, rules, t))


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
        if cheap.loan.rate == rules.investment_rate:
            yield t("programme.cheap.jobs", rate=rate_text(rules.investment_rate_with_jobs, t))
        elif cheap.loan.rate == rules.investment_rate_first_year:
            yield t("programme.cheap.first_year")
    if found.size == "medium":
        yield t("programme.cheap.medium", times=t.number(rules.medium_interest_cover_below))
    if found.size == "sole":
        amount, revenue = (
            in_hryvnias(each, t) for each in (rules.sole_unsecured, rules.sole_unsecured_revenue)
        )
        yield t("programme.cheap.sole", amount=amount, revenue=revenue)
    if cheap.activity.last_day:
        yield t("programme.cheap.farming", day=t.date(cheap.activity.last_day))
    if found.code_is_vague:
        yield t("programme.cheap.vague")
    yield t("programme.cheap.shared")
    yield t("programme.cheap.margin")


def _guarantee(report: AnyReport, check: LoanCheck, guarantee: Guarantee, t: Translator) -> Iterator[str]:
    rules = check.programmes.rules.guarantee
    yield from guarantee_prospects(report, check.programmes, guarantee, t)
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
    if guarantee.obstacles:
        reasons = "; ".join(t(f"programme.guarantee.not.{code}", **values) for code in guarantee.obstacles)
        yield t("programme.guarantee.no", reasons=reasons)
        if guarantee.obstacles == ("class",) and route_escapes(report, report.assessment.borrower_class):
            yield from filter(None, [route_note(report, t, "programme.guarantee.small_loan")])
    else:
        yield t("programme.guarantee.may", share=t.number(100 * guarantee.share))
        yield t("programme.guarantee.conditions", **values)


def pledge_section(check: LoanCheck, t: Translator) -> Section:
    rows = [
        f"• {t(f'pledge.{kind}')}: {round_sum_up(value, t)}" for kind, value in check.pledges_needed().items()
    ]
    if "goods" not in check.pledges.counted and (months := check.pledges.longest_for_goods(check.on)):
        rows.append(t("pledge.no_goods", term=term_text(months, t)))
    source = t("pledge.source", day=t.date(check.pledges.text_of))
    title = t("pledge.title", amount=in_hryvnias(check.loan.amount, t))
    return Section(title, [*rows, source] if check.loan.amount else [])


def _assumptions(check: LoanCheck, t: Translator) -> Section:
    ours = check.assumptions
    rows = [t("loan.ours.rate", rate=rate_text(ours.rate, t))] if "rate" in check.assumed else []
    if not check.covers:
        rows.append(t("loan.ours.sole"))
        rows += [t("loan.ours.living", wage=in_hryvnias(check.living, t))] if check.living else []
        return Section(t("loan.ours"), [*rows, t("loan.ours.codes"), t("loan.law.sole")])
    rows.append(t("loan.ours.cover", margin=t.number(100 * (ours.comfortable_cover - Decimal(1)))))
    if check.loan.purpose is Purpose.CREDIT_LINE:
        rows.append(t("loan.ours.line", share=t.number(100 * ours.credit_line_share)))
    if check.programmes.size != "small":
        rows.append(t("loan.ours.medium"))
    elif check.covers.present_loans is None:
        rows.append(t("loan.ours.present_interest"))
    else:
        rows.append(t("loan.ours.present_loans", rate=rate_text(ours.present_rate, t)))
    return Section(t("loan.ours"), [*rows, t("loan.ours.future"), t("loan.ours.codes"), t("loan.law")])
