"""An album's files come in any order, so what was said of one is taken back if statements follow."""

from bot.dialogue.state import Album
from bot.dialogue.talk import Talk
from bot.topics.sole.declared import DeclarationQuestion
from bot.wording.files import papers_text
from scoring.readers import Dossier
from scoring.readers.part import PAPERS, Paper


def note_paper(album: Album, paper: Paper, warnings: list[str]) -> None:
    """A picture goes by its place, so that the owner knows which to take again."""
    album.papers.setdefault(str(album.files) if paper == "picture" else paper, []).extend(warnings)


def name_papers(talk: Talk, papers: list[Paper]) -> None:
    """Where no statement is on screen to name them with. An album's line grows with each."""
    if not (album := talk.album):
        talk.note(papers_text(papers, talk.t))
        return
    for paper in papers:
        album.papers.setdefault(paper, [])
    names = [name for name in album.papers if name in PAPERS]
    _take_back(album, names)
    talk.warn(text := papers_text((PAPERS[name] for name in names), talk.t))
    album.papers[names[0]].append(text)


def gather_papers(talk: Talk, dossier: Dossier) -> None:
    """Those that came before these statements are named with them, and their own answers go."""
    if not (album := talk.album) or dossier.is_cash_flow:
        return
    if (declared := talk.state.find(DeclarationQuestion)) and declared.album == album.id:
        talk.state.questions.remove(declared)
    # Until the statement is whole, a file that could not be told may be its missing form.
    names = [
        name
        for name in album.papers
        if dossier.is_whole or (name in PAPERS and name not in ("other", "picture"))
    ]
    _take_back(album, names)
    dossier.note_papers(PAPERS[name] for name in names if name in PAPERS)
    if places := [name for name in names if name not in PAPERS]:
        numbers = ", ".join(places)
        text = talk.t("pictures.none.many" if len(places) > 1 else "pictures.none.one", numbers=numbers)
        album.warnings.append(text)
        album.papers[places[0]].append(text)


def _take_back(album: Album, names: list[str]) -> None:
    outdated = {text for name in names for text in album.papers[name]}
    album.warnings = [text for text in album.warnings if text not in outdated]
