"""Statements sent as files or pasted as text, and the blank templates."""

import asyncio
import re

from aiogram import Router
from aiogram.exceptions import TelegramBadRequest
from aiogram.filters import Command
from aiogram.types import CallbackQuery, Document, Message, TelegramObject
from aiohttp import ClientError

from bot.conversation.filters import opens
from bot.conversation.inquiry import inquiry_pasted
from bot.conversation.screen import lines, paragraphs
from bot.conversation.talk import Refusal, Talk
from bot.conversation.wizard import ask_next, begin_draft
from bot.uploads.allowance import FILES_A_MINUTE, Allowance
from bot.uploads.state import UPLOAD_STEP, Upload
from bot.uploads.template import blank_workbook
from bot.views import upload as views
from bot.views.amount import echo
from bot.wizard.draft import Draft
from bot.wizard.inquiry import Ask
from bot.wording.files import refusal_text
from scoring.readers import Dossier, Sandbox, Unreadable, looks_pasted, read_pasted
from scoring.readers.limits import MAX_FILE_BYTES
from scoring.statement import Form

_SPACED_NUMBER = re.compile(r"\d{4}([ \xa0]\d{3})+([.,]\d+)?[^\d\n]*")
_ECHOED_LINES = 3


class _Intake:
    def __init__(self) -> None:
        self._sandbox, self._allowance = Sandbox(), Allowance()

    async def document(self, _: Message, talk: Talk, document: Document) -> None:
        if not self._allowance.spend(talk.account.user_id):
            raise Refusal(talk.t("files.too_often", limit=FILES_A_MINUTE))
        try:
            dossier = Dossier.of(await self._sandbox.read(await _download(talk, document)))
        except Unreadable as refusal:
            await _refuse(talk, refusal)
            return
        remark = talk.state.upload.take(dossier)
        await _ask(talk, remark and talk.t(f"files.remark.{remark}"))


async def _download(talk: Talk, document: Document) -> bytes:
    if (document.file_size or 0) > MAX_FILE_BYTES:
        raise Unreadable("too_big")
    try:
        stream = await talk.bot.download(document)
    except TelegramBadRequest as error:
        raise Unreadable("too_big" if "too big" in error.message else "not_downloaded") from None
    except (ClientError, OSError):
        # The error's text holds the file's address, and so the token.
        raise Unreadable("not_downloaded") from None
    return stream.read() if stream else b""


async def _refuse(talk: Talk, refusal: Unreadable) -> None:
    """Whatever was open stays open: the screen has no button that would outdate the earlier ones."""
    reason = refusal_text(refusal, talk.t)
    await talk.show(views.refusal_screen(reason, talk.t, has_draft=talk.state.draft is not None))


async def photo(_: Message, talk: Talk) -> None:
    await _refuse(talk, Unreadable("picture"))


async def pasted(message: Message, talk: Talk) -> None:
    try:
        new = Dossier.of(read_pasted(message.text or ""))
    except Unreadable as refusal:
        await _refuse(talk, refusal)
        return
    state = talk.state
    if state.inquiry:
        figures = {} if new.undecided else new.lines(state.inquiry.form)
        if await inquiry_pasted(talk, state.inquiry, figures):
            return
    held = state.upload.dossier if state.step == UPLOAD_STEP else None
    if held and not held.conflict_with(new):
        held.additions += new.parts.values()
        await _ask(talk)
        return
    if state.draft and state.draft.form and not held:
        new.chosen_form = state.draft.form
    remark = held and held.conflict_with(new)
    state.upload = Upload(dossier=new, set_aside=[held] if held else state.upload.set_aside)
    await _ask(talk, talk.t(f"files.remark.{remark}") if remark else None)


async def _ask(talk: Talk, note: str | None = None) -> None:
    dossier = talk.state.upload.dossier
    if dossier is None:
        raise Refusal(talk.t("chat.stale_button"))
    if _is_pasted(dossier) and not dossier.undecided and len(dossier.forms) == 1:
        await _continue_with_pasted(talk, dossier, note)
        return
    talk.state.leave_side_questions()
    talk.state.step = UPLOAD_STEP
    screen = views.upload_screen(dossier, talk.t)
    draft = talk.state.draft
    same_firm = draft and draft.company_code and draft.company_code == dossier.heading.company_code
    replaces = talk.t("files.replaces_draft") if draft and draft.lines and not same_firm else None
    await talk.show(screen._replace(text=paragraphs(note, screen.text, replaces)))


def _is_pasted(dossier: Dossier) -> bool:
    return all(part.source == "pasted" for part in dossier.parts.values())


