"""Moving a draft from question to question, and on to its result."""

import datetime as dt
from decimal import Decimal

from bot.conversation.amounts import pressed_amount, typed_amount
from bot.conversation.results import deliver_result, save_result
from bot.conversation.screen import paragraphs
from bot.conversation.talk import Talk
from bot.i18n import Translator
from bot.views.amount import echo
from bot.views.wizard import CHOICES, periods, step_screen, which_activity
from bot.wizard.activities import find_activities
from bot.wizard.draft import RECORD_STEPS, SIZE_MEASURES, Draft
from bot.wizard.inquiry import Ask
from bot.wizard.lines import lines_answered, signed_answer
from bot.wording.assessment import activity, form_name
from scoring.reg351 import Standing
from scoring.report import build_report
from scoring.statement import Form, KvedError, parse_kved, section_of
from scoring.statement.size import size_by_law


def _today() -> dt.date:
    return dt.datetime.now(dt.UTC).date()


async def begin_draft(talk: Talk, draft: Draft, note: str | None = None) -> None:
    """Make this the user's draft, and ask its first unanswered question."""
    talk.state.draft = draft
    talk.state.upload.close()
    await ask_next(talk, draft, note)


async def ask_next(talk: Talk, draft: Draft, note: str | None = None) -> None:
    talk.state.leave_side_questions()
    step = draft.step(talk.services.editions)
    talk.state.step = "amount" if step.isdigit() else step
    screen = step_screen(draft, step, talk.services.editions, _today(), talk.t)
    await talk.show(screen._replace(text=paragraphs(note, screen.text)))


async def draft_typed(talk: Talk, draft: Draft, text: str, message_id: int) -> None:
    step = draft.step(talk.services.editions)
    if step.isdigit():
        draft.typed[message_id] = int(step)
        if (amount := await typed_amount(talk, text)) is not None:
            draft.at = None
            await ask_next(talk, draft, record_amount(draft, int(step), amount, talk.t))
    elif step.startswith("activity"):
        await _activity_typed(talk, draft, text)
    else:
        await ask_next(talk, draft, talk.t("chat.use_buttons"))


def record_amount(draft: Draft, line: int, amount: Decimal, t: Translator) -> str:
    """Returns the amount as understood."""
    form = draft.form or Form.SMALL
    draft.answer(lines_answered(form, line, amount))
    return echo(Ask(line=line), form, signed_answer(draft.lines, line), t, plain=draft.sole_proprietor)


async def _activity_typed(talk: Talk, draft: Draft, text: str) -> None:
    try:
        kveds = [parse_kved(text)]
    except KvedError as error:
        kveds = find_activities(text[:200]) if error.code == "unreadable" else []
        if not kveds:
            await ask_next(talk, draft, talk.t(f"chat.activity.error.{error.code}"))
            return
    if len(kveds) > 1:
        await talk.show(which_activity(kveds[:6], talk.t))
    else:
        await ask_next(talk, draft, _set_activity(draft, kveds[0], talk.t))


def _set_activity(draft: Draft, kved: str, t: Translator) -> str:
    draft.kved, draft.at = kved, None
    return f"✅ {activity(kved, section_of(kved), t)}"


async def draft_pressed(talk: Talk, draft: Draft, value: str) -> None:
    """A value that the step never offered leaves the draft as it is."""
    editions, t = talk.services.editions, talk.t
    step, note = draft.step(editions), None
    if value == "undo" and draft.replaced:
        await begin_draft(talk, draft.replaced)
        return
    draft.replaced = None
    if value == "back":
        draft.at = draft.step_before(editions)
    elif step.isdigit():
        if (amount := pressed_amount(talk, value)) is not None:
            draft.typed = {message: line for message, line in draft.typed.items() if line != int(step)}
            note = record_amount(draft, int(step), amount, t)
        elif value == "keep" and int(step) in draft.lines:
            record_amount(draft, int(step), signed_answer(draft.lines, int(step)), t)
        draft.at = None
    elif step in ("size", "sole", *SIZE_MEASURES):
        note = _size_pressed(draft, step, value, t)
    elif step.startswith("activity"):
        try:
            note = _set_activity(draft, parse_kved(value), t)
        except KvedError:
            draft.at = "activity.all" if value == "all" else "activity"
    elif step == "period" and value in periods(_today()):
        span = periods(_today())[value]
        # Only a copy of a saved result has a title.
        if draft.title and span != (draft.months, draft.year):
            draft.outdated, draft.scenario, note = list(draft.lines), False, t("chat.new_period")
        (draft.months, draft.year), draft.at = span, None
    elif step == "review":
        changeable = ("size", "activity", "period", *map(str, draft.questions(editions)))
        draft.reviewed, draft.at = value == "go", value if value in changeable else None
    elif value in CHOICES.get(step, ()) and _standing_pressed(draft, step, value):
        await _finish(talk, draft)
        return
    await ask_next(talk, draft, note)


def _size_pressed(draft: Draft, step: str, value: str, t: Translator) -> str | None:
    if step == "sole":
        draft.form, draft.sole_proprietor, draft.at = Form.MICRO, True, None
    elif value not in tuple(Form):
        draft.at = {"sole": "sole", "unsure": SIZE_MEASURES[0]}.get(value, step)
    elif step in SIZE_MEASURES[:-1]:
        draft.sizes[step], draft.at = Form(value), SIZE_MEASURES[SIZE_MEASURES.index(step) + 1]
    else:
        measured = [draft.sizes.get(measure, Form(value)) for measure in SIZE_MEASURES[:-1]]
        draft.form = Form(value) if step == "size" else size_by_law(measured[1], measured[0], Form(value))
        draft.sole_proprietor, draft.at = False, None
        return (
            f"✅ {form_name(draft.form, t)}"
            if step == "size"
            else t("chat.size.found", form=form_name(draft.form, t))
        )
    return None


def _standing_pressed(draft: Draft, step: str, value: str) -> bool:
    """Returns whether that was the last answer."""
    if step == "standing":
        draft.standing, draft.at = Standing(), RECORD_STEPS[0] if value == "some" else None
    elif step == "overdue":
        draft.standing, draft.at = Standing(overdue_days=int(value)), "register"
    elif step == "register":
        draft.standing = draft.standing.model_copy(update={"register_class": int(value) or None})
        draft.at = "bankrupt"
    else:
        draft.standing, draft.at = draft.standing.model_copy(update={"bankrupt": value == "yes"}), None
    return draft.at is None


async def _finish(talk: Talk, draft: Draft) -> None:
    if (step := draft.step(talk.services.editions)) != "standing" and step != "review":
        # A newer edition, added in mid-conversation, may need another line.
        await ask_next(talk, draft)
        return
    report = build_report(draft.statement(), draft.standing, talk.services.editions)
    number = save_result(talk, report, draft.title or draft.company_name or talk.t("chat.untitled"))
    talk.state.draft, talk.state.step, talk.state.upload.set_aside = None, "", []
    await deliver_result(talk, number)
