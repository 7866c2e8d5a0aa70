"""The purpose, the amount and the term; then the answer, which stays open for another amount."""

from decimal import Decimal
from typing import Self

from bot.dialogue.amounts import AmountQuestion, InHryvnias, Setting, Unit, is_an_amount, unit_line
from bot.dialogue.cells import Cell
from bot.dialogue.hearing import Reading, Sureness
from bot.dialogue.question import Expects
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.loan.lines import asks_for_the_check
from bot.topics.loan.screens import Step, answer_screen, question_screen
from bot.topics.loan.typed import Request, read_months, read_rate, split_request
from bot.topics.result.inquiry import Inquiry, loan_ceiling
from bot.topics.result.saving import with_loan
from bot.topics.result.screens import result_screen
from bot.topics.result.wanted import WantedLoan
from bot.wording.loan import error_text
from bot.wording.speech import in_hryvnias
from bot.words.figures import Measure
from bot.words.said import Said
from scoring.loan import LoanError, Purpose, Terms
from scoring.loan.check import long_loans_matter
from scoring.loan.data import assumptions
from scoring.loan.figures import WEAR, check_long_loans, long_debts, missing_lines
from scoring.loan.terms import checked_amount
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement import AmountError, parse_amount
from scoring.statement.amounts import is_nothing

_STEP_BEFORE = {Step.AMOUNT: Step.PURPOSE, Step.MONTHS: Step.AMOUNT, Step.LONG_LOANS: Step.MONTHS}
_OWN_AMOUNTS = (Step.PAYMENTS, Step.LONG_LOANS)
_TAKE_AMOUNTS = (Step.AMOUNT, Step.ANSWER, *_OWN_AMOUNTS)
_RATES = (Step.RATE, Step.PRESENT_RATE)
# A bare number this many times the line is likelier hryvnias than a slip.
_LIKELY_HRYVNIAS = 100


