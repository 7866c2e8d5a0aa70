"""The other papers of an annual set, told by their titles."""

import re
from collections.abc import Iterable

from scoring.readers.part import PAPERS, Paper

# A title opens its line, since a sentence may mention any paper. Programs print a Latin i for the Ukrainian.
_TITLES: dict[Paper, str] = {
    "notes": r"прим[іi]тки до (?:\w+ ){0,2}ф[іi]нансово|форма ?[№n]? ?5\b|notes to the financial"
    r"|[xх][іi]{0,3}[vу]?\. ?(?:буд[іi]вельн[іi] контракти|використання амортизац|б[іi]олог[іi]чн[іi] активи"
    r"|податок на прибуток|ф[іi]нансов[іi] результати в[іi]д перв[іi]сного)",
    "equity": r"зв[іi]т про (?:власний кап[іi]тал|зм[іi]ни [ув] власному)|форма ?[№n]? ?4\b",
    "segments": r"додаток до прим[іi]ток|\W?[іi]нформац[іi]я за сегментами|форма ?[№n]? ?6\b",
    "audit": r"зв[іi]т незалежного аудитора|аудиторський (?:висновок|зв[іi]т)|independent auditor",
    "management": r"зв[іi]т (?:про управл[іi]ння|кер[іi]вництва)|management report",
    "trial_balance": r"оборотно-сальдов(?:а в[іi]дом[іi]сть|ая ведомость)",
    "receipt": r"квитанц[іi]я ?(?:№|n)",
    "tax_return": r"податкова декларац[іi]я|податковий розрахунок",
}
_TITLE = re.compile("|".join(f"(?P<{paper}>{title})" for paper, title in _TITLES.items()))
# Under each statement of a report: «the notes are an integral part of it».
_FOOTNOTE = re.compile("нев[іi]д.?ємн|integral|на стор")
_LONGEST_OPENING = 100


def papers_titled(lines: Iterable[str]) -> list[Paper]:
    """In the order of their titles. One in small letters is the rest of a sentence."""
    openings = (line[:_LONGEST_OPENING].strip() for line in lines)
    found = (_TITLE.match(" ".join(line.lower().split())) for line in openings if not line[:1].islower())
    return [PAPERS[str(title.lastgroup)] for title in found if title and not _FOOTNOTE.search(title.string)]