def _draft_of(dossier: Dossier) -> Draft:
    form = dossier.forms[0]
    return Draft(
        **dossier.heading.model_dump(),
        form=form,
        lines=dossier.lines(form),
        previous=dossier.lines(form, previous=True),
        complete=dossier.is_complete(form),
    )


async def _continue_with_pasted(talk: Talk, dossier: Dossier, note: str | None) -> None:
    """Pasted lines are answers to the wizard, which shows them all for review."""
    new, draft, t = _draft_of(dossier), talk.state.draft, talk.t
    taken = t("files.pasted.taken", count=len(new.lines))
    if new.form and len(new.lines) <= _ECHOED_LINES:
        echoes = (echo(Ask(line=line), new.form, amount, t) for line, amount in new.lines.items())
        taken = lines(taken, *echoes)
    if draft is None or (draft.company_code and new.company_code not in (None, draft.company_code)):
        await begin_draft(talk, new, paragraphs(note, taken))
        return
    if draft.form not in (None, new.form):
        if draft.lines:
            talk.state.upload = Upload()
            await ask_next(talk, draft, t("files.pasted.other_form"))
            return
        note = t("files.pasted.form_changed")
    facts = {name: fact for name, fact in dossier.heading if fact and getattr(draft, name) is None}
    draft.answer(new.lines)
    draft.previous |= new.previous
    changed = draft.model_copy(update=facts | {"form": new.form, "at": None, "reviewed": False})
    await begin_draft(talk, changed, paragraphs(note, taken))


async def chosen(_: CallbackQuery, callback_data: views.UploadChoice, talk: Talk) -> None:
    dossier, action, value = talk.state.upload.dossier, callback_data.action, callback_data.value
    if dossier is None or action == "drop":
        await _drop(talk)
        return
    if part := dossier.undecided:
        if action == "column" and value in map(str, range(len(part.undecided))):
            dossier.choose_column(int(value))
    elif action == "form" and value in dossier.forms:
        dossier.chosen_form = Form(value)
    elif action == "go" and len(dossier.forms) == 1:
        draft = _draft_of(dossier)
        # Lines that are yet to be typed deserve the wizard's review.
        draft.reviewed = (
            draft.needed_lines(talk.services.editions) <= draft.lines.keys() and not dossier.lacking
        )
        draft.at = value if value in ("activity", "period") else None
        await begin_draft(talk, draft)
        return
    await _ask(talk)


async def _drop(talk: Talk) -> None:
    talk.state.upload, talk.state.step = Upload(), ""
    if talk.state.draft:
        await ask_next(talk, talk.state.draft, talk.t("files.dropped"))
    else:
        await talk.show(views.refusal_screen(talk.t("files.dropped"), talk.t, has_draft=False))


async def remind(_: Message, talk: Talk) -> None:
    await _ask(talk)


async def ask_template(_: TelegramObject, talk: Talk) -> None:
    await talk.show(views.template_question(talk.t))


async def send_template(_: CallbackQuery, callback_data: views.Template, talk: Talk) -> None:
    workbook = await asyncio.to_thread(blank_workbook, callback_data.form, talk.t)
    await talk.send_file(workbook, f"kredytomir-{callback_data.form}.xlsx", talk.t("files.template.caption"))


async def _has_document(message: Message) -> dict[str, Document] | bool:
    # Telegram sends a GIF as an animation and a document at once.
    return {"document": message.document} if message.document and not message.animation else False


async def _has_photo(message: Message) -> bool:
    return bool(message.photo)


async def _has_pasted_lines(message: Message, talk: Talk) -> bool:
    text = message.text or ""
    # `2000 000` is a number with a stray space, not line 2000; so is `2000 500` where an amount is due.
    spaced = _SPACED_NUMBER.fullmatch(text.strip())
    amount = spaced and (text.split()[1].startswith("0") or talk.state.inquiry or talk.state.step == "amount")
    return not (talk.state.renaming or amount or text.startswith("/")) and looks_pasted(text)


async def _interrupts_upload(message: Message, talk: Talk) -> bool:
    state = talk.state
    on_screen = not (state.inquiry or state.renaming) and (state.step == UPLOAD_STEP or not state.draft)
    return on_screen and state.upload.dossier is not None and not (message.text or "").startswith("/")


def router() -> Router:
    routes = Router(name=__name__)
    routes.message.register(_Intake().document, _has_document)
    routes.message.register(photo, _has_photo)
    routes.message.register(ask_template, Command("template"))
    routes.message.register(pasted, _has_pasted_lines)
    routes.message.register(remind, _interrupts_upload)
    routes.callback_query.register(chosen, views.UploadChoice.filter())
    routes.callback_query.register(ask_template, opens("template"))
    routes.callback_query.register(send_template, views.Template.filter())
    return routes
