"""The wizard's screens."""

import datetime as dt
from collections.abc import Sequence

from bot.conversation.screen import Button, Screen, bold, in_rows, lines, paragraphs
from bot.i18n import Translator
from bot.views.amount import amount_question, back, reply
from bot.wizard.activities import activity_name
from bot.wizard.draft import SIZE_MEASURES, Draft
from bot.wizard.inquiry import Ask
from bot.wizard.lines import signed_answer
from bot.wording.assessment import line_caption, period, statement_summary, warning_text
from bot.wording.text import shorten
from scoring.reg351 import Editions
from scoring.reg351.cautions import find_cautions
from scoring.statement import SECTIONS, Form
from scoring.statement.size import RATE_YEAR, SIZE_LIMITS

_COMMON_SECTIONS = "GCAFHIL"
_LIKELY_SLIPS = ("does_not_add_up", "negative_line", "looks_like_hryvnias")
# Steps with fixed answers; each value's label is in the catalogue under the step's key.
CHOICES = {
    "size": ("micro", "small", "full", "sole", "unsure"),
    "sole": ("go",),
    "standing": ("none", "some"),
    "overdue": ("0", "31", "61", "91"),
    "register": ("0", "9", "10"),
    "bankrupt": ("no", "yes"),
}


def periods(today: dt.date) -> dict[str, tuple[int, int]]:
    """Button value -> (months, year): the latest finished period of each length, and the year before."""
    spans = [(12, today.year - 1)]
    spans += [(months, today.year - (today.month <= months)) for months in (9, 6, 3)]
    return {f"{months}-{year}": (months, year) for months, year in [*spans, (12, today.year - 2)]}


def step_screen(draft: Draft, step: str, editions: Editions, today: dt.date, t: Translator) -> Screen:
    if step.isdigit() and draft.form:
        line, questions = int(step), draft.questions(editions)
        current = signed_answer(draft.lines, line) if line in draft.lines else None
        place = (questions.index(line) + 1, len(questions)) if line in questions else (1, 1)
        return amount_question(
            Ask(line=line), draft.form, place, t, current=current, plain=draft.sole_proprietor
        )
    if step == "review":
        return _review(draft, editions, t)
    if step in CHOICES:
        choices = [reply(t(f"chat.step.{step}.{value}"), value) for value in CHOICES[step]]
    elif step in SIZE_MEASURES:
        choices = _size_choices(step.removeprefix("size."), t)
    elif step == "period":
        choices = [reply(period(*span, t), value) for value, span in periods(today).items()]
    elif step == "activity":
        choices = [*_sections(_COMMON_SECTIONS, t), reply(t("chat.button.other_activity"), "all")]
    else:
        choices = _sections([section for section in SECTIONS if section not in f"{_COMMON_SECTIONS}OTU"], t)
    text = t.html(f"chat.step.{step}", year=RATE_YEAR)
    way_back = [reply(t("chat.button.undo_new"), "undo")] if draft.replaced else []
    return Screen(text, [*in_rows(choices, 1), way_back if step == "size" else [back(t)]])


def which_activity(kveds: Sequence[str], t: Translator) -> Screen:
    choices = [[reply(activity_name(kved, t), kved)] for kved in kveds]
    return Screen(
        lines(t("chat.activity.which")), [*choices, [reply(t("chat.button.other_activity"), "again")]]
    )


def _sections(sections: Sequence[str], t: Translator) -> list[Button]:
    return [reply(t(f"section.{section}"), section) for section in sections]


def _size_choices(measure: str, t: Translator) -> list[Button]:
    micro, small = (getattr(SIZE_LIMITS[form], measure) for form in (Form.MICRO, Form.SMALL))
    if measure == "employees":
        micro, small = str(micro), t.plural("chat.size.people", small)
    else:
        micro, small = (t("chat.size.millions", number=t.number(limit / 1000)) for limit in (micro, small))
    return [reply(t(f"chat.size.range.{form}", micro=micro, small=small), form) for form in Form]


def _review(draft: Draft, editions: Editions, t: Translator) -> Screen:
    statement, questions = draft.statement(), draft.questions(editions)
    answers = [
        t.html(
            "chat.review.line",
            line=line,
            caption=line_caption(line, statement.form, t, plain=draft.sole_proprietor),
            amount=t.amount(signed_answer(statement.lines, line)),
        )
        for line in questions
    ]
    slips = [f"⚠️ {warning_text(each, t)}" for each in find_cautions(statement) if each.code in _LIKELY_SLIPS]
    text = paragraphs(
        lines(
            bold(t("chat.review.title")), shorten(draft.company_name or ""), statement_summary(statement, t)
        ),
        lines(t("chat.review.unit"), *answers),
        lines(*slips),
        t("chat.review.how"),
    )
    facts = ("activity", "period") if draft.complete else ("size", "activity", "period")
    return Screen(
        text,
        [
            [reply(t("chat.button.correct"), "go")],
            *in_rows([reply(f"✏️ {line}", str(line)) for line in questions], 4),
            [reply(t(f"chat.review.change.{fact}"), fact) for fact in facts],
            [back(t)],
        ],
    )
