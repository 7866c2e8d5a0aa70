"""What owners do, and what must be stored when they are done."""

import re
from decimal import Decimal

from benchmarks.chaos.owner import require
from scoring.reg351 import assess
from scoring.statement import Form, Statement
from scoring.statement.pairs import lines_answered
from tests.readers.samples import CODE, KVED, as_csv, blank_rows, figures, filing

_AMOUNT_TAG = re.compile(r"(<[AB]\d{4}(?:_\d)?>)([^<]+)")
# More taps than any way from the last figure to a result takes.
_MOST_TAPS = 8


class Story:
    # No more than its answers, each of which then waits for a round.
    steps = 0
    # The filing that must be in the open data.
    published = None

    def __init__(self, number, dice):
        self.code, self.dice = f"{30_000_000 + number}", dice
        self.card = self.loan = None

    async def play(self, owner):
        raise NotImplementedError

    def check(self, report, editions):
        raise NotImplementedError

    def amount(self):
        """Too small for its unit to be in doubt."""
        return self.dice.randrange(10, 9000)

    async def answer(self, owner, amount, wrong):
        """At once, or by way of a slip that is then mended; then a reaction, which must undo nothing."""
        way = self.dice.choice(("plain", "plain", "plain", "back", "edit"))
        sent = await owner.send(amount if way == "plain" else wrong)
        if way == "back":
            await owner.press("Назад")
            await owner.send(amount)
        elif way == "edit":
            sent = await owner.edit(sent, amount)
        owner.react(sent)

    async def reach_result(self, owner):
        for _ in range(_MOST_TAPS):
            if owner.sees("Поділитися"):
                self.card = owner.screen.text
                return
            await owner.press()
        require(False, "no result")

    async def check_loan(self, owner, hryvnias_in_a_unit=1000):
        await owner.press("Чи потягну")
        amount, months = self.dice.randrange(50, 900), self.dice.randrange(6, 36)
        await owner.press("обігові")
        sent = await owner.send(amount * 1000 // hryvnias_in_a_unit)
        owner.react(sent)
        await owner.send(f"{months} міс")
        require(f"{amount} 000 грн" in owner.screen.text, "another loan on screen")
        self.loan = (amount, months)

    def check_all(self, report, editions):
        self.check(report, editions)
        require(f"Клас {report.assessment.borrower_class} " in self.card, "another class on screen")
        stored = (report.loan, report.terms.months) if report.loan_check else None
        require(stored == self.loan, "another loan stored")


class Firm(Story):
    form, kved, complete = Form.SMALL, KVED, True

    def check(self, report, editions):
        stored = report.statement
        require(_filled(stored.lines) == _filled(self.lines), "other figures stored")
        expected = Statement(form=self.form, kved=self.kved, lines=self.lines, complete=self.complete)
        model = editions.model_for(expected.form, expected.section)
        require(report.assessment.z == assess(expected, model).z, "another score stored")

    def own_filing(self, digits="12"):
        """The sample firm, at a size that is this owner's alone."""
        scale = int(self.code) % 1000 + 1
        self.lines = {line: amount * scale for line, amount in figures(self.form).items()}
        xml = filing(self.form, digits, code=self.code)
        return _AMOUNT_TAG.sub(lambda tag: f"{tag[1]}{Decimal(tag[2]) * scale}", xml).encode()

    async def send_file(self, owner, content):
        owner.react(await owner.act(lambda: owner.user.telegram.send_file(owner.user, content)))


def _filled(lines):
    return {line: amount for line, amount in lines.items() if amount}


class Typed(Firm):
    steps, kved, complete = 15, "68.20", False

    async def play(self, owner):
        owner.user.pin(await owner.send("/new"))
        await owner.press("Мале")
        await owner.send(self.kved)
        await owner.press()
        self.lines, asked = {}, set()
        while not owner.sees("Усе правильно"):
            found = re.search(r"рядок (\d{4})", owner.screen.text)
            require(found and found[1] not in asked, "a question out of turn")
            asked.add(found[1])
            amount = self.amount()
            self.lines |= lines_answered(self.form, int(found[1]), Decimal(amount))
            await self.answer(owner, amount, amount + 1)
        await self.reach_result(owner)


class Uploaded(Firm):
    """A filing in two files, and then a loan."""

    steps, form = 8, Form.FULL

    async def play(self, owner):
        for half in "21":
            await self.send_file(owner, self.own_filing(half))
        await self.reach_result(owner)
        await self.check_loan(owner)


class Printed(Firm):
    """A table, which is read in a child process."""

    steps = 3

    async def play(self, owner):
        self.lines = figures(self.form)
        await self.send_file(owner, as_csv(blank_rows(self.form)).replace(CODE, self.code).encode())
        await self.reach_result(owner)


class LookedUp(Firm):
    steps = 7

    def __init__(self, number, dice):
        super().__init__(number, dice)
        self.published = self.own_filing()

    async def play(self, owner):
        owner.react(await owner.send(self.code))
        await self.reach_result(owner)
        await self.check_loan(owner)


class Sole(Story):
    steps = 14

    async def play(self, owner):
        await owner.send("/new")
        await owner.press("ФОП")
        await owner.send("47.71")
        # Takings, costs, other income and payments, in hryvnias.
        self.amounts = [least + self.amount() for least in (150_000, 80_000, 1000, 1000)]
        for amount in self.amounts:
            await self.answer(owner, amount, amount + 1)
        await self.reach_result(owner)
        await self.check_loan(owner, hryvnias_in_a_unit=1)

    def check(self, report, editions):
        person = report.person
        stored = [amount * 1000 for amount in (*dict(person.earnings).values(), person.payments)]
        require(stored == self.amounts, "other figures stored")


STORIES = (Typed, Uploaded, Sole, LookedUp, Printed)
