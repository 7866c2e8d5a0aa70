"""The loan check's answer in plain words."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import doubts
from bot.wording.programmes import background_sections
from bot.wording.section import Section
from bot.wording.speech import in_hryvnias, monthly_sum, rate_text, span, term_text
from scoring.loan import Loan, LoanCheck, LoanError, Purpose
from scoring.loan.check import Covers
from scoring.loan.figures import WEAR
from scoring.loan.remedies import Remedy
from scoring.loan.terms import MAX_MONTHS, MAX_RATE, rounded_down
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.model import WORST_MODEL_CLASS
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement.pairs import signed_answer

_LONG_DEBTS, _SHORT_LOANS, _EQUITY, _BEFORE_TAX, _NET_RESULT = 1595, 1600, 1495, 2290, 2350


class Answer(NamedTuple):
    title: str
    # "yes", "doubt" or "no".
    tone: str
    verdict: str
    reasons: list[str]
    figures: list[str]
    remedies: list[str]
    cautions: list[str]
    small_print: str


def error_text(error: LoanError, t: Translator) -> str:
    key = f"loan.error.{error.field}.{error.fault}"
    return t(
        key if key in t else f"loan.error.{error.field}",
        purposes=", ".join(Purpose),
        years=MAX_MONTHS // 12,
        rate=t.number(MAX_RATE),
    )


def _terms(loan: Loan, t: Translator) -> dict[str, str]:
    return {
        "amount": in_hryvnias(loan.amount, t),
        "kind": t(f"loan.kind.{loan.purpose}"),
        "term": term_text(loan.months, t),
        "rate": rate_text(loan.rate, t),
    }


def answer(report: AnyReport, check: LoanCheck, t: Translator) -> Answer:
    obstacles = list(_obstacles(report, check, t))
    misgivings = list(_misgivings(report, check, t)) if isinstance(report, Report) and check.largest else []
    tone, verdict = _verdict(check, "blocked" if obstacles else "hindered" if misgivings else None, t)
    figures = _firm_figures(check, check.covers, t) if check.covers else _sole_figures(check, t)
    if check.amount_sought:
        largest = in_hryvnias(rounded_down(check.largest), t)
        figures.append(t("loan.largest", amount=largest) if check.largest else t("loan.largest.none"))
    if check.loan.amount:
        figures += _class_after(report, check, t)
    assumed = [
        t(f"loan.assumed.{name}", **_terms(check.loan, t)) for name in check.assumed if name != "amount"
    ]
    return Answer(
        title=t("loan.title" if check.amount_sought else "loan.title.largest", **_terms(check.loan, t)),
        tone=tone,
        verdict=verdict,
        reasons=[*_reasons(check, t), *obstacles, *misgivings],
        figures=figures,
        remedies=[_remedy(each, t) for each in check.remedies],
        cautions=list(_cautions(report, check, t)),
        small_print=" ".join([*assumed, t("loan.no_offer")]),
    )


def one_line(report: AnyReport, t: Translator) -> str | None:
    if not (check := report.loan_check):
        return None
    said = answer(report, check, t)
    return f"{said.title}. {said.verdict}"


def loan_sections(report: AnyReport, t: Translator) -> list[Section]:
    """They are nothing but amounts."""
    if not (check := report.loan_check):
        return []
    said = answer(report, check, t)
    rows = [" ".join([said.verdict, *said.reasons]), *said.figures, *said.cautions, said.small_print]
    return [
        Section(said.title, rows),
        *([Section(t("loan.remedies"), said.remedies)] if said.remedies else []),
        *background_sections(check, t),
    ]


def _is_interest_only(check: LoanCheck) -> bool:
    return bool(check.covers) and check.loan.purpose is Purpose.CREDIT_LINE


def _verdict(check: LoanCheck, held_back: str | None, t: Translator) -> tuple[str, str]:
    loan, amount = check.loan, in_hryvnias(check.loan.amount, t)
    if not check.amount_sought and loan.amount < check.assumptions.least_loan:
        return "no", t("loan.verdict.too_little" if loan.amount else "loan.verdict.nothing", amount=amount)
    if check.verdict != "comfortable":
        return "doubt" if check.verdict == "tight" else "no", t(f"loan.verdict.{check.verdict}")
    # The check holds only a credit line's interest against the earnings.
    rests_on_sales = _is_interest_only(check) and loan.amount > loan.months * (
        check.earnings - check.owed - check.payment
    )
    kind = held_back or ("line" if rests_on_sales else "comfortable")
    key = f"loan.verdict.{kind}" if check.amount_sought else f"loan.verdict.{kind}_up_to"
    return {"comfortable": "yes", "blocked": "no"}.get(kind, "doubt"), t(key, amount=amount)


def _reasons(check: LoanCheck, t: Translator) -> Iterator[str]:
    """Why the loan is not comfortable."""
    covers = check.covers
    if check.verdict == "comfortable":
        return
    if check.earnings <= 0:
        yield t("loan.why.no_profit" if covers else "loan.why.no_income")
    elif not covers:
        yield t("loan.why.sole.past_half" if check.loan.amount else "loan.why.sole.half_already")
    elif check.earnings < check.owed + check.payment:
        yield t("loan.why.payments" if check.loan.amount else "loan.why.owed")
    elif covers.interest_is_covered and check.limited_by != "interest":
        key = "revenue" if check.limited_by == "revenue" else "no_margin" if check.loan.amount else "owed"
        if key == "revenue" and not check.loan.amount:
            key = "no_sales"
        yield t(f"loan.why.{key}", share=t.number(100 * check.assumptions.credit_line_share))
    if covers and _fails_on_interest(check, covers):
        earned, interest = monthly_sum(covers.earned_for_interest, t), monthly_sum(covers.interest, t)
        if covers.earned_for_interest > 0:
            yield t("loan.why.interest", earned=earned, interest=interest)
        else:
            yield t("loan.why.side_income" if check.earnings > 0 else "loan.why.no_operating_profit")
        yield t("loan.why.default")


def _fails_on_interest(check: LoanCheck, covers: Covers) -> bool:
    if covers.interest:
        return not covers.interest_is_covered or (not check.loan.amount and check.limited_by == "interest")
    # With no loan, present or new, the rule is worth telling only where nothing else is in the way.
    return check.earnings > check.owed and check.limited_by == "interest"


def _obstacles(report: AnyReport, check: LoanCheck, t: Translator) -> Iterator[str]:
    """What speaks against any loan, whatever its payments."""
    record = report.person if isinstance(report, SoleReport) else report.standing
    number = report.assessment.borrower_class
    if record.bankrupt:
        yield t("loan.obstacle.bankruptcy")
    elif record.overdue_days:
        yield t("loan.obstacle.overdue")
    elif isinstance(report, SoleReport):
        if report.assessment.class_by_record == WORST_SOLE_CLASS:
            yield t("loan.obstacle.class", title=t("loan.class_of", number=number, classes=WORST_SOLE_CLASS))
    elif number >= WORST_MODEL_CLASS:
        yield t("loan.obstacle.class", title=t("loan.class_of", number=number, classes=DEFAULT_CLASS))
    elif check.class_after >= WORST_MODEL_CLASS:
        yield t("loan.obstacle.class_after", number=check.class_after)


def _misgivings(report: Report, check: LoanCheck, t: Translator) -> Iterator[str]:
    """Why figures that pass the check may not be relied on."""
    statement, earnings, covers = report.statement, check.earnings, check.covers
    assert covers
    lines, wear = statement.lines, covers.depreciation or 0
    typed = not statement.complete and _BEFORE_TAX in lines
    if typed and signed_answer(lines, _NET_RESULT) > max(signed_answer(lines, _BEFORE_TAX), Decimal(0)):
        yield t("loan.obstacle.net_above_pretax")
    elif (
        2 * wear > earnings
        and lines.get(WEAR)
        and check.programmes.size == "small"
        and not statement.previous.get(WEAR)
    ):
        yield t("loan.obstacle.all_wear")
    elif earnings > covers.revenue:
        yield t("loan.obstacle.above_revenue")
    elif earnings > 2 * covers.earned_for_interest:
        yield t("loan.obstacle.side_income")
    elif earnings < wear:
        yield t("loan.obstacle.only_wear")
    if covers.interest_is_covered and report.assessment.warns_of("interest_uncovered"):
        yield t("loan.obstacle.present_rate", rate=rate_text(check.assumptions.rate, t))


def _payment(check: LoanCheck, t: Translator) -> list[str]:
    key = "loan.payment.interest" if _is_interest_only(check) else "loan.payment"
    return [t(key, amount=monthly_sum(check.payment, t))] if check.loan.amount else []


def _firm_figures(check: LoanCheck, covers: Covers, t: Translator) -> list[str]:
    earnings, wear = monthly_sum(abs(check.earnings), t), covers.depreciation or Decimal(0)
    key = "loan.loses" if check.earnings < 0 else "loan.earns.with_wear" if wear else "loan.earns"
    source = "loan.owed.stated" if check.terms.payments is None else "loan.owed"
    return [
        *_payment(check, t),
        t(key, amount=earnings, wear=monthly_sum(wear, t)),
        t(source, amount=monthly_sum(check.owed, t)),
    ]


def _sole_figures(check: LoanCheck, t: Translator) -> list[str]:
    rows, due = _payment(check, t), check.owed + check.payment
    rows.append(
        t("loan.loses" if check.earnings < 0 else "loan.income", amount=monthly_sum(abs(check.earnings), t))
    )
    rows.append(t("loan.owed", amount=monthly_sum(check.owed, t)))
    if check.loan.amount and check.earnings > 0:
        share, left = sole.share_of_income(due, check.earnings, t), check.earnings - due
        rows.append(
            t("loan.left" if left > 0 else "loan.left.nothing", share=share, amount=monthly_sum(left, t))
        )
    return rows


def _class_after(report: AnyReport, check: LoanCheck, t: Translator) -> list[str]:
    now, after = report.assessment.borrower_class, check.class_after
    classes = WORST_SOLE_CLASS if isinstance(report, SoleReport) else DEFAULT_CLASS
    key = "loan.class.same" if after == now else "loan.class.changed"
    uncovered = check.covers and not check.covers.interest_is_covered
    name = t("loan.class.apart_from_rule") if uncovered else t("loan.class")
    rows = [t(key, name=name, now=now, after=after, classes=classes)]
    return [*rows, t("advice.loan.better_is_no_reason")] if after < now else rows


def _remedy(remedy: Remedy, t: Translator) -> str:
    return t(f"loan.remedy.{remedy.change}", payment=monthly_sum(remedy.payment, t), **_terms(remedy.loan, t))


def remedy_label(remedy: Remedy, t: Translator) -> str:
    return t(f"loan.try.{remedy.change}", **_terms(remedy.loan, t))


def _cautions(report: AnyReport, check: LoanCheck, t: Translator) -> Iterator[str]:
    programmes = check.programmes
    subsidised = (
        programmes.cheap.loan.rate
        if programmes.cheap
        else programmes.rules.cheap_loans.investment_rate_medium
    )
    if check.loan.rate <= subsidised and check.largest:
        yield t("loan.caution.low_rate")
    if any(each.change == "programme" for each in check.remedies):
        yield from (t(f"loan.caution.barred.{reason}") for reason in programmes.doubts)
    if isinstance(report, SoleReport):
        yield from sole.register_note(report, t)
        return
    assessment, lines = report.assessment, report.statement.lines
    yield from doubts(assessment, t)
    if check.covers and check.covers.depreciation is None and check.verdict != "comfortable":
        yield t("loan.caution.no_wear")
    fitting = min(check.loan.amount, rounded_down(check.largest))
    if fitting < min(check.loan.amount, check.assumptions.least_loan) or not fitting:
        return
    # From here on, what could make the answer too hopeful.
    if _is_interest_only(check):
        days = 365 / 12 * float(fitting / check.earnings)
        yield t("loan.caution.principal", amount=in_hryvnias(fitting, t), span=span(days, t))
    if check.limited_by == "interest" and fitting * check.assumptions.comfortable_cover > check.largest:
        yield t("loan.caution.on_the_edge", amount=in_hryvnias(rounded_down(check.largest), t))
    if check.terms.payments is None and not check.owed and lines.get(_LONG_DEBTS, 0) > check.earnings:
        yield t("loan.caution.long_debts", amount=monthly_sum(lines[_LONG_DEBTS], t))
    if lines.get(_SHORT_LOANS, 0) > 0:
        yield t("loan.caution.short_loans", amount=monthly_sum(lines[_SHORT_LOANS], t))
    if lines.get(_EQUITY, 0) < 0:
        yield t("loan.caution.negative_equity")
    for each in assessment.warnings:
        if each.code in (
            "interim",
            "interim_farm",
            "negative_line",
            "looks_like_hryvnias",
            "register_suspended",
        ):
            yield say.plain_warning(each, t)
