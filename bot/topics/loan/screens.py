"""The loan check's questions and its answer."""

from decimal import Decimal
from enum import StrEnum

from bot.dialogue.screen import (
    Button,
    Open,
    Screen,
    back,
    bold,
    in_rows,
    lines,
    paragraphs,
    reply,
    sections_text,
    view_button,
    warning_lines,
)
from bot.i18n import Translator
from bot.topics.loan.lines import wear_asks
from bot.topics.result.inquiry import loan_ceiling
from bot.topics.result.screens import back_to_result
from bot.wording.loan import answer, remedy_label
from bot.wording.programmes import background_sections
from bot.wording.speech import exact_money, in_hryvnias, rate_text, term_text
from scoring.loan import LoanCheck, Purpose, Terms
from scoring.loan.data import assumptions
from scoring.loan.figures import long_debts, stated_long_loans
from scoring.report import AnyReport, SoleReport
from scoring.statement import Form

_MARKS = {"yes": "✅", "doubt": "⚠️", "no": "❌"}
_ROUND_SUMS = [Decimal(digit * 10**power) for power in range(1, 8) for digit in (1, 2, 5)]
_SUMS_OFFERED = 4
_RATES_OFFERED = (15, 18, 20, 25, 30, 36)
# Present loans may be under a state programme.
_PRESENT_RATES_OFFERED = (5, 7, 9, 15, 18, 25)


class Step(StrEnum):
    PURPOSE = "purpose"
    AMOUNT = "amount"
    MONTHS = "months"
    RATE = "rate"
    PAYMENTS = "payments"
    LONG_LOANS = "long_loans"
    PRESENT_RATE = "present_rate"
    ANSWER = "answer"


def _round_sums(report: AnyReport) -> list[Decimal]:
    """Of the borrower's own order of size."""
    top = 12 * report.person.income if isinstance(report, SoleReport) else loan_ceiling(report.statement) / 4
    last = max(sum(each <= top for each in _ROUND_SUMS), _SUMS_OFFERED)
    return _ROUND_SUMS[last - _SUMS_OFFERED : last]


def question_screen(step: Step, report: AnyReport, terms: Terms, t: Translator, unit: str | None) -> Screen:
    """A button's value is the answer itself. `unit` says how an amount is to be typed."""
    top: list[Button] = []
    choices: list[Button] = []
    hints: list[str] = []
    debts = Decimal(0) if isinstance(report, SoleReport) else long_debts(report.statement)
    match step:
        case Step.PURPOSE:
            # A sole proprietor's loan is always checked with equal payments.
            purposes = [
                own for own in Purpose if own is not Purpose.CREDIT_LINE or not isinstance(report, SoleReport)
            ]
            top = [reply(t(f"loan.purpose.{own}"), own) for own in purposes]
            hints = [t(f"loan.purpose.{own}.hint") for own in purposes]
        case Step.AMOUNT:
            top = [reply(t("loan.button.largest"), "none")]
            choices = [reply(in_hryvnias(each, t), str(each)) for each in _round_sums(report)]
        case Step.MONTHS:
            usual = assumptions().terms[terms.purpose or assumptions().purpose]
            top = [reply(term_text(usual[0], t), str(usual[0]))]
            choices = [reply(term_text(each, t), str(each)) for each in usual[1:]]
        case Step.RATE:
            top = [reply(t("loan.button.usual_rate", rate=rate_text(assumptions().rate, t)), "none")]
            choices = [reply(f"{each}%", str(each)) for each in _RATES_OFFERED]
        case Step.PRESENT_RATE:
            top = [reply(t("loan.button.usual_rate", rate=rate_text(assumptions().present_rate, t)), "none")]
            choices = [reply(f"{each}%", str(each)) for each in _PRESENT_RATES_OFFERED]
        case Step.LONG_LOANS:
            stated = None if isinstance(report, SoleReport) else stated_long_loans(report.statement)
            if stated is None:
                top = [reply(t("loan.button.long_loans.unknown"), "none")]
            else:
                top = [reply(t("forms.long_loans.stated", amount=exact_money(stated, t)), "none")]
            choices = [
                reply(t("loan.button.long_loans.all"), "all"),
                reply(t("loan.button.long_loans.none"), "0"),
            ]
        case _:
            top = [reply(t("loan.button.stated_payments"), "none"), reply(t("loan.button.no_payments"), "0")]
    text = paragraphs(lines(t.html(f"loan.ask.{step}", debts=exact_money(debts, t)), *hints), unit)
    rows = in_rows(choices, 2 if step is Step.AMOUNT else 3)
    return Screen(text, [*in_rows(top, 1), *rows, [back(t)]], as_caption=True)


def answer_screen(number: int, report: AnyReport, check: LoanCheck, t: Translator) -> Screen:
    def change(step: Step) -> Button:
        return reply(t(f"loan.change.{step}"), step)

    said = answer(report, check, t)
    text = paragraphs(
        lines(said.title, bold(f"{_MARKS[said.tone]} {said.verdict}"), " ".join(said.reasons)),
        lines(*said.figures),
        lines(bold(t("loan.remedies")), *(f"• {each}" for each in said.remedies)) if said.remedies else None,
        warning_lines(said.cautions),
        t.html("loan.small_print", text=said.small_print),
    )
    present: list[Step] = []
    if isinstance(report, SoleReport):
        payments, figures = Button(t("loan.change.figures"), Open(view="sole", number=number)), []
    else:
        payments, figures = change(Step.PAYMENTS), ["wear"] if wear_asks(report.statement) else []
        figures += [] if report.statement.complete else ["follow_ups"]
        if report.statement.form is not Form.FULL:
            present += [Step.LONG_LOANS] if long_debts(report.statement) else []
            present += [Step.PRESENT_RATE] if check.covers and check.covers.present_loans else []
    return Screen(
        text,
        [
            [view_button("programmes", t, number)],
            *([reply(remedy_label(each, t), f"try.{each.change}")] for each in check.remedies),
            [change(Step.AMOUNT), change(Step.MONTHS), change(Step.PURPOSE)],
            [change(Step.RATE), payments],
            [change(step) for step in present],
            [view_button(view, t, number) for view in figures],
            [back_to_result(number, t)],
        ],
        as_caption=True,
    )


def background_screen(number: int, report: AnyReport, check: LoanCheck, t: Translator) -> Screen:
    way_back = Button(t("loan.button.back"), Open(view="loan", number=number))
    return Screen(
        sections_text(background_sections(report, check, t)), [[way_back], [back_to_result(number, t)]]
    )
