"""What speaks against a loan: why it does not fit, and why one that fits may still be unwise."""

from collections.abc import Iterator
from decimal import Decimal

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import doubts
from bot.wording.concerns import concern_sentences
from bot.wording.programmes import aged_note
from bot.wording.speech import in_hryvnias, monthly_sum, rate_text, span
from scoring.loan import LoanCheck
from scoring.loan.figures import WEAR, counted_long_loans
from scoring.loan.terms import rounded_down
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.model import WORST_MODEL_CLASS
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement.pairs import signed_answer

_SHORT_LOANS, _EQUITY, _BEFORE_TAX, _NET_RESULT = 1600, 1495, 2290, 2350


def find_reasons(check: LoanCheck, t: Translator) -> Iterator[str]:
    """Why the loan is not comfortable."""
    covers = check.covers
    if check.verdict == "comfortable":
        return
    if check.earnings <= 0:
        yield t("loan.why.no_profit" if covers else "loan.why.no_income")
    elif check.living and check.limited_by == "living":
        yield t("loan.why.sole.living", wage=in_hryvnias(check.living, t))
    elif not covers:
        yield t("loan.why.sole.past_half" if check.loan.amount else "loan.why.sole.half_already")
    elif check.earnings < check.owed + check.payment:
        yield t("loan.why.payments" if check.loan.amount else "loan.why.owed")
    elif covers.interest_is_covered and check.limited_by != "interest":
        key = "revenue" if check.limited_by == "revenue" else "no_margin" if check.loan.amount else "owed"
        if key == "revenue" and not check.loan.amount:
            key = "no_sales"
        yield t(f"loan.why.{key}", share=t.number(100 * check.assumptions.credit_line_share))
    if covers and fails_on_interest(check):
        earned, interest = monthly_sum(covers.earned_for_interest, t), monthly_sum(covers.interest, t)
        if covers.earned_for_interest > 0:
            yield t("loan.why.interest", earned=earned, interest=interest)
        else:
            yield t("loan.why.side_income" if check.earnings > 0 else "loan.why.no_operating_profit")
        yield t("loan.why.default")


def fails_on_interest(check: LoanCheck) -> bool:
    if not (covers := check.covers) or check.verdict == "comfortable":
        return False
    if covers.interest:
        return not covers.interest_is_covered or (not check.loan.amount and check.limited_by == "interest")
    # With no loan, present or new, the rule is worth telling only where nothing else is in the way.
    return check.earnings > check.owed and check.limited_by == "interest"


def find_obstacles(report: AnyReport, check: LoanCheck, t: Translator) -> Iterator[str]:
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
    elif not is_small(report, check):
        yield from _worst_class(report, check, "loan.obstacle.", t)


def is_small(report: AnyReport, check: LoanCheck) -> bool:
    """Whether a bank may assess this loan without the class."""
    return bool(report.small_loan and check.loan.amount <= report.small_loan.limit)


def _worst_class(report: Report, check: LoanCheck, prefix: str, t: Translator) -> Iterator[str]:
    if (number := report.assessment.borrower_class) >= WORST_MODEL_CLASS:
        yield t(f"{prefix}class", title=t("loan.class_of", number=number, classes=DEFAULT_CLASS))
    elif check.class_after >= WORST_MODEL_CLASS:
        yield t(f"{prefix}class_after", number=check.class_after)


def find_misgivings(report: Report, check: LoanCheck, t: Translator) -> Iterator[str]:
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
    # Only a check stored while present loans bore the new loan's rate can disagree with the warning.
    if covers.interest_is_covered and report.assessment.warns_of("interest_uncovered"):
        yield t("loan.obstacle.present_rate", rate=rate_text(check.assumptions.rate, t))
    if is_small(report, check):
        yield from _worst_class(report, check, "loan.misgiving.", t)
    if check.verdict == "comfortable" and (concerns := concern_sentences(report, t, amounts=True)):
        yield t("loan.misgiving.concerns", concerns=" ".join(concerns))


def find_cautions(report: AnyReport, check: LoanCheck, t: Translator) -> Iterator[str]:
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
        yield from aged_note(check, programmes.rules.cheap_loans, t)
    if isinstance(report, SoleReport):
        yield from sole.register_note(report, t)
        if check.verdict == "comfortable":
            yield t("loan.caution.living")
        return
    assessment, lines = report.assessment, report.statement.lines
    yield from doubts(assessment, t)
    if check.covers and check.covers.depreciation is None and check.verdict != "comfortable":
        yield t("loan.caution.no_wear")
    fitting = min(check.loan.amount, rounded_down(check.largest))
    if fitting < min(check.loan.amount, check.assumptions.least_loan) or not fitting:
        return
    # From here on, what could make the answer too hopeful.
    if check.is_interest_only:
        days = 365 / 12 * float(fitting / check.earnings)
        yield t("loan.caution.principal", amount=in_hryvnias(fitting, t), span=span(days, t))
    if check.limited_by == "interest" and fitting * check.assumptions.comfortable_cover > check.largest:
        yield t("loan.caution.on_the_edge", amount=in_hryvnias(rounded_down(check.largest), t))
    long_loans = counted_long_loans(report.statement, check.terms)
    if check.terms.payments is None and not check.owed and long_loans > check.earnings:
        yield t(
            "loan.caution.long_debts" if check.terms.long_loans is None else "loan.caution.long_loans",
            amount=monthly_sum(long_loans, t),
        )
    if lines.get(_SHORT_LOANS, 0) > 0:
        yield t("loan.caution.short_loans", amount=monthly_sum(lines[_SHORT_LOANS], t))
    if lines.get(_EQUITY, 0) < 0 and check.verdict != "comfortable":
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
