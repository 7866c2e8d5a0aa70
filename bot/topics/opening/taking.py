"""Showing what a sentence was understood to state, and going on from it."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from bot.dialogue.screen import Open, lines
from bot.dialogue.talk import Talk
from bot.i18n import Translator
from bot.topics.loan.question import LoanQuestion
from bot.topics.result.wanted import WantedLoan, result_in_view
from bot.topics.sole.answers import Answers, Step
from bot.topics.sole.question import SoleQuestion
from bot.topics.sole.screens import amount_echo
from bot.topics.statement.question import DraftQuestion
from bot.topics.statement.steps import Stage
from bot.wording.assessment import activity, form_name
from bot.wording.loan import error_text
from bot.wording.speech import in_hryvnias, rate_text, term_text
from bot.wording.text import short_title
from bot.words.opening import Told
from scoring.loan import LoanError
from scoring.loan.terms import checked_amount
from scoring.reg351.sole import MOST_A_MONTH
from scoring.report import Report
from scoring.statement import Form, section_of


def _under_way(talk: Talk) -> DraftQuestion | SoleQuestion | None:
    """The topmost work, if it is one that a sentence can add to."""
    top = talk.state.work
    if isinstance(top, DraftQuestion):
        return None if top.holds_answers or top.draft.company_code else top
    return top if isinstance(top, SoleQuestion) else None


def can_take_business(talk: Talk, told: Told) -> bool:
    """A sentence never takes the place of figures that were given."""
    work = _under_way(talk)
    if isinstance(work, SoleQuestion) and work.holds_answers:
        is_same = told.who in (None, "sole") and told.kved in (None, work.answers.kved)
        # A declaration's takings and taxes are changed only at their own questions, which say what follows.
        return is_same and not work.answers.declaration and bool(told.has_flows or told.doubts)
    if isinstance(work, SoleQuestion) and told.who not in (None, "sole"):
        return not any(each.holds_answers for each in talk.state.questions)
    return work is not None or not talk.state.has_work


async def take(talk: Talk, told: Told, number: int | None) -> None:
    """`number` is the result on screen."""
    wanted = _wanted(talk, told)
    saved = None
    if not (told.about_business or talk.in_caption):
        saved = await (talk.account.result(number) if number else result_in_view(talk))
    # A firm's costs are several lines of its statement.
    has_unused = told.who not in (None, "sole") and (told.costs or told.payments)
    talk.note(talk.t("opening.left_out") if told.left_out or has_unused else None)
    if saved is None:
        await _begin(talk, told, wanted)
    elif isinstance(saved.report, Report) and saved.report.statement.sole_proprietor:
        talk.tap(Open(view="loan", number=saved.number).pack())
    else:
        talk.note(None if number else talk.t("opening.of_result", title=short_title(saved.title)))
        begun = talk.state.find(LoanQuestion)
        is_same = begun and begun.number == saved.number
        question = begun if begun and is_same else LoanQuestion.about(saved.number, saved.report)
        if wanted.amount and not (wanted.terms.months or question.terms.months):
            talk.note(f"✅ {in_hryvnias(wanted.amount, talk.t)}")
        await question.take_request(talk, wanted)


def _wanted(talk: Talk, told: Told) -> WantedLoan:
    """What cannot be is named and left out."""
    wanted, terms = WantedLoan(), {"months": told.months, "rate": told.rate, "purpose": told.purpose}
    with _naming_the_fault(talk):
        wanted.amount = told.loan and checked_amount(told.loan)
    for name, value in terms.items():
        with _naming_the_fault(talk):
            wanted.terms = wanted.terms.changed(**{name: value})
    return wanted


@contextmanager
def _naming_the_fault(talk: Talk) -> Iterator[None]:
    try:
        yield
    except LoanError as error:
        talk.note(error_text(error, talk.t))


def _remember(talk: Talk, wanted: WantedLoan) -> WantedLoan:
    """A term alone changes the loan that was named before."""
    if not (wanted.amount or (wanted.terms.months and talk.state.remembers(WantedLoan))):
        return wanted
    kept = talk.state.recall(WantedLoan)
    kept.amount = wanted.amount or kept.amount
    kept.terms = kept.terms.changed(**wanted.terms.model_dump(exclude_none=True))
    return kept


def _monthly(talk: Talk, told: Told) -> dict[Step, Decimal]:
    sums = {Step.TAKINGS: told.takings}
    if told.who in (None, "sole"):
        sums |= {Step.COSTS: told.costs, Step.PAYMENTS: told.payments}
    monthly = {step: round(amount, 3) for step, amount in sums.items() if amount is not None}
    if any(amount > MOST_A_MONTH for amount in monthly.values()):
        talk.note(talk.t("chat.amount.error.too_large"))
        return {}
    return monthly


async def _begin(talk: Talk, told: Told, wanted: WantedLoan) -> None:
    t, state, work, monthly = talk.t, talk.state, _under_way(talk), _monthly(talk, told)
    rows = [f"• {each}" for each in _understood(told, monthly, _remember(talk, wanted), t)]
    talk.note(lines(t("opening.understood"), *rows) if rows else t("opening.loan_first"))
    if not told.about_business and state.has_work:
        if not state.shown:
            state.drop_side_questions()
            await talk.resume()
    elif isinstance(work, SoleQuestion) and told.who in (None, "sole"):
        await work.take_stated(talk, told.kved, told.offered, monthly)
    elif isinstance(work, DraftQuestion):
        state.drop_side_questions()
        await _fill_draft(talk, told, monthly, work)
    else:
        talk.keep_only(question := DraftQuestion())
        await _fill_draft(talk, told, monthly, question)


async def _fill_draft(talk: Talk, told: Told, monthly: dict[Step, Decimal], question: DraftQuestion) -> None:
    draft = question.draft
    draft.kved, draft.monthly = told.kved or draft.kved, (draft.monthly or {}) | monthly
    question.step, question.offered = Stage.SIZE, told.offered
    if told.who == "sole":
        await question.go_on_as_sole(talk)
    else:
        draft.form = Form(told.who) if told.who in tuple(Form) else draft.form
        await question.advance(talk)


def _understood(told: Told, monthly: dict[Step, Decimal], wanted: WantedLoan, t: Translator) -> Iterator[str]:
    if told.who:
        yield form_name(Form(told.who), t) if told.who in tuple(Form) else t(f"opening.who.{told.who}")
    if told.kved:
        yield activity(told.kved, section_of(told.kved), t)
    if told.takings and monthly and told.who not in (None, "sole"):
        yield t("opening.revenue", amount=in_hryvnias(round(12 * told.takings, 1), t))
    else:
        yield from (amount_echo(step, Answers(amounts=monthly), t) for step in monthly)
    if wanted.amount:
        months, rate, purpose = wanted.terms.months, wanted.terms.rate, wanted.terms.purpose
        parts = [
            in_hryvnias(wanted.amount, t),
            months and t("opening.term", term=term_text(months, t)),
            rate and t("opening.rate", rate=rate_text(rate, t)),
            purpose and f"({t(f'loan.purpose.{purpose}').lower()})",
        ]
        yield t("opening.loan", loan=" ".join(str(each) for each in parts if each))
