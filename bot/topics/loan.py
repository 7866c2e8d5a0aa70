"""How much can be borrowed without losing the class, and the class after a loan."""

from collections.abc import Mapping
from decimal import Decimal

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.screen import Button, Open, Screen, bold, lines, paragraphs, sections_text, warning_lines
from bot.dialogue.talk import Talk
from bot.dialogue.topic import Topic
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.topics.result.inquiry import Ask, Inquiry, asks_for
from bot.topics.result.saving import assess_like
from bot.topics.result.screens import back_to_result
from bot.wording import assessment as say
from bot.wording.advice import class_change, doubts, headroom_section, new_warnings
from scoring.advice import Action, apply_actions, moves_for
from scoring.reg351 import Assessment

_AMOUNT = Ask(prompt="advice.loan.ask", positive=True)


class LinesForLoan(Inquiry):
    kind = "loan.lines"

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        await _ask_amount(talk, saved)


class LoanAmount(Inquiry):
    kind = "loan"

    async def finish(self, talk: Talk, saved: SavedResult) -> None:
        report, amount = saved.report, self.answers[0]
        assert amount is not None
        try:
            changed = {
                name: apply_actions(report.statement, [Action(move=name, amount=amount)])
                for name, move in moves_for(report.statement.form).items()
                if move.is_loan
            }
        except ValueError:
            talk.note(talk.t("chat.amount.error.too_large"))
            await talk.ask(LoanAmount(number=saved.number, asks=self.asks))
            return
        after = {name: assess_like(talk, report, statement) for name, statement in changed.items()}
        await self.listen_again(talk, _outcome(saved, amount, after, talk.t))


def _outcome(saved: SavedResult, amount: Decimal, after: Mapping[str, Assessment], t: Translator) -> Screen:
    """`after` is the assessment with the loan, by move."""
    now = saved.report.assessment
    outcomes = [
        t(
            "advice.loan.outcome",
            purpose=t(f"advice.purpose.{move}"),
            number=assessment.borrower_class,
            pd=say.pd_range(assessment.pd, t),
            verdict=class_change(now, assessment, t),
        )
        for move, assessment in after.items()
    ]
    flattered = any(each.model_class < now.model_class for each in after.values())
    warnings = dict.fromkeys(text for each in after.values() for text in new_warnings(now, each, t))
    text = paragraphs(
        lines(
            bold(t("advice.loan.title", amount=t.money(amount))),
            t("advice.loan.now", number=now.borrower_class, pd=say.pd_range(now.pd, t)),
        ),
        lines(*outcomes),
        t("advice.loan.better_is_no_reason") if flattered else None,
        warning_lines(warnings),
        lines(t("advice.headroom.no_offer"), t("advice.loan.assumptions")),
    )
    again = Button(t("advice.button.other_amount"), Open(view="loan", number=saved.number))
    return Screen(text, [[again], [back_to_result(saved.number, t)]])


async def show_headroom(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    statement = saved.report.statement
    loans = [move for move in moves_for(statement.form).values() if move.is_loan]
    if missing := statement.missing(line for move in loans for line in move.needs):
        talk.note(talk.t("advice.need_lines"))
        await talk.ask(LinesForLoan(number=number, asks=asks_for(statement.form, missing)))
    else:
        await _ask_amount(talk, saved)


async def _ask_amount(talk: Talk, saved: SavedResult) -> None:
    talk.note(warning_lines(doubts(saved.report.assessment, talk.t)))
    talk.note(sections_text([headroom_section(saved.report, talk.t)]))
    await talk.ask(LoanAmount(number=saved.number, asks=[_AMOUNT]))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_headroom, opens("loan"))
    return routes


TOPIC = Topic(router)
