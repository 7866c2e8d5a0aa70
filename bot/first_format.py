"""Dialogues stored in format 1, converted as they are read.

There a draft, an upload, an inquiry and a renaming were fields side by side, and a draft's open question was
worked out from the model of the day.
"""

from contextlib import suppress
from typing import Any

from bot.dialogue.amounts import AmountQuestion, WhichAmount
from bot.dialogue.cells import Cell, Column
from bot.dialogue.question import Expects, Question
from bot.dialogue.state import State
from bot.topics.advice import MoreLines
from bot.topics.follow_ups import Correction
from bot.topics.history.routes import Rename
from bot.topics.loan.question import LinesForLoan, LoanQuestion
from bot.topics.opinions.routes import Round
from bot.topics.result.inquiry import Ask
from bot.topics.statement.draft import Draft
from bot.topics.statement.question import DraftQuestion
from bot.topics.statement.steps import Stage, Step
from bot.topics.upload.held import SetAside
from bot.topics.upload.question import UploadQuestion
from bot.topics.what_if.routes import ChangeAmount, PresentLines
from scoring.readers import Dossier
from scoring.reg351 import Editions, NoModel
from scoring.statement.pairs import as_questions

# The built-in editions that came after the format, and so asked none of its questions.
_LATER_EDITIONS = ("2026",)
_INQUIRIES: dict[str, type[Question]] = {
    "advice": MoreLines,
    "headroom": LinesForLoan,
    "loan": LoanQuestion,
    "what_if_lines": PresentLines,
    "what_if": ChangeAmount,
    "opinions": Round,
    "follow_up": Correction,
}


def convert_dialogue(old: dict[str, Any], editions: Editions) -> State:
    step, upload = old.get("step"), old.get("upload", {})
    state = State(turn=old.get("turn", 0), questions=_drafts(old.get("draft"), editions))
    state.unit_explained = bool(old.get("draft", {}).get("lines"))
    aside = state.recall(SetAside)
    aside.dossiers = [Dossier.model_validate(each) for each in upload.get("set_aside", ())]
    if upload.get("dossier"):
        dossier = Dossier.model_validate(upload["dossier"])
        if step == "upload" or not state.open:
            state.questions.append(UploadQuestion(dossier=dossier, joins_draft=dossier.is_pasted))
        else:
            aside.keep(dossier)
    # A finished inquiry left its step behind, with the draft out of sight.
    state.on_screen = step != "amount.inquiry"
    if side := Rename(number=old["renaming"]) if old.get("renaming") else _inquiry(old.get("inquiry")):
        state.questions.append(side)
        state.on_screen = True
    if (
        old.get("readings")
        and isinstance(state.open, AmountQuestion)
        and state.open.expects is Expects.AMOUNT
    ):
        state.questions.append(WhichAmount(readings=old["readings"]))
    return state


def _drafts(old: dict[str, Any] | None, editions: Editions) -> list[Question]:
    """The draft, on top of the one that /new pushed aside."""
    if old is None:
        return []
    draft, beneath = Draft.model_validate(old), _drafts(old.get("replaced"), editions)
    asked = _lines_asked(draft, editions)
    draft.extra = [] if draft.complete else [line for line in asked if line in draft.lines]
    step = _step(old.get("at"), draft, asked)
    if isinstance(step, Cell) and not draft.complete:
        draft.extra.append(step.line)
    question = DraftQuestion(
        draft=draft,
        step=step,
        answered_by={message: Cell(line=line) for message, line in old.get("typed", {}).items()},
        displaces=bool(beneath),
    )
    return [*beneath, question]


def _lines_asked(draft: Draft, editions: Editions) -> list[int]:
    if draft.form and draft.kved:
        statement = draft.statement()
        for name, edition in reversed(editions.by_id.items()):
            if name not in _LATER_EDITIONS and not edition.cross_check_only:
                with suppress(NoModel):
                    lines = editions.model_for(draft.form, statement.section, name).lines
                    return as_questions(draft.form, statement.askable(lines))
    return []


def _step(chosen: str | None, draft: Draft, asked: list[int]) -> Step:
    if chosen:
        return Cell(line=int(chosen)) if chosen.isdigit() else Stage(chosen)
    order: list[Step] = [Stage.SIZE, Stage.ACTIVITY, Stage.PERIOD, *(Cell(line=line) for line in asked)]
    return draft.first_unanswered([*order, Stage.REVIEW]) or Stage.STANDING


def _inquiry(old: dict[str, Any] | None) -> Question | None:
    if not old:
        return None
    context = old.get("context", {})
    fields = {
        "number": old["number"],
        "asks": [_ask(each) for each in old["asks"]],
        "answers": old.get("answers", []),
        "first_year": "first_year" in context,
    }
    return _INQUIRIES[old["topic"]].model_validate(context | fields)


def _ask(old: dict[str, Any]) -> Ask:
    fields = dict(old)
    line, column = (
        fields.pop("line", None),
        Column.PREVIOUS if fields.pop("previous", False) else Column.CURRENT,
    )
    flow = fields.get("prompt") == "advice.what_if.ask_flow"
    return Ask(**fields, cell=Cell(line=line, column=column) if line else None, flow=flow)
