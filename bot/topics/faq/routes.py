"""Answering a subject, or offering the nearest ones."""

from functools import partial

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.dialogue.filters import opens
from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.screen import Button, Open, Screen, accountant_button, in_rows, resume_button, view_button
from bot.dialogue.talk import Refusal, Talk
from bot.storage import SavedResult
from bot.topics.faq.screens import About, answer_text, subject_button, subjects_screen
from bot.topics.faq.terms import explain_term
from bot.topics.result.saving import with_loan
from bot.topics.result.screens import back_to_result
from bot.topics.result.wanted import result_in_view, result_on_screen
from bot.wording.facts import Law, Own
from bot.words.said import Said
from bot.words.subjects import Subject, subject_of, subjects
from scoring.loan import Terms
from scoring.reg351 import is_repealed
from scoring.report import AnyReport, Report

# For someone who seems lost, and has come near no subject.
_FIRST_OFFERS = ("how", "class", "chances")


async def hears(talk: Talk, said: Said) -> Reading:
    shown, (sure, nearest) = talk.state.shown, subject_of(said)
    # No subject lists the names of the statement's lines.
    asks_of_a_line = said.of("define") and (not sure or sure.name == "term")
    if asks_of_a_line and (term := await explain_term(talk, said)):
        return Reading(Sureness.ASKED, Understood.SUBJECT, partial(_say, talk, term))
    # With a figure or a "no", it is likelier an answer that was not understood.
    may_answer = shown and not said.asks and (said.figures or said.of("no") - said.of("none"))
    # A view of a result is not meant in the middle of an assessment.
    is_beside_the_point = sure and sure.opens and not (sure.listed or said.asks) and shown and shown.lasting
    if sure is None or may_answer or is_beside_the_point:
        return Reading(Sureness.NONE, Understood.NOTHING, partial(_offer, talk, said, nearest))
    sureness = Sureness.ASKED if said.asks else Sureness.MENTIONED
    if sure.yields:
        sureness = Sureness.IN_PASSING
    elif sure.weight > 1 and not said.asks and 0 not in said.of("yes") | said.of("ok"):
        # «Грант» or «5-7-9» says more than the button's word beside it.
        sureness = Sureness.STATED
    return Reading(sureness, Understood.SUBJECT, partial(answer, talk, sure, said))


async def _offer(talk: Talk, said: Said, nearest: list[Subject]) -> None:
    t, shown = talk.t, talk.state.shown
    if not any(map(str.isalpha, said.text)) and talk.state.open:
        return
    if not shown and (number := result_on_screen(talk)):
        talk.offer([back_to_result(number, t)])
    if nearest or said.asks or (shown.is_outcome if shown else not talk.state.has_work):
        talk.offer(
            subject_button(each, t) for each in nearest or [subjects()[name] for name in _FIRST_OFFERS]
        )


async def answer(talk: Talk, subject: Subject, said: Said | None = None) -> None:
    if subject.command:
        talk.retype(f"/{subject.command}")
        return
    saved = await result_in_view(talk)
    view = _view(talk, subject, saved)
    if view and subject.opens and said and (not said.asks or not subject.listed):
        assert isinstance(view.action, Open)
        talk.tap(view.action.pack())
        return
    text = await explain_term(talk, None) if subject.name == "term" else None
    own = Own(_with_a_check(talk, subject, saved.report), saved.title, talk.t) if saved else None
    text = text or answer_text(subject, Law(talk.services.editions, talk.t), own, talk.t)
    await _say(talk, text, view, accountant_button(talk.t) if subject.for_accountant else None)


def _with_a_check(talk: Talk, subject: Subject, report: AnyReport) -> AnyReport:
    """For a subject that leads to the loan check: that of the largest loan, unsaved, where none was made."""
    is_outdated = isinstance(report, Report) and (
        report.statement.sole_proprietor or is_repealed(report.assessment.edition)
    )
    if subject.view != "loan" or report.loan_check or is_outdated:
        return report
    return with_loan(talk, report, None, Terms())


def _view(talk: Talk, subject: Subject, saved: SavedResult[AnyReport] | None) -> Button | None:
    if not (saved and subject.view) or (subject.for_firms and not isinstance(saved.report, Report)):
        return None
    return view_button(subject.view, talk.t, saved.number)


async def _say(talk: Talk, text: str, view: Button | None = None, extra: Button | None = None) -> None:
    t, shown = talk.t, talk.state.shown
    if shown and not shown.is_outcome:
        # With no buttons of its own, it is followed by the question.
        talk.offer([extra] if extra else [])
        await talk.show(Screen(text))
        return
    if number := result_on_screen(talk):
        onward = [Button(t("loan.button.back"), Open(view="loan", number=number))] if shown else []
        onward += [back_to_result(number, t)]
    else:
        onward = [resume_button(t) if talk.state.has_work else view_button("new", t)]
    buttons = {str(each.action): each for each in (view, extra, *onward) if each}
    talk.keep_buttons()
    await talk.show(Screen(text, in_rows(list(buttons.values()), 1)))


async def chosen(_: CallbackQuery, callback_data: About, talk: Talk) -> None:
    subject = subjects().get(callback_data.name)
    if not (subject and subject.listed):
        raise Refusal(talk.t("chat.stale_button"))
    await answer(talk, subject)


async def list_subjects(_: CallbackQuery, talk: Talk) -> None:
    await talk.show(subjects_screen(talk.t, has_work=talk.state.has_work))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(chosen, About.filter())
    routes.callback_query.register(list_subjects, opens("subjects"))
    return routes
