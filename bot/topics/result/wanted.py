"""A loan that was named before there was a result, and the result that the owner has in view."""

from decimal import Decimal

from bot.dialogue.screen import Open, unpack
from bot.dialogue.state import Lasting
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.result.screens import show_card
from scoring.loan import Terms
from scoring.report import AnyReport


class WantedLoan(Lasting):
    amount: Decimal | None = None
    terms: Terms = Terms()


def take_wanted_loan(talk: Talk) -> WantedLoan:
    wanted = talk.state.recall(WantedLoan)
    talk.state.forget(WantedLoan)
    return wanted


async def show_new_result(talk: Talk, number: int) -> None:
    await show_card(talk, await talk.any_result(number))
    if talk.state.remembers(WantedLoan):
        talk.note(talk.t("opening.loan_now"))
        talk.tap(Open(view="wanted_loan", number=number).pack())


def result_on_screen(talk: Talk) -> int | None:
    if talk.state.shown:
        return talk.state.shown.result_number
    views = filter(None, (unpack(Open, each.data or "") for each in talk.state.buttons))
    # The number of the list of results is its page.
    numbers = {each.number for each in views if each.number and each.view != "history"}
    return numbers.pop() if len(numbers) == 1 else None


async def result_in_view(talk: Talk) -> SavedResult[AnyReport] | None:
    """The one on screen; else the latest, unless a new one is under way."""
    number = result_on_screen(talk)
    if not (number or talk.state.has_work):
        number = next((each.number for each in await talk.account.results()), None)
    return await talk.account.result(number) if number else None
