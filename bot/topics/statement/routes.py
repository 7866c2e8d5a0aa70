"""Ways into the wizard: a new draft, a copy of a saved result, and scoring one again."""

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import CallbackQuery, Message

from bot.dialogue.filters import opens
from bot.dialogue.question import Question
from bot.dialogue.screen import Screen, lines, reply
from bot.dialogue.talk import Talk
from bot.storage import SavedResult
from bot.topics.result.screens import show_card
from bot.topics.statement.block import send_block
from bot.topics.statement.draft import Draft
from bot.topics.statement.question import DraftQuestion, begin_draft
from bot.topics.statement.steps import Stage


class KeepDraft(Question):
    """Before a draft gives way to a new one, empty or with the figures of result `number`."""

    kind = "statement.keep"
    number: int = 0

    async def show(self, talk: Talk) -> None:
        t = talk.t
        choices = [[reply(t("chat.view.resume"), "resume")], [reply(t("chat.button.start_over"), "new")]]
        await talk.prompt(Screen(lines(t("chat.has_draft")), choices))

    async def pressed(self, talk: Talk, value: str) -> None:
        talk.close(self)
        if value == "new":
            await _begin(talk, self.number)


async def new(_: Message, talk: Talk) -> None:
    begun = [each for each in talk.state.questions if each.holds_answers]
    talk.keep_only(*begun)
    talk.state.unit_explained = False
    await talk.ask(DraftQuestion(displaces=bool(begun)))


async def new_pressed(_: CallbackQuery, talk: Talk, number: int) -> None:
    """The button may be on any old message, so it never drops a draft unasked."""
    drafts = (each.draft for each in talk.state.questions if isinstance(each, DraftQuestion))
    if any(each.holds_answers for each in talk.state.questions) or any(each != Draft() for each in drafts):
        await talk.ask(KeepDraft(number=number))
    else:
        await _begin(talk, number)


async def _begin(talk: Talk, number: int) -> None:
    draft, talk.state.unit_explained = Draft(), False
    if number:
        saved = await talk.result(number)
        whole = Draft.of(saved.report.statement)
        # Only what the review shows: other lines would contradict the figures that the owner changes.
        blank = {"lines": {}, "previous": {}, "last_year": {}, "complete": False, "title": saved.title}
        draft = whole.model_copy(update=blank)
        for cell in whole.model_copy(update={"complete": False}).cells(talk.services.editions):
            if (amount := whole.amount(cell)) is not None:
                draft.answer(cell, amount)
        talk.note(talk.t("chat.copied"))
    await begin_draft(talk, draft)


async def score_again(_: CallbackQuery, talk: Talk, number: int) -> None:
    saved = await talk.result(number)
    if done := await _scored_again(talk, saved):
        await show_card(talk, done)
        return
    draft = _with_its_answers(saved)
    draft.rolling = bool(draft.rolling)
    editions = talk.services.editions
    if draft.first_unanswered(draft.steps(editions)) or draft.next_fact(editions):
        talk.note(talk.t("chat.again"))
    await _open_over_drafts(talk, draft, None)


async def add_last_year(_: CallbackQuery, talk: Talk, number: int) -> None:
    draft = _with_its_answers(await talk.result(number))
    await _open_over_drafts(talk, draft, Stage.LAST_YEAR if draft.is_interim else None)


def _with_its_answers(saved: SavedResult) -> Draft:
    report = saved.report
    given = {"title": saved.title, "standing": report.standing, "loan": report.loan, "source": saved.number}
    given |= {"terms": report.terms, "reviewed": True, "standing_given": True}
    return Draft.of(report.statement).model_copy(update=given)


async def _open_over_drafts(talk: Talk, draft: Draft, step: Stage | None) -> None:
    """An unfinished draft waits beneath."""
    state = talk.state
    state.drop_side_questions()
    waiting = [
        each for each in state.questions if not (isinstance(each, DraftQuestion) and each.draft.source)
    ]
    state.questions = [*waiting, question := DraftQuestion(draft=draft, step=Stage.REVIEW)]
    await question.advance(talk, step)


async def _scored_again(talk: Talk, saved: SavedResult) -> SavedResult | None:
    """The result that an earlier tap gave, so that a second one makes no copy."""
    old, standing = saved.report.statement, saved.report.standing
    edition = talk.services.editions.model_for(old.form, old.section).edition.id
    for each in await talk.account.results():
        alike = (each.form, each.year, each.kved) == (old.form, old.year, old.kved)
        if alike and (each.title, each.edition) == (saved.title, edition):
            other = await talk.result(each.number)
            new = other.report.statement
            same_record = (
                standing.model_dump(exclude_none=True).items() <= dict(other.report.standing).items()
            )
            same_figures = new.changed(lines=old.lines, open_data=old.open_data) == old
            if same_record and same_figures and old.lines.items() <= new.lines.items():
                return other
    return None


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(new, Command("new"))
    routes.callback_query.register(send_block, opens("all_lines"))
    for view, handler in {"new": new_pressed, "again": score_again, "last_year": add_last_year}.items():
        routes.callback_query.register(handler, opens(view))
    return routes