class LoanQuestion(AmountQuestion):
    kind = "loan"

    number: int
    # A question stored before there were steps asked for the amount.
    step: Step = Step.AMOUNT
    terms: Terms = Terms()
    amount: Decimal | None = None
    # True too where the owner has no amount in mind.
    amount_given: bool = False
    # True too where the owner does not know.
    long_loans_given: bool = False
    # Our assumption stands in for it, and the answer says so.
    purpose_waived: bool = False

    @classmethod
    def about(cls, number: int, report: AnyReport) -> Self:
        """With the answers of the check that the result already holds."""
        if not report.terms:
            return cls(number=number)
        return cls(
            number=number, terms=report.terms, amount=report.loan, amount_given=True, purpose_waived=True
        )

    @property
    def expects(self) -> Expects:
        return Expects.AMOUNT if self.step in _TAKE_AMOUNTS else Expects.CHOICE

    @property
    def is_outcome(self) -> bool:
        return self.step is Step.ANSWER

    @property
    def result_number(self) -> int:
        return self.number

    @property
    def asks_for_the_loan(self) -> bool:
        return self.step not in _OWN_AMOUNTS

    @property
    def point(self) -> str:
        return self.step.value

    def turn_to(self, talk: Talk, point: str) -> bool:
        self.step = Step(point)
        return True

    @property
    def _unanswered(self) -> Step | None:
        given = {
            Step.PURPOSE: self.terms.purpose or self.purpose_waived,
            Step.AMOUNT: self.amount_given,
            Step.MONTHS: self.terms.months,
        }
        return next((step for step, answer in given.items() if not answer), None)

    async def show(self, talk: Talk) -> None:
        await self._show(talk, (await talk.any_result(self.number)).report)

    async def _show(self, talk: Talk, report: AnyReport) -> None:
        t = talk.t
        if self.step is Step.ANSWER and report.loan_check:
            await talk.prompt(answer_screen(self.number, report, report.loan_check, t))
        else:
            unit = None
            if self.step in _TAKE_AMOUNTS:
                unit = t.html("sole.unit") if isinstance(report, SoleReport) else unit_line(talk)
            await talk.prompt(question_screen(self.step, report, self.terms, t, unit))

    async def begin(self, talk: Talk) -> None:
        talk.state.drop_side_questions()
        talk.state.questions.append(self)
        await self.advance(talk)

    async def advance(self, talk: Talk) -> None:
        """To the first unanswered step, or else to the answer, which is saved with the result."""
        report = (await talk.any_result(self.number)).report
        self.step = self._unanswered or Step.ANSWER
        if self.step is Step.ANSWER and isinstance(report, Report) and missing_lines(report.statement):
            # The question was stored by an earlier release, which asked for fewer lines first.
            await self._ask_lines(talk, report)
            return
        if self.step is Step.ANSWER and self._needs_long_loans(report):
            self.step = Step.LONG_LOANS
        elif self.step is Step.ANSWER and self._is_new(report):
            report = with_loan(talk, report, self.amount, self.terms)
            talk.account.update_result(self.number, report=report)
        await self._show(talk, report)

    def _is_new(self, report: AnyReport) -> bool:
        return (self.amount, self.terms) != (report.loan, report.terms)

    def _needs_long_loans(self, report: AnyReport) -> bool:
        if self.long_loans_given or self.terms.long_loans is not None or isinstance(report, SoleReport):
            return False
        return self._is_new(report) and long_loans_matter(report.statement, self.amount, self.terms)

    async def pressed(self, talk: Talk, value: str) -> None:
        report = (await talk.any_result(self.number)).report
        if self.step is Step.ANSWER:
            await self._change(talk, report, value)
        elif value == "all" and self.step is Step.LONG_LOANS and isinstance(report, Report):
            await self._take(talk, self.step, long_debts(report.statement))
        elif value != "back":
            await self._take(talk, self.step, self._button_value(value))
        elif not self._unanswered and not self._needs_long_loans(report):
            # Until the check is made, "back" retraces the steps; after that it returns to the answer.
            await self.advance(talk)
        elif self.step in _STEP_BEFORE:
            self.step = _STEP_BEFORE[self.step]
            await self.show(talk)
        else:
            talk.close(self)
            await talk.show(result_screen(await talk.any_result(self.number), talk.t))

    def _button_value(self, value: str) -> Decimal | str | None:
        try:
            return None if value == "none" else parse_amount(value)
        except AmountError:
            return value if self.step is Step.PURPOSE else None

    async def _change(self, talk: Talk, report: AnyReport, value: str) -> None:
        remedies = report.loan_check.remedies if report.loan_check else ()
        if remedy := next((each for each in remedies if value == f"try.{each.change}"), None):
            rate = remedy.loan.rate if remedy.change == "programme" else self.terms.rate
            self.amount, self.terms = (
                remedy.loan.amount,
                self.terms.changed(months=remedy.loan.months, rate=rate),
            )
            await self.advance(talk)
        else:
            self.step = Step(value) if value in tuple(Step) else self.step
            await self._show(talk, report)

    async def _take(self, talk: Talk, step: Step, value: Decimal | str | None) -> None:
        try:
            if step is not Step.AMOUNT:
                terms = self.terms.changed(**{step.value: value})
                if step is Step.LONG_LOANS:
                    check_long_loans((await talk.result(self.number)).report.statement, terms)
                    self.long_loans_given = True
                self.terms = terms
            else:
                self.amount = checked_amount(value) if isinstance(value, Decimal) else None
                self.amount_given = True
        except LoanError as error:
            talk.note(error_text(error, talk.t))
            return
        if step is Step.AMOUNT and self.amount and self._unanswered:
            talk.note(f"✅ {in_hryvnias(self.amount, talk.t)}")
        await self.advance(talk)

    def _split(self, text: str) -> Request:
        request = Request(None, None, text) if self.step in _RATES else split_request(text)
        is_bare_term = self.step is Step.MONTHS and not request.term
        return Request(None, request.amount, request.rate) if is_bare_term else request

    def reads(self, text: str) -> bool:
        if self.step is Step.PURPOSE or self.step in _OWN_AMOUNTS:
            return super().reads(text)
        amount, term, rate = self._split(text)
        try:
            for part, read in ((term, read_months), (rate, read_rate)):
                if part:
                    read(part)
        except LoanError as error:
            return error.fault != "unreadable"
        return not amount or (is_an_amount(amount) and not (self.step is Step.ANSWER and is_nothing(amount)))

    async def hears(self, talk: Talk, said: Said, message_id: int) -> Reading | None:
        figures = list(said.figures.values())
        if self.step is Step.ANSWER:
            # A sentence may change several things, and is then read as an opening one is.
            is_number = [each.measure for each in figures] == [Measure.COUNT] and not said.of("for")
            return await super().hears(talk, said, message_id) if is_number else None
        if self.step in _TAKE_AMOUNTS:
            return await super().hears(talk, said, message_id)
        if self.step is Step.PURPOSE or len(figures) != 1 or said.asks or said.unknown:
            return None
        figure, wanted = figures[0], Measure.TIME if self.step is Step.MONTHS else Measure.RATE
        if figure.measure not in (wanted, Measure.COUNT) or figure.value is None or figure.rough:
            return None
        return self.answered(talk, f"{figure.value:f}", message_id, Sureness.PLAIN)

    async def take_request(self, talk: Talk, wanted: WantedLoan) -> None:
        """What a sentence asks for is answered at once: the purpose can be named afterwards."""
        if wanted.amount:
            self.amount, self.amount_given = wanted.amount, True
        self.purpose_waived |= self.amount_given
        self.terms = self.terms.changed(**wanted.terms.model_dump(exclude_none=True))
        report = (await talk.any_result(self.number)).report
        if isinstance(report, SoleReport) and self.terms.purpose is Purpose.CREDIT_LINE:
            self.terms = self.terms.changed(purpose=None)
        if isinstance(report, Report) and not report.loan_check and missing_lines(report.statement):
            await self._ask_lines(talk, report)
        else:
            await self.begin(talk)

    async def _ask_lines(self, talk: Talk, report: Report) -> None:
        talk.note(talk.t("loan.need_lines"))
        asks = asks_for_the_check(report.statement)
        await talk.ask(LinesForLoan(number=self.number, asks=asks, waiting=self))

    async def typed(self, talk: Talk, text: str, message_id: int) -> None:
        step, t = self.step, talk.t
        if step is Step.PURPOSE:
            talk.note(t("loan.purpose.by_button"))
            return
        if step is Step.ANSWER and any(
            text.strip() in map(str, usual) for usual in assumptions().terms.values()
        ):
            talk.note(t("loan.sum_or_term", number=text.strip()))
            return
        if step in _OWN_AMOUNTS:
            await super().typed(talk, text, message_id)
            return
        rate_of = Step.PRESENT_RATE if step is Step.PRESENT_RATE else Step.RATE
        amount, term, rate = self._split(text)
        try:
            months = read_months(term) if term else self.terms.months
            rates = {rate_of.value: read_rate(rate)} if rate else {}
            self.terms = self.terms.changed(months=months, **rates)
        except LoanError as error:
            talk.note(error_text(error, t))
            return
        await (super().typed(talk, amount, message_id) if amount else self.advance(talk))

    async def setting(self, talk: Talk) -> Setting | InHryvnias:
        report = (await talk.any_result(self.number)).report
        months = 1 if self.step is Step.PAYMENTS else None
        if isinstance(report, SoleReport):
            return InHryvnias(months)
        statement = report.statement
        if self.step is Step.LONG_LOANS:
            debts, others = long_debts(statement), statement.lines.values()
            return Setting(
                statement.form, None, None, others, Unit.THOUSANDS, debts, _LIKELY_HRYVNIAS * debts
            )
        ceiling = loan_ceiling(statement) / (12 if months else 1)
        return Setting(
            statement.form, None, months, statement.lines.values(), Unit.THOUSANDS, ceiling=ceiling
        )

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        await self._take(talk, self.step if self.step in _OWN_AMOUNTS else Step.AMOUNT, amount)


class LinesForLoan(Inquiry):
    kind = "loan.lines"
    # The answers about the loan that were given before these lines.
    waiting: LoanQuestion | None = None

    async def show(self, talk: Talk) -> None:
        answered = len(self.answers)
        if (
            0 < answered < len(self.asks)
            and self.asks[answered - 1].cell == Cell(WEAR)
            and not self.answers[-1]
        ):
            # With no wear today, that at the year's start is of no use.
            self.answers.append(None)
        await super().show(talk)

    async def setting(self, talk: Talk) -> Setting:
        statement = (await talk.result(self.number)).report.statement
        return (await super().setting(talk))._replace(ceiling=loan_ceiling(statement))

    async def take_amount(self, talk: Talk, amount: Decimal, *, unit_assumed: bool = False) -> None:
        # The forms print wear in brackets.
        is_wear = (cell := self._ask.cell) and cell.line == WEAR
        if is_wear and self.standing[1:2] == [None]:
            # The wear at the year's start was passed over for the answer that this one replaces.
            self.standing = []
        await super().take_amount(talk, abs(amount) if is_wear else amount)

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await (self.waiting or LoanQuestion.about(saved.number, saved.report)).begin(talk)
