"""Seeded small and micro forms on both blanks, spoilt as a phone would: the figures, questions and classes.

python -m benchmarks.photos [DOCUMENTS [FIRST_SEED]]
"""

import sys
from collections import Counter

from bot.dialogue.cells import Cell
from bot.topics.statement.draft import Draft
from scoring.readers import Dossier, Unreadable
from scoring.readers.formats.scan import Scan
from scoring.readers.pictures.reader import read_scans
from scoring.reg351 import Editions, assess, load_editions
from scoring.statement import Form, Statement
from scoring.statement.forms import NEWEST_BLANK
from tests.support.blanks import Style, draw, invent_firm
from tests.support.camera import photograph

SIDES = (2560, 1280)
MONTHS = (12, 12, 6, 12, 9, 3, 12)


def judge(firm: Statement, photos: list[bytes], editions: Editions) -> Counter[str]:
    """An owner sends the photos and answers truly what is asked, but checks nothing else."""
    tally = Counter(documents=1, figures=sum(map(bool, [*firm.lines.values(), *firm.previous.values()])))
    try:
        dossier = Dossier.of(read_scans([Scan(photo) for photo in photos]))
    except Unreadable:
        return tally + Counter({"sent back": 1})
    if firm.form not in dossier.forms:
        return tally + Counter({"wrong form": 1})
    dossier.chosen_form = firm.form
    for previous, truth in ((False, firm.lines), (True, firm.previous)):
        read = dossier.lines(firm.form, previous=previous)
        tally["exact"] += sum(read.get(line) == amount for line, amount in truth.items() if amount)
        tally["figures"] += sum(bool(read.get(line)) for line, amount in truth.items() if not amount)
    for fact in ("company_code", "kved", "months", "year"):
        if (read_fact := getattr(dossier.heading, fact)) is not None:
            tally[f"{fact} {'read' if read_fact == getattr(firm, fact) else 'misread'}"] += 1
    tally["lines called unknown"] += len(dossier.strays(firm.form))
    tally["activity taken for NACE"] += bool(dossier.heading.nace) != firm.nace
    tally["unit asked"] += bool(dossier.unit_in_doubt)
    tally["columns asked"] += len(dossier.unordered)
    tally["match asked in place of the confirmation"] += bool(dossier.unmatched)
    dossier.chosen_unit = "thousands"
    draft = Draft.of_dossier(dossier)
    draft.kved, draft.months = draft.kved or firm.kved, draft.months or firm.months
    while isinstance(cell := draft.first_unanswered(draft.cells(editions)), Cell):
        draft.answer(cell, firm.amount(cell.line))
        tally["questions"] += 1
    ours, true = (
        assess(each, editions.model_for(each.form, each.section)) for each in (draft.statement(), firm)
    )
    tally["documents with a question"] += bool(tally["questions"])
    tally["wrong class"] += ours.borrower_class != true.borrower_class
    tally["wrong figure kept"] += any(amount != firm.amount(line) for line, amount in draft.lines.items())
    return tally


def main(documents: int = 100, first_seed: int = 1000) -> None:
    editions, tallies = load_editions(), {side: Counter[str]() for side in SIDES}
    for seed in range(first_seed, first_seed + documents):
        blank = (None, NEWEST_BLANK)[seed // 2 % 2]
        firm = invent_firm((Form.SMALL, Form.MICRO)[seed % 2], seed, MONTHS[seed % len(MONTHS)], blank)
        pages = draw(firm, Style.seeded(seed))
        for side, tally in tallies.items():
            photos = [photograph(page, [seed, number], side) for number, page in enumerate(pages)]
            tally.update(judge(firm, photos, editions))
    for side, tally in tallies.items():
        print(
            f"{side} px: {tally['exact'] / tally['figures']:.2%} exact, {tally['wrong class']} wrong classes"
        )
        print("   ", ", ".join(f"{name} {count}" for name, count in sorted(tally.items())))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
