"""The loan check's answer in plain words."""

from decimal import Decimal
from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import sole
from bot.wording.blanks import long_loans_note
from bot.wording.loan_doubts import (
    fails_on_interest,
    find_cautions,
    find_misgivings,
    find_obstacles,
    find_reasons,
    is_small,
)
from bot.wording.programmes import background_sections, last_day_note
from bot.wording.section import Section
from bot.wording.small_loans import route_escapes, route_note
from bot.wording.speech import in_hryvnias, monthly_sum, rate_text, term_text
from scoring.loan import Loan, LoanCheck, LoanError, Purpose
from scoring.loan.check import Covers
from scoring.loan.remedies import Remedy
from scoring.loan.terms import MAX_MONTHS, MAX_RATE, rounded_down
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport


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


def loan_terms(loan: Loan, t: Translator) -> dict[str, str]:
    return {
        "amount": in_hryvnias(loan.amount, t),
        "kind": t(f"loan.kind.{loan.purpose}"),
        "term": term_text(loan.months, t),
        "rate": rate_text(loan.rate, t),
    }


def answer(report: AnyReport, check: LoanCheck, t: Translator) -> Answer:
    obstacles = list(find_obstacles(report, check, t))
    misgivings = (
        list(find_misgivings(report, check, t)) if isinstance(report, Report) and check.largest else []
    )
    tone, verdict = _verdict(check, "blocked" if obstacles else "hindered" if misgivings else None, t)
    figures = _firm_figures(check, check.covers, t) if check.covers else _sole_figures(check, t)
    if check.amount_sought:
        largest = in_hryvnias(rounded_down(check.largest), t)
        figures.append(t("loan.largest", amount=largest) if check.largest else t("loan.largest.none"))
    if check.loan.amount:
        figures += _class_after(report, check, t)
    worst = max(report.assessment.borrower_class, check.class_after)
    states_a_poor_class = (check.loan.amount or misgivings) and route_escapes(report, worst)
    if is_small(report, check) and (fails_on_interest(check) or states_a_poor_class):
        figures += filter(None, [route_note(report, t, "small_loan.note.of_class")])
    offered = check.programmes.cheap if any(each.change == "programme" for each in check.remedies) else None
    return Answer(
        title=t("loan.title" if check.amount_sought else "loan.title.largest", **loan_terms(check.loan, t)),
        tone=tone,
        verdict=verdict,
        reasons=[*find_reasons(check, t), *obstacles, *misgivings],
        figures=figures,
        remedies=[_remedy(each, t) for each in check.remedies],
        cautions=[*find_cautions(report, check, t), *last_day_note(offered, t)],
        small_print=" ".join([*assumed_sentences(report, check, t), t("loan.no_offer")]),
    )


def assumed_sentences(report: AnyReport, check: LoanCheck, t: Translator) -> list[str]:
    """What the check took that the borrower did not say, and the present loans that it counted."""
    rows = [
        t(f"loan.assumed.{name}", **loan_terms(check.loan, t)) for name in check.assumed if name != "amount"
    ]
    if isinstance(report, Report) and check.covers and (loans := check.covers.present_loans):
        terms = check.terms
        key = "loan.assumed.present_rate" if terms.present_rate is None else "loan.present"
        rate = terms.rate_on_present_loans(check.assumptions.present_rate)
        rows.append(t(key, amount=monthly_sum(loans, t), rate=rate_text(rate, t)))
        rows += long_loans_note(report.statement, terms, t)
    return rows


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
        *background_sections(report, check, t),
    ]


def _verdict(check: LoanCheck, held_back: str | None, t: Translator) -> tuple[str, str]:
    loan, amount = check.loan, in_hryvnias(check.loan.amount, t)
    if not check.amount_sought and loan.amount < check.assumptions.least_loan:
        return "no", t("loan.verdict.too_little" if loan.amount else "loan.verdict.nothing", amount=amount)
    if check.verdict != "comfortable":
        return "doubt" if check.verdict == "tight" else "no", t(f"loan.verdict.{check.verdict}")
    # The check holds only a credit line's interest against the earnings.
    rests_on_sales = check.is_interest_only and loan.amount > loan.months * (
        check.earnings - check.owed - check.payment
    )
    kind = held_back or ("line" if rests_on_sales else "comfortable")
    key = f"loan.verdict.{kind}" if check.amount_sought else f"loan.verdict.{kind}_up_to"
    return {"comfortable": "yes", "blocked": "no"}.get(kind, "doubt"), t(key, amount=amount)


def _payment(check: LoanCheck, t: Translator) -> list[str]:
    key = "loan.payment.interest" if check.is_interest_only else "loan.payment"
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
    return t(
        f"loan.remedy.{remedy.change}", payment=monthly_sum(remedy.payment, t), **loan_terms(remedy.loan, t)
    )


def remedy_label(remedy: Remedy, t: Translator) -> str:
    return t(f"loan.try.{remedy.change}", **loan_terms(remedy.loan, t))
