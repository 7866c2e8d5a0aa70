"""Asking for more amounts about a saved result, then handing the answers to the topic that wanted them."""

from collections.abc import Awaitable, Callable
from decimal import Decimal

from bot.conversation.amounts import pressed_amount, typed_amount
from bot.conversation.results import with_answers
from bot.conversation.screen import Screen, lines, paragraphs
from bot.conversation.talk import Talk
from bot.storage import SavedResult
from bot.views.amount import amount_question, echo
from bot.views.result import result_screen
from bot.wizard.inquiry import Ask, Inquiry
from bot.wizard.lines import lines_answered, signed_answer

Continuation = Callable[[Talk, SavedResult, Inquiry], Awaitable[None]]
_CONTINUATIONS: dict[str, Continuation] = {}


def on_answers(topic: str) -> Callable[[Continuation], Continuation]:
    """Registers what runs when the topic's inquiry is complete. Topics are stored, so keep their names."""

    def register(continuation: Continuation) -> Continuation:
        _CONTINUATIONS[topic] = continuation
        return continuation

    return register


async def begin_inquiry(
    talk: Talk,
    topic: str,
    saved: SavedResult,
    asks: list[Ask],
    *,
    context: dict[str, str] | None = None,
    note: str | None = None,
) -> None:
    talk.state.leave_side_questions()
    statement = saved.report.statement
    inquiry = Inquiry(
        topic=topic,
        number=saved.number,
        form=statement.form,
        asks=asks,
        context=context or {},
        plain=statement.sole_proprietor,
    )
    talk.state.inquiry = inquiry
    await continue_inquiry(talk, inquiry, note)


def keep_listening(talk: Talk, inquiry: Inquiry) -> None:
    """People answer a calculation with another amount, which must not land in an open draft."""
    talk.state.inquiry = inquiry.model_copy(update={"answers": [], "lingering": True})


async def continue_inquiry(talk: Talk, inquiry: Inquiry, note: str | None = None) -> None:
    talk.state.readings = ()
    done = len(inquiry.answers)
    if done < len(inquiry.asks):
        talk.state.step = "amount.inquiry"
        screen = amount_question(
            inquiry.asks[done], inquiry.form, (done + 1, len(inquiry.asks)), talk.t, plain=inquiry.plain
        )
        await talk.show(screen._replace(text=paragraphs(note, screen.text)))
        return
    talk.state.leave_side_questions()
    talk.next_turn()
    if note:
        await talk.show(Screen(lines(note)))
    await _CONTINUATIONS[inquiry.topic](talk, await talk.result(inquiry.number), inquiry)


async def inquiry_typed(talk: Talk, inquiry: Inquiry, text: str) -> None:
    if (amount := await typed_amount(talk, text)) is not None:
        await _record(talk, inquiry, amount)


async def inquiry_pressed(talk: Talk, inquiry: Inquiry, value: str) -> None:
    if (amount := pressed_amount(talk, value)) is not None:
        await _record(talk, inquiry, amount)
        return
    if value == "back" and not inquiry.answers:
        talk.state.leave_side_questions()
        await talk.show(result_screen(await talk.result(inquiry.number), talk.t))
        return
    if value == "back":
        inquiry.answers.pop()
    elif value == "skip" and inquiry.asks[len(inquiry.answers)].optional:
        inquiry.answers.append(None)
    await continue_inquiry(talk, inquiry)


async def inquiry_pasted(talk: Talk, inquiry: Inquiry, figures: dict[int, Decimal]) -> bool:
    """Takes the pasted lines that are yet to be asked. False leaves the paste to the wizard."""
    done = len(inquiry.answers)
    waiting = inquiry.asks[done:]
    given = [ask for ask in waiting if ask.line in figures and ask.previous == waiting[0].previous]
    if given:
        inquiry.asks[done:] = [*given, *(ask for ask in waiting if ask not in given)]
        await _record(talk, inquiry, *(signed_answer(figures, ask.line or 0) for ask in given))
    elif not inquiry.lingering:
        await continue_inquiry(talk, inquiry, talk.t("chat.not_asked"))
    return bool(given) or not inquiry.lingering


async def _record(talk: Talk, inquiry: Inquiry, *amounts: Decimal) -> None:
    echoes = []
    for amount in amounts:
        ask = inquiry.asks[len(inquiry.answers)]
        if ask.positive and amount <= 0:
            await continue_inquiry(talk, inquiry, talk.t("chat.amount.error.not_positive"))
            return
        if ask.line:
            amount = signed_answer(lines_answered(inquiry.form, ask.line, amount), ask.line)
        inquiry.answers.append(amount)
        echoes.append(echo(ask, inquiry.form, amount, talk.t, plain=inquiry.plain))
    if ask.fact and len(inquiry.answers) < len(inquiry.asks):
        await with_answers(talk, await talk.result(inquiry.number), inquiry)
    await continue_inquiry(talk, inquiry, lines(*echoes))
