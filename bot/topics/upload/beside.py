"""The papers that come with a company's statements. They change nothing, and are named in one line."""

from collections.abc import Awaitable, Callable

from bot.dialogue.talk import Talk
from bot.topics.statement.question import DraftQuestion
from bot.topics.statement.steps import Stage
from bot.topics.upload.album import gather_papers, name_papers, note_paper
from bot.topics.upload.held import SetAside
from bot.topics.upload.question import UploadQuestion, filed_draft, take_dossier
from scoring.readers import Dossier, Unreadable
from scoring.readers.part import Paper
from scoring.readers.spares import as_spare
from scoring.statement.declaration import Declaration


async def unless_beside(
    talk: Talk, file: Unreadable | Declaration, take_alone: Callable[[], Awaitable[None]]
) -> None:
    """For a file that gave no statement. `take_alone` answers it, unless it only came along with one."""
    # One that could not even be opened may be last year's statement.
    if isinstance(file, Unreadable) and (not file.found_nothing or file.code == "unknown_format"):
        await take_alone()
        return
    told = file.paper if isinstance(file, Unreadable) else "tax_return"
    is_picture = isinstance(file, Unreadable) and file.code.startswith("picture_")
    paper: Paper = told or ("picture" if is_picture else "other")
    if not (question := _statement_at_hand(talk, is_told=bool(told))):
        warned = len(talk.album.warnings) if talk.album else 0
        await take_alone()
        if talk.album:
            note_paper(talk.album, paper, talk.album.warnings[warned:])
        return
    talk.state.drop_side_questions()
    if isinstance(question, DraftQuestion):
        name_papers(talk, [paper])
    elif talk.album:
        note_paper(talk.album, paper, [])
        gather_papers(talk, question.dossier)
    else:
        question.dossier.note_papers([paper])
    if isinstance(file, Declaration) and not talk.album:
        talk.note(talk.t("files.beside.declaration"))
    await talk.resume()


async def take_unless_spare(talk: Talk, new: Dossier) -> None:
    """An album's order is chance, so its last file must not displace a later or a fuller statement."""
    aside, album, work = talk.state.recall(SetAside), talk.album, talk.state.find(UploadQuestion)
    if album and work and album.id == aside.album and (spare := as_spare(new, work.dossier)):
        work.dossier.note_papers([*new.beside, spare])
        await talk.resume()
    else:
        aside.album = album.id if album else None
        await take_dossier(talk, new)


def _statement_at_hand(talk: Talk, *, is_told: bool) -> UploadQuestion | DraftQuestion | None:
    """A file that could not be told may be the very form that is awaited, and then needs its own answer."""
    work = talk.state.work
    if isinstance(work, UploadQuestion) and not work.dossier.is_cash_flow:
        return work if is_told or work.dossier.is_whole else None
    if question := filed_draft(talk):
        awaits_figures = not isinstance(question.step, Stage) or question.step is Stage.LAST_YEAR
        return question if is_told or not awaits_figures else None
    return None
