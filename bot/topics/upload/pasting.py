"""From pasted lines to their figures: waiting for the rest, and asking where the columns part."""

import asyncio
import re

from aiogram.types import Message
from pydantic import BaseModel, Field

from bot.dialogue.captions import hear_caption
from bot.dialogue.question import Question
from bot.dialogue.screen import Screen, in_rows, lines, reply
from bot.dialogue.talk import Talk
from bot.topics.opening import hearing as opening
from bot.topics.upload.question import take_dossier, turn_down
from bot.topics.upload.screens import other_ways
from bot.wording.files import refusal_text
from bot.wording.text import first_few, shorten
from scoring.readers import Dossier, Unreadable
from scoring.readers.formats.pasted import is_too_long, pasted_table
from scoring.readers.layout.printout import read_sheets
from scoring.readers.part import Kind, kind_of
from scoring.readers.pasting import pieces
from scoring.readers.pasting.cuts import Cells
from scoring.readers.pasting.section import Known
from scoring.readers.pasting.table import PastedTable
from scoring.statement import Form
from scoring.statement.checks import IDENTITIES
from scoring.statement.sums import lines_in

_WISH = re.compile(r"\b(?:хоч|треба|потріб|нуж|надо|want|need)", re.IGNORECASE)
_MOST_CHOICES, _MOST_NAMED = 6, 8
# The others only break one of these down, and are asked later if they turn out to be needed.
_MAIN_LINES = lines_in(*(formula for form in Form for identity in IDENTITIES[form] for formula in identity))


class LastPaste(BaseModel):
    """What a table that goes on in the very next message does not repeat."""

    message_id: int = 0
    lines: set[int] = Field(default_factory=set)
    title: list[str] = Field(default_factory=list)
    columns: dict[Kind, tuple[str, ...]] = Field(default_factory=dict)


class Paste(Question):
    """On top of the question that the lines may answer."""

    kind = "upload.paste"

    text: str
    known: Known = Field(default_factory=Known)
    # Of the latest message, while another is awaited.
    cut_length: int | None = None
    sent_at: float = 0
    message_id: int = 0
    # The question beneath was on screen when it came.
    is_an_answer: bool = False
    # The rows that are still in doubt are to be left out.
    skips: bool = False

    async def show(self, talk: Talk) -> None:
        await self.advance(talk)

    async def _table(self) -> PastedTable | None:
        """None while more of it is awaited."""
        return None if self.cut_length else await asyncio.to_thread(pasted_table, self.text, self.known)

    async def _ask(self, talk: Talk, table: PastedTable | None) -> None:
        t = talk.t
        if table is None:
            text, choices = t("pasted.awaits_rest"), [reply(t("pasted.button.no_more"), "all")]
        elif doubt := table.one_or_two:
            text = t("pasted.one_or_two", line=doubt.line)
            choices = [
                reply(t("pasted.button.two", cells=_written(doubt.two)), "two"),
                reply(t("pasted.button.one", amount=doubt.one), "one"),
            ][:: 1 if doubt.is_copied else -1]
        else:
            line, readings = next(iter(_choices(table).items()))
            titles = [each for each in table.titles.get(kind_of(line), ()) if not each.startswith("#")]
            text = lines(t("pasted.which_cut", line=line), " | ".join(titles))
            choices = [reply(_written(cells), str(place)) for place, cells in enumerate(readings)]
            choices += [reply(t("pasted.button.skip"), "skip")]
        await talk.prompt(Screen(lines(text), in_rows([*choices, reply(t("pasted.button.drop"), "drop")], 1)))

    async def pressed(self, talk: Talk, value: str) -> None:
        if value == "drop":
            talk.close(self)
            talk.note(talk.t("pasted.dropped"))
            if not talk.state.open:
                await talk.show(other_ways(talk.t, has_work=False))
            return
        if value in ("one", "two"):
            self.known.has_two_columns = value == "two"
        elif value.isdecimal() and (table := await self._table()):
            line, readings = next(iter(_choices(table).items()), (0, []))
            if int(value) < len(readings):
                self.known.cells[line] = readings[int(value)]
        self.skips, self.cut_length = value == "skip", None
        await self.advance(talk)

    async def advance(self, talk: Talk) -> None:
        try:
            table = await self._table()
            if table is None or table.one_or_two or (_choices(table) and not self.skips):
                self.text = pieces.without_people(self.text)
                await self._ask(talk, table)
                return
            self.step_aside(talk)
            _name_what_is_left(talk, table)
            dossier = Dossier.of(await asyncio.to_thread(read_sheets, [table.sheet], "pasted"))
        except Unreadable as refusal:
            self.step_aside(talk)
            await turn_down(talk, refusal_text(refusal, talk.t))
            return
        last = talk.state.recall(LastPaste)
        last.message_id, last.columns = self.message_id, table.titles
        last.title, last.lines = pieces.title_lines(self.text), pieces.codes_in(self.text)
        await take_dossier(talk, dossier)

    def step_aside(self, talk: Talk) -> None:
        state = talk.state
        state.questions = [each for each in state.questions if each is not self]
        state.on_screen = self.is_an_answer and bool(state.open)


