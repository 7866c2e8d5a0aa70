"""A firm's statement as people copy it, in many styles, and an owner who answers what is asked of it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from bot.i18n import translator
from bot.wording.lines import line_caption
from scoring.readers import Dossier
from scoring.readers.formats.pasted import pasted_table
from scoring.readers.layout.printout import read_sheets
from scoring.readers.pasting import pieces
from scoring.readers.pasting.section import Known
from scoring.statement import Form
from scoring.statement.forms import BY_MAGNITUDE, layout
from tests.support.incoming import delivered

_TITLES = {
    1: ("На початок звітного року", "На кінець звітного періоду"),
    2: ("За звітний період", "За аналогічний період попереднього року"),
}


@dataclass
class Style:
    thousands: str = " "
    empty: str = ""
    # The cells between the code and the figures, and after each figure, that a merged cell leaves empty.
    merged: int = 0
    # As from a PDF, where an empty cell leaves no space.
    squeezed: bool = False
    heading: str = "plain"
    code_first: bool = False
    between_lines: bool = True

    @classmethod
    def drawn(cls, dice):
        return cls(
            dice.choice((" ", " ", "\xa0", "")),
            dice.choice(("", "", "-")),
            dice.choice((0, 0, 0, 2)),
            dice.random() < 0.25,
            dice.choice(("plain", "plain", "wrapped", "dates")),
            dice.random() < 0.15,
            dice.random() < 0.6,
        )

    def cell(self, line, amount):
        if not amount:
            return self.empty
        text = f"{abs(amount):,f}".replace(",", self.thousands).replace(".", ",")
        return f"({text})" if line in BY_MAGNITUDE else f"-{text}" if amount < 0 else text

    def row(self, caption, code, *cells):
        lead = (code, caption) if self.code_first else (caption, code)
        text = ("\t" * (1 + self.merged)).join((*lead, *cells))
        return re.sub("\t+", "\t", text).rstrip("\t") if self.squeezed else text

    def titles(self, digit):
        if self.heading == "dates":
            return ("На 31.12.2024", "На 31.12.2025") if digit == 1 else ("2025 рік", "2024 рік")
        if self.heading == "wrapped":
            return ['"{}"'.format(title.replace(" звітн", "\nзвітн")) for title in _TITLES[digit]]
        return _TITLES[digit]


def columns(line, now, before):
    pair = before.get(line, Decimal(0)), now.get(line, Decimal(0))
    return pair if line < 2000 else pair[::-1]


def copied(form, now, before, style):
    t, number = translator("uk"), {Form.MICRO: "-мс", Form.SMALL: "-м", Form.FULL: ""}[form]
    rows = ['Підприємство ТОВ "Зразок"\t\tза ЄДРПОУ\t00123456', "Середня кількість працівників\t1200"]
    above = {
        layout(form, None).lines[0]: ["Баланс на 31 грудня 2025 р.", f"Форма № 1{number}"],
        1400: [],
        2000: ["Керівник Коваль", "Звіт про фінансові результати за рік 2025 р.", f"Форма № 2{number}"],
    }
    for line in layout(form, None).lines:
        if line in above:
            rows += [*above[line], style.row("Стаття", "Код рядка", *style.titles(line // 1000))]
            rows.append(style.row("1", "2", "3", "4"))
        cells = (style.cell(line, amount) for amount in columns(line, now, before))
        caption = line_caption(line, form, t)
        rows.append(style.row(caption.replace(str(line), "звіту"), str(line), *cells))
    return "\r\n".join(rows)


def read_back(form, now, before, style):
    """The dossier, and how many questions it took."""
    text, *later = delivered(copied(form, now, before, style), between_lines=style.between_lines)
    last = text
    for message in later:
        text, last = pieces.joined(pieces.without_people(text), message, last_length=len(last)), message
    known = Known()
    while unclear := {line: own for line, own in pasted_table(text, known).unclear.items() if own}:
        line = min(unclear, key=lambda each: len(unclear[each]))
        true = [re.sub(r"\D", "", style.cell(line, amount)) for amount in columns(line, now, before)]
        known.cells[line] = next(
            cells for cells in unclear[line] if [re.sub(r"\D", "", cell) for cell in cells] == true
        )
    return Dossier.of(read_sheets([pasted_table(text, known).sheet], "pasted")), len(known.cells)
