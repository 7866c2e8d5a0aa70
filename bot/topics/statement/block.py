"""All the remaining lines as one block, to copy, fill in and send back."""

import re

from aiogram.types import CallbackQuery, Message
from markupsafe import Markup

from bot.dialogue.amounts import Unit, understand
from bot.dialogue.cells import Cell, Column, cell_echo
from bot.dialogue.screen import Screen, lines, paragraphs
from bot.dialogue.talk import Refusal, Talk
from bot.i18n import LANGUAGES, translator
from bot.topics.statement.question import DraftQuestion
from bot.wording.assessment import period
from bot.wording.lines import line_name
from scoring.statement import LINES, AmountError, Form

_ROW = re.compile(
    r"\W*(?P<line>[12]\d{3}) +(?P<name>[^\d:=]+?) *(?:[:=]|(?=[-−(]?\d)|$) *(?P<amount>.*?)[\s`]*"
)


async def send_block(_: CallbackQuery, talk: Talk) -> None:
    t, question = talk.t, talk.state.find(DraftQuestion)
    cells = question.draft.cells(talk.services.editions) if question else []
    left = [
        each
        for each in cells
        if question and each.column is Column.CURRENT and not question.draft.is_answered(each)
    ]
    if not (question and left):
        raise Refusal(t("chat.stale_button"))
    draft = question.draft
    rows = (f"{each.line} {line_name(each.line, draft.form or Form.SMALL, t)}: " for each in left)
    how = t("chat.block.how", period=period(draft.months or 12, draft.year, t))
    await talk.show(Screen(paragraphs(how, Markup("<pre>{}</pre>").format("\n".join(rows)))))


async def has_block(message: Message) -> dict[str, dict[int, str]] | bool:
    """Told from other pasted lines by our own names for them."""
    text = message.text or ""
    if "\n" not in text:
        return False
    found = [row for row in map(_ROW.fullmatch, text.splitlines()) if row]
    ours = [row for row in found if _is_our_name(int(row["line"]), row["name"])]
    is_block = len(ours) > 1 and 2 * len(ours) > len(found) and any(":" in row[0] for row in ours)
    return {"rows": {int(row["line"]): row["amount"] for row in found}} if is_block else False


def _is_our_name(line: int, name: str) -> bool:
    return any(name == line_name(line, form, translator(each)) for form in Form for each in LANGUAGES)


async def take_block(_: Message, talk: Talk, rows: dict[int, str]) -> None:
    t, question = talk.t, talk.state.find(DraftQuestion)
    filled = {line: amount for line, amount in rows.items() if amount}
    if not filled:
        raise Refusal(t("chat.block.empty"))
    if not (question and question.draft.form and question.draft.months) or question.draft.complete:
        # The draft is gone, so these are pasted lines like any others.
        talk.retype("\n".join(f"{line}: {amount}" for line, amount in filled.items()))
        return
    draft, form, echoes, unread = question.draft, question.draft.form, [], []
    for line, text in filled.items():
        if line not in LINES[form] or not _take(question, Cell(line), text):
            unread.append(line_name(line, form, t))
        elif (amount := draft.amount(Cell(line))) is not None:
            echoes.append(cell_echo(Cell(line), form, amount, t))
    talk.note(lines(*echoes, t("chat.block.unread", names=", ".join(unread)) if unread else None))
    draft.reviewed = False
    talk.keep_only(*talk.state.questions[: talk.state.questions.index(question) + 1])
    await question.advance(talk)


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
