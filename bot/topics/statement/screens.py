"""The wizard's screens."""

from decimal import Decimal
from itertools import pairwise

from bot.dialogue.amounts import Unit
from bot.dialogue.cells import Cell, Column, cell_name, cell_question
from bot.dialogue.screen import (
    Button,
    Screen,
    accountant_button,
    back,
    bold,
    in_rows,
    lines,
    paragraphs,
    reply,
    view_button,
    warning_lines,
)
from bot.i18n import Translator
from bot.topics.statement.choices import periods, review_value
from bot.topics.statement.draft import Draft
from bot.topics.statement.steps import CHOICES, FACTS, SIZE_MEASURES, SPANS, Stage
from bot.wording.assessment import period, plain_warning, statement_summary, warning_text
from bot.wording.text import shorten
from bot.words.buttons import Span
from scoring.reg351 import clock
from scoring.reg351.cautions import LIKELY_SLIPS, find_cautions
from scoring.statement import Form
from scoring.statement.size import RATE_YEAR, SIZE_LIMITS


def cell_screen(draft: Draft, cell: Cell, cells: list[Cell], t: Translator, unit: str) -> Screen:
    this_year = cell.column is Column.CURRENT
    run = [each for each in cells if (each.column is Column.CURRENT) == this_year]
    progress = t("chat.progress", number=run.index(cell) + 1, total=len(run)) if cell in run else None
    question = cell_question(cell, draft.form or Form.SMALL, t, plain=draft.sole_proprietor)
    amount = draft.offered(cell)
    if cell.column in draft.seen and not draft.is_answered(cell):
        progress, question = None, paragraphs(question, _doubt(amount, t))
    begins = this_year and run[:1] == [cell] and not draft.is_answered(cell) and not draft.seen
    keep = [] if amount is None else [reply(t("chat.button.keep", amount=t.money(amount)), "keep")]
    return Screen(
        paragraphs(lines(progress, question), unit),
        [
            keep,
            [reply(t("chat.button.zero"), "zero"), back(t)],
            [view_button("all_lines", t)] if begins else [],
        ],
    )


def _doubt(amount: Decimal | None, t: Translator) -> str:
    return t("pictures.unread") if amount is None else t.html("pictures.doubt", amount=t.money(amount))


def stage_screen(draft: Draft, stage: Stage, cells: list[Cell], t: Translator, *, undo: bool) -> Screen:
    if stage is Stage.REVIEW:
        return _review(draft, cells, t)
    if stage in CHOICES:
        spans = SPANS.get(stage, {})
        choices = [
            reply(t(f"chat.step.{stage}.{value}"), value, spans.get(value)) for value in CHOICES[stage]
        ]
        choices += [reply(t("chat.button.unsure"), "unsure")] if stage in FACTS else []
    elif stage in SIZE_MEASURES:
        choices = _size_choices(stage.removeprefix("size."), t)
    else:
        choices = _period_choices(t)
    text = t.html(f"chat.step.{stage}", year=RATE_YEAR)
    way_back = [reply(t("chat.button.undo_new"), "undo")] if undo else []
    choices += [accountant_button(t)] if stage in (Stage.SIZE, Stage.LAST_YEAR) else []
    return Screen(text, [*in_rows(choices, 1), way_back if stage is Stage.SIZE else [back(t)]])


def _period_choices(t: Translator) -> list[Button]:
    """A length alone, as in «за рік», means the first period of that length."""
    choices, lengths = [], set()
    for value, (months, year) in periods(clock.today()).items():
        span = None if months in lengths else Span("months", months - 1, months)
        choices.append(reply(period(months, year, t), value, span))
        lengths.add(months)
    return choices


def _size_choices(measure: str, t: Translator) -> list[Button]:
    micro, small = (getattr(SIZE_LIMITS[form], measure) for form in (Form.MICRO, Form.SMALL))
    edges = pairwise((-1, micro, small, None))
    spans = [Span("count" if measure == "employees" else "money", low or 0, high) for low, high in edges]
    if measure == "employees":
        micro, small = str(micro), t.plural("chat.size.people", small)
    else:
        micro, small = (t("chat.size.millions", number=t.number(limit / 1000)) for limit in (micro, small))
    labels = (t(f"chat.size.range.{form}", micro=micro, small=small) for form in Form)
    return list(map(reply, labels, Form, spans))


def _review(draft: Draft, cells: list[Cell], t: Translator) -> Screen:
    statement = draft.statement()
    names = {cell: cell_name(cell, statement.form, t) for cell in cells}
    answers = [
        t.html("chat.review.line", line=cell.line, name=name, amount=t.amount(amount))
        for cell, name in names.items()
        if isinstance(amount := draft.amount(cell), Decimal)
    ]
    cautions = [each for each in find_cautions(statement) if each.code in LIKELY_SLIPS]
    # A sole proprietor has no statement to look the codes up in.
    slips = [plain_warning(each, t) if draft.sole_proprietor else warning_text(each, t) for each in cautions]
    too_large = any(each.code == "looks_like_hryvnias" for each in cautions)
    # Pasted figures are not among those assumed, and may be the ones that are too large.
    largest = max(cells, key=lambda cell: abs(draft.amount(cell) or Decimal(0)), default=None)
    in_hryvnias = largest in draft.unit_assumed and (too_large or draft.habit is Unit.HRYVNIAS)
    if in_hryvnias:
        assumed = ", ".join(name for cell, name in names.items() if cell in draft.unit_assumed)
        slips.append(t("chat.review.unit_assumed", names=assumed))
    text = paragraphs(
        lines(
            bold(t("chat.review.title")), shorten(draft.company_name or ""), statement_summary(statement, t)
        ),
        t("pictures.review") if draft.seen else None,
        lines(t("chat.review.unit"), *answers),
        warning_lines(dict.fromkeys(slips)),
        t("chat.review.how"),
    )
    changes = {cell: reply(f"✏️ {name}", review_value(cell)) for cell, name in names.items()}
    stages = (Stage.SIZE, Stage.ACTIVITY, Stage.PERIOD)[int(draft.complete) :]
    return Screen(
        text,
        [
            [reply(t("chat.button.correct"), "go")],
            [reply(t("chat.button.in_hryvnias"), Unit.HRYVNIAS)] if in_hryvnias else [],
            *in_rows([button for cell, button in changes.items() if cell.column is Column.CURRENT], 2),
            *in_rows([button for cell, button in changes.items() if cell.column is not Column.CURRENT], 1),
            [reply(t(f"chat.review.change.{stage}"), stage) for stage in stages],
            [back(t)],
        ],
    )
