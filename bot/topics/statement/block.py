"""All the remaining lines as one block, to copy, fill in and send back."""

import re
from collections import defaultdict
from functools import cache
from itertools import product
from typing import NamedTuple

from aiogram.types import CallbackQuery, Message
from markupsafe import Markup

from bot.dialogue.amounts import Unit, understand
from bot.dialogue.cells import Cell, Column, cell_echo
from bot.dialogue.screen import Screen, lines, paragraphs
from bot.dialogue.talk import Refusal, Talk
from bot.i18n import LANGUAGES, translator
from bot.topics.statement.draft import Draft
from bot.topics.statement.question import DraftQuestion
from bot.wording.assessment import period
from bot.wording.lines import line_name
from bot.words.figures import Figure, Measure, split_figures
from scoring.statement import LINES, AmountError, Form

_ROW = re.compile(
    r"\W*+(?:(?P<line>[12]\d{3}) ++)?(?P<name>(?:(?![-−(]?\d)[^:=])++)(?P<mark>[:=])?(?P<amount>.*)"
)
_AMOUNT_BELOW = re.compile(r":[ \t]*+\n(?=[-−(]?[\d .,]++\)? *+(?:тис|млн|грн)?\.? *+(?:\n|$))")
_LONGEST_ROW, _MOST_ROWS, _LONGEST_NOTES = 200, 100, 500
# What a note beside the list may say of its unit, the first that fits.
_UNITS = {r"тис|тыс|thousand": "", r"млн|мільйон|миллион|million": " млн", r"грн|гривн|uah|hryvn": " грн"}


class Block(NamedTuple):
    # Line -> its amount as written.
    rows: dict[int, str]
    # The rest of the message.
    notes: str


async def send_block(_: CallbackQuery, talk: Talk) -> None:
    t, question = talk.t, talk.state.find(DraftQuestion)
    draft = question.draft if question else Draft()
    cells = draft.cells(talk.services.editions)
    if not (
        left := [each.line for each in cells if each.column is Column.CURRENT and not draft.is_answered(each)]
    ):
        raise Refusal(t("chat.stale_button"))
    rows = (f"{line} {line_name(line, draft.form or Form.SMALL, t)}: " for line in left)
    how = t("chat.block.how", period=period(draft.months or 12, draft.year, t))
    await talk.show(Screen(paragraphs(how, Markup("<pre>{}</pre>").format("\n".join(rows)))))


@cache
def _lines_by_name() -> dict[str, set[int]]:
    found = defaultdict(set)
    for form, t in product(Form, map(translator, LANGUAGES)):
        for line in LINES[form]:
            found[line_name(line, form, t).casefold()].add(line)
    return dict(found)


async def has_block(message: Message) -> dict[str, Block] | bool:
    """Told from other pasted lines by our own names for them, with or without their codes."""
    text, rows, ours, marked, notes = message.text or "", {}, 0, 0, []
    if not 0 < text.count("\n") <= _MOST_ROWS or ":" not in text:
        return False
    for written in _AMOUNT_BELOW.sub(": ", text).splitlines():
        row = _ROW.fullmatch(written[:_LONGEST_ROW])
        named = _lines_by_name().get(row["name"].rstrip().casefold(), set()) if row else set()
        if row and (row["line"] or len(named) == 1):
            line = int(row["line"] or min(named))
            rows[line], ours = row["amount"].strip(" \t\xa0`"), ours + (line in named)
            marked += bool(row["mark"])
        else:
            notes.append(written)
    # A copied table has some of the same captions, but no colons after them.
    is_ours = ours > 1 and 2 * min(ours, marked) > len(rows)
    return {"block": Block(rows, "\n".join(notes))} if is_ours else False


async def take_block(_: Message, talk: Talk, block: Block) -> None:
    t, question = talk.t, talk.state.find(DraftQuestion)
    unit = next((each for words, each in _UNITS.items() if re.search(words, block.notes.casefold())), "")
    filled = {
        line: amount + unit if amount[-1].isdecimal() else amount
        for line, amount in block.rows.items()
        if amount
    }
    if not filled:
        raise Refusal(t("chat.block.empty"))
    if not (question and question.draft.form and question.draft.months) or question.draft.complete:
        # The draft is gone, so these are pasted lines like any others.
        talk.retype("\n".join(f"{line}: {amount}" for line, amount in filled.items()))
        return
    draft, form, echoes, unread = question.draft, question.draft.form, [], []
    if _names_another_period(block.notes, draft):
        raise Refusal(t("chat.block.other_period", period=period(question.draft.months, draft.year, t)))
    for line, text in filled.items():
        if line not in LINES[form] or not _take(question, Cell(line), text):
            unread.append(line_name(line, form, t))
        elif (amount := draft.amount(Cell(line))) is not None:
            echoes.append(cell_echo(Cell(line), form, amount, t))
    talk.note(lines(*echoes, t("chat.block.unread", names=", ".join(unread)) if unread else None))
    draft.reviewed = False
    talk.keep_only(*talk.state.questions[: talk.state.questions.index(question) + 1])
    await question.advance(talk)


def _names_another_period(notes: str, draft: Draft) -> bool:
    ours = {Measure.YEAR: draft.year, Measure.TIME: draft.months}
    figures = (each for each in split_figures(notes[:_LONGEST_NOTES]) if isinstance(each, Figure))
    named = (each for each in figures if each.measure is Measure.YEAR or each.counted)
    return any(ours[each.measure] not in (None, each.value) for each in named)


def _take(question: DraftQuestion, cell: Cell, text: str) -> bool:
    try:
        heard = understand(text, question.setting_of(cell))
    except AmountError:
        return False
    if len(heard.readings) > 1:
        if not heard.bare:
            return False
        # Rather than ask of each line, the review offers to read them all as hryvnias.
        question.draft.habit = Unit.HRYVNIAS
    question.draft.answer(cell, heard.readings[0], unit_assumed=heard.bare)
    question.remember(cell, None)
    return True
