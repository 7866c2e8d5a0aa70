"""Receiving files, and sending the blank templates."""

import asyncio
from functools import partial

from aiogram import Router
from aiogram.filters import Command
from aiogram.types import CallbackQuery, Message, TelegramObject

from bot.dialogue.allowance import Allowance
from bot.dialogue.filters import opens
from bot.dialogue.screen import Once
from bot.dialogue.talk import Refusal, Talk
from bot.topics.sole.declared import is_proprietor, take_declaration, turn_down_paper
from bot.topics.statement.question import DraftQuestion
from bot.topics.statement.steps import Stage
from bot.topics.upload import paste_routes, screens
from bot.topics.upload.beside import take_unless_spare, unless_beside
from bot.topics.upload.cancelling import Cancelled
from bot.topics.upload.intake import Intake
from bot.topics.upload.question import UploadQuestion, turn_down
from bot.topics.upload.sent import Sent, file_in
from bot.topics.upload.template import blank_workbook
from bot.wording.files import refusal_text
from scoring.readers import Dossier, Unreadable
from scoring.statement.declaration import Declaration

FILES_A_MINUTE = 20
# These refusals would send a sole proprietor for a balance sheet.
_ASK_FOR_A_STATEMENT = ("no_lines", "other_form", "empty_archive", "scan", "picture_no_statement")


class EarlierChoice(Once, prefix="!u"):
    """The buttons of a question that was stored in format 1."""

    action: str
    value: str = ""


class _Files:
    def __init__(self) -> None:
        self._intake, self._allowance = Intake(), Allowance(FILES_A_MINUTE)

    async def receive(self, message: Message, talk: Talk, file: Sent) -> None:
        if talk.album and talk.album.answered:
            return
        if not self._allowance.spend(talk.account.user_id):
            raise Refusal(talk.t("files.too_often", limit=FILES_A_MINUTE))
        try:
            reading = await self._intake.read(talk, file, message.date)
            found = reading if isinstance(reading, Declaration) else Dossier.of(reading)
        except Unreadable as refusal:
            # The owner must know which of an album's photos to take again.
            place = talk.album.files if talk.album and refusal.code.startswith("picture_") else None
            await unless_beside(talk, refusal, partial(_refuse, talk, refusal, place))
        except Cancelled as cancelled:
            talk.account.finish_updates(cancelled.update_ids)
            await turn_down(talk, talk.t("files.cancelled"))
        else:
            if isinstance(found, Declaration):
                await unless_beside(talk, found, partial(_take_declaration, talk, found))
            else:
                await take_unless_spare(talk, found)


async def _take_declaration(talk: Talk, declaration: Declaration) -> None:
    await _answer_question_of_size(talk)
    await take_declaration(talk, declaration)


async def _answer_question_of_size(talk: Talk) -> None:
    """A sole proprietor's papers answer it. The sums that a sentence stated are kept."""
    if (
        isinstance(asked := talk.state.open, DraftQuestion)
        and asked.step is Stage.SIZE
        and not asked.holds_answers
    ):
        if asked.draft.monthly:
            with talk.unspoken():
                await asked.go_on_as_sole(talk)
        else:
            talk.state.questions.pop()


async def _refuse(talk: Talk, refusal: Unreadable, place: int | None = None) -> None:
    if refusal.is_of_declaration:
        await _answer_question_of_size(talk)
        await turn_down_paper(talk, refusal)
        return
    reason = refusal_text(refusal, talk.t)
    if refusal.code in _ASK_FOR_A_STATEMENT and is_proprietor(talk):
        reason = talk.t("declaration.not_one")
    reason = talk.t("pictures.in_album", number=place, reason=reason) if place else reason
    await turn_down(talk, reason, sole_first=refusal.code == "bank_statement")


async def chosen_earlier(_: CallbackQuery, callback_data: EarlierChoice, talk: Talk) -> None:
    if not isinstance(question := talk.state.shown, UploadQuestion):
        raise Refusal(talk.t("chat.stale_button"))
    await question.pressed(talk, f"{callback_data.action}.{callback_data.value}")


async def ask_template(_: TelegramObject, talk: Talk) -> None:
    await talk.show(screens.template_question(talk.t))


async def send_template(_: CallbackQuery, callback_data: screens.Template, talk: Talk) -> None:
    workbook = await asyncio.to_thread(blank_workbook, callback_data.form, talk.t)
    await talk.send_file(workbook, f"kredytomir-{callback_data.form}.xlsx", talk.t("files.template.caption"))


async def _has_file(message: Message) -> dict[str, Sent] | bool:
    return {"file": file} if (file := file_in(message)) else False


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(_Files().receive, _has_file)
    routes.message.register(ask_template, Command("template"))
    routes.include_router(paste_routes.router())
    routes.callback_query.register(chosen_earlier, EarlierChoice.filter())
    routes.callback_query.register(ask_template, opens("template"))
    routes.callback_query.register(send_template, screens.Template.filter())
    return routes
