"""What each stage's buttons do to a draft."""

import datetime as dt

from bot.dialogue.activity import ALL_SECTIONS, activity_pressed
from bot.dialogue.amounts import Unit
from bot.dialogue.cells import Cell, Column, cell_echo
from bot.dialogue.talk import Talk
from bot.topics.sole.answers import Step as SoleStep
from bot.topics.statement.draft import Draft
from bot.topics.statement.steps import CHOICES, FACTS, SIZE_MEASURES, Stage, Step
from bot.wording.assessment import form_name
from scoring.reg351 import Standing, clock
from scoring.statement import Form
from scoring.statement.size import ANNUAL_DUE_MONTH, size_by_law

_REVENUE = Cell(2000)


def periods(today: dt.date) -> dict[str, tuple[int, int]]:
    """Button value -> (months, year): the latest finished period of each length, and the year before."""
    last, before = (12, today.year - 1), (12, today.year - 2)
    interim = [(months, today.year - (today.month <= months)) for months in (9, 6, 3)]
    # The first is the usual answer, and few have a year's statement before it is due.
    spans = [last, *interim, before] if today.month > ANNUAL_DUE_MONTH else [before, last, *interim]
    return {f"{months}-{year}": (months, year) for months, year in spans}


def review_value(step: Step) -> str:
    """The value of the review's button that leads to the step."""
    if not isinstance(step, Cell):
        return step
    return str(step.line) if step.column is Column.CURRENT else f"{step.column}.{step.line}"


def choose(talk: Talk, draft: Draft, stage: Stage, value: str) -> Step | None:
    """Returns the step to go to, or None for the first unanswered. A value never offered changes nothing."""
    if stage in CHOICES and value not in (*CHOICES[stage], *(["unsure"] if stage in FACTS else [])):
        return stage
    match stage:
        case Stage.SIZE | Stage.SIZE_REVENUE | Stage.SIZE_ASSETS | Stage.SIZE_EMPLOYEES:
            return _size(talk, draft, stage, value)
        case Stage.ACTIVITY | Stage.ALL_ACTIVITIES:
            if not (kved := activity_pressed(talk, value)):
                return Stage.ALL_ACTIVITIES if value == ALL_SECTIONS else Stage.ACTIVITY
            draft.kved = kved
        case Stage.PERIOD:
            return _period(talk, draft, value)
        case Stage.LAST_YEAR:
            draft.rolling = value == "type"
            # Typed figures deserve a review, even beside a file.
            draft.reviewed &= not draft.rolling
        case Stage.REVIEW if value == Unit.HRYVNIAS:
            draft.read_as_hryvnias()
            return Stage.REVIEW
        case Stage.REVIEW:
            draft.reviewed = value == "go"
            changeable = draft.steps(talk.services.editions)[int(draft.complete) : -2]
            return next((step for step in changeable if review_value(step) == value), None)
        case _:
            return _standing(draft, stage, value)
    return None


def _size(talk: Talk, draft: Draft, stage: Stage, value: str) -> Stage | None:
    t = talk.t
    if value not in tuple(Form):
        return SIZE_MEASURES[0] if value == "unsure" else stage
    if stage in SIZE_MEASURES[:-1]:
        draft.sizes[stage] = Form(value)
        return SIZE_MEASURES[SIZE_MEASURES.index(stage) + 1]
    draft.form, draft.sole_proprietor = Form(value), False
    if stage is Stage.SIZE:
        talk.note(f"✅ {form_name(draft.form, t)}")
    else:
        revenue, assets = (draft.sizes.get(measure, draft.form) for measure in SIZE_MEASURES[:-1])
        draft.form = size_by_law(assets, revenue, draft.form)
        talk.note(t("chat.size.found", form=form_name(draft.form, t)))
    return None


def _period(talk: Talk, draft: Draft, value: str) -> Stage | None:
    if not (span := periods(clock.today()).get(value)):
        return Stage.PERIOD
    if span != (draft.months, draft.year):
        draft.open_data = "part" if draft.open_data and not draft.title else None
        # Only a copy of a saved result has a title.
        if draft.title:
            draft.outdated, draft.previous, draft.scenario = list(draft.lines), {}, False
            draft.complete = draft.reviewed = draft.blank_settled = False
            draft.blank, draft.strays = None, ()
            talk.note(talk.t("chat.new_period"))
        if span[1] != draft.year:
            draft.last_year, draft.rolling, draft.last_year_published = {}, None, False
            draft.seen.pop(Column.LAST_YEAR, None)
    draft.months, draft.year = span
    takings = (draft.monthly or {}).get(SoleStep.TAKINGS)
    # A season may make part of a year quite unlike the average.
    if takings and draft.months == 12 and not draft.is_answered(_REVENUE):
        draft.answer(_REVENUE, yearly := round(12 * takings, 1))
        talk.note(cell_echo(_REVENUE, draft.form or Form.SMALL, yearly, talk.t))
    return None


def _standing(draft: Draft, stage: Stage, value: str) -> Stage | None:
    def record(**facts: object) -> None:
        draft.standing = draft.standing.model_copy(update=facts)

    match stage:
        case Stage.STANDING:
            draft.standing, draft.unsure, draft.standing_given = Standing(), [], value == "none"
            return None if draft.standing_given else Stage.OVERDUE
        case Stage.OVERDUE:
            record(overdue_days=int(value))
            return Stage.REGISTER
        case Stage.REGISTER:
            record(register_class=int(value) or None)
            return Stage.BANKRUPT
        case Stage.BANKRUPT:
            record(bankrupt=value == "yes")
            draft.standing_given = True
        case _ if value == "unsure":
            draft.unsure.append(stage)
        case _:
            record(**{stage.value: value == "yes"})
    return None