def _choices(table: PastedTable) -> dict[int, list[Cells]]:
    """The rows that are worth a tap, those with fewest readings first: each may settle others."""
    rows = (each for each in table.unclear.items() if each[0] in _MAIN_LINES)
    few = (each for each in rows if 0 < len(each[1]) <= _MOST_CHOICES)
    return {line: sorted(own, key=_unevenness) for line, own in sorted(few, key=lambda each: len(each[1]))}


def _unevenness(cells: Cells) -> int:
    """A line's figures for two years are usually of a size."""
    return max(map(len, cells)) - min(map(len, cells))


def _written(cells: Cells) -> str:
    return "  |  ".join(shorten(cell, 20) or "—" for cell in cells)


def _name_what_is_left(talk: Talk, table: PastedTable) -> None:
    if unread := [f"{line} («{shorten(written, 30)}»)" for line, written in table.unread.items()]:
        talk.note(talk.t("pasted.unread", lines=first_few(unread, _MOST_NAMED)))
    if codes := [str(line) for line in table.unclear if line not in table.unread]:
        talk.note(talk.t("pasted.left_out", lines=first_few(codes, _MOST_NAMED)))
    if table.uncoded:
        quoted = [f"«{shorten(each, 40)}»" for each in table.uncoded]
        talk.note(talk.t("pasted.uncoded", lines=first_few(quoted, _MOST_NAMED)))


async def take_pasted_lines(message: Message, talk: Talk) -> None:
    state, text = talk.state, message.text or ""
    if is_too_long(text):
        await turn_down(talk, refusal_text(Unreadable("too_many_rows"), talk.t))
        return
    if paste := state.find(Paste):
        paste.step_aside(talk)
    await _hear_wishes(talk, text)
    # It may also be the other form, sent before the question about the first was seen.
    if paste and (paste.cut_length or pieces.codes_in(paste.text).isdisjoint(pieces.codes_in(text))):
        paste.text = pieces.joined(paste.text, text, last_length=paste.cut_length or 0)
    else:
        _go_on_from_last(talk, paste := Paste(text=text))
    paste.is_an_answer = bool(state.shown)
    state.questions.append(paste)
    paste.cut_length = len(text) if not is_too_long(paste.text) and pieces.is_cut_off(text) else None
    paste.sent_at, paste.message_id = message.date.timestamp(), message.message_id
    await paste.advance(talk)


async def _hear_wishes(talk: Talk, text: str) -> None:
    """A loan that is named above or below the rows counts as a caption does."""
    if wishes := list(filter(_WISH.search, pieces.remarks(text))):
        await hear_caption(talk, "\n".join(wishes), [opening.hears])


def _go_on_from_last(talk: Talk, paste: Paste) -> None:
    last, text = talk.state.recall(LastPaste), paste.text
    if list(talk.state.recent)[-2:-1] == [last.message_id] and last.lines.isdisjoint(pieces.codes_in(text)):
        paste.known.titles = last.columns
        paste.text = pieces.under_title(last.title, text)
