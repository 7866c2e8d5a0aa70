"""Seeded firms, and their statements drawn on blanks that differ as programs' printouts do."""

import json
import random
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache

import cv2
import fontpkg
import numpy as np
import typst

from bot.i18n import translator
from bot.wording.lines import line_caption
from scoring.statement import Form, Statement
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import BY_MAGNITUDE, LOSS_LINE_OF, layout
from scoring.statement.sums import add_up, lines_in

_PACKAGED_FONTS = ("Arimo", "PT Serif", "Inter")
_FONTS = (*_PACKAGED_FONTS, "Libertinus Serif", "New Computer Modern", "DejaVu Sans Mono")
_KVEDS = ("47.11", "01.11", "10.71", "41.20", "46.90", "49.41", "62.01", "68.20")
_NUMBERS = {Form.MICRO: "-мс", Form.SMALL: "-м", Form.FULL: ""}
_PERIODS = {
    3: ("31 березня", "I квартал"),
    6: ("30 червня", "I півріччя"),
    9: ("30 вересня", "9 місяців"),
    12: ("31 грудня", "рік"),
}
_SOURCE = """
#let d = json(bytes(sys.inputs.blank))
#set page(paper: "a4", margin: (x: 16mm, y: 14mm))
#set text(font: d.font, size: d.size * 1pt, lang: "uk")
#set par(leading: 0.45em, spacing: 0.8em)
#let rule = d.rule * 1pt
#let strokes = (grid: rule, rows: (y: rule), columns: (x: rule), bare: none).at(d.ruling)
#let shown(row, cell) = if row.bold { strong(cell) } else { cell }
#let sum(cell) = if d.wide_brackets and cell.starts-with("(") {
  [(#h(1fr)#cell.slice(1, -1)#h(1fr))]
} else { cell }
#for sheet in d.sheets {
  if sheet.facts.len() > 0 {
    pagebreak(weak: true)
    if d.boxes {
      table(columns: (1fr, auto, 30mm), inset: 3pt, align: (left, right, center),
        stroke: (x, _) => if x == 2 { rule }, ..sheet.facts.flatten())
    } else { for fact in sheet.facts { par(fact.join(" ")) } }
    par(d.unit)
  }
  align(center, strong(sheet.title.join(linebreak())))
  align(right, sheet.number)
  table(
    columns: (1fr, 14mm, sheet.width * 1mm, sheet.width * 1mm), stroke: strokes,
    inset: (x: 4pt, y: d.inset * 1pt),
    fill: (_, y) => if d.shaded and y == 0 { luma(220) },
    align: (x, y) => (left, center, eval(d.align), eval(d.align)).at(x) + eval(d.level),
    ..sheet.head.map(strong), ..("1", "2", "3", "4").map(it => align(center, it)),
    ..sheet.rows.map(row => (
      shown(row, row.caption), shown(row, row.code), ..row.cells.map(cell => shown(row, sum(cell)))
    )).flatten()
  )
}
#v(1em) Керівник #h(4cm) Головний бухгалтер
"""


@dataclass(frozen=True)
class Style:
    font: str = "PT Serif"
    size: float = 9
    ruling: str = "grid"
    rule: float = 0.5
    inset: float = 3
    align: str = "center"
    level: str = "horizon"
    group: str = " "
    point: str = ","
    nothing: str = "-"
    minus: bool = False
    wide_brackets: bool = False
    bold_totals: bool = True
    shaded: bool = False
    boxes: bool = True
    # In place of the income statement's own.
    period: str = ""
    unit: str = "Одиниця виміру: тис. грн"
    # In the second box of activity, in place of the firm's own code.
    nace: str = ""
    # A line -> the code of a filled row under it that the form does not have.
    borrowed: dict[int, int] = field(default_factory=dict)

    @classmethod
    def seeded(cls, seed):
        pick = random.Random(f"style {seed}").choice
        return cls(
            font=pick(_FONTS),
            size=pick((8.5, 9, 9, 10)),
            ruling=pick(["grid"] * 7 + ["rows", "columns", "bare"]),
            rule=pick((0.3, 0.5, 0.5, 0.9)),
            inset=pick((2.2, 3, 4)),
            align=pick(("center", "right")),
            level=pick(("horizon", "bottom", "top")),
            group=pick((" ", " ", "")),
            point=pick(",,,."),
            nothing=pick(("-", "-", "—", "")),
            minus=pick((False, False, True)),
            wide_brackets=pick((False, True)),
            bold_totals=pick((True, True, False)),
            shaded=pick((False, False, True)),
            boxes=pick((True, True, False)),
        )


def invent_firm(form, seed, months=12, blank=None):
    """A statement for 2025 that adds up in both columns."""
    dice = random.Random(f"firm {form} {seed}")
    size = 10 ** dice.uniform(2, 3.8) * {Form.MICRO: 1, Form.SMALL: 8, Form.FULL: 100}[form]
    lines, previous = (_invent_column(form, blank, size, dice) for _ in range(2))
    facts = {"kved": dice.choice(_KVEDS), "company_code": str(dice.randrange(20_000_000, 46_000_000))}
    return Statement(
        form=form, blank=blank, lines=lines, previous=previous, months=months, year=2025, **facts
    )


def _invent_column(form, blank, size, dice):
    own = layout(form, blank)

    def amount(scale):
        return round(Decimal(size * scale * 10 ** dice.uniform(-1.6, 0)), 0 if form is Form.FULL else 1)

    totals = lines_in(*(total for total, _ in own.identities))
    details = lines_in(*(parts for _, parts in own.identities)) - totals - {1200, 1700, 1800, 2010, 2070}
    filled = 0.3 if form is Form.FULL else 0.6
    lines = {line: amount(0.3) for line in sorted(details - {1425, 1430, 2310}) if dice.random() < filled}
    lines |= {1010: amount(2), 1012: amount(1), 1165: amount(0.3), 1615: amount(1), 2000: amount(9)}
    lines |= {1011: lines[1010] + lines[1012], 2300: amount(0.02) * (-1 if form is Form.FULL else 1)}
    lines[2050] = round(lines[2000] * dice.randrange(50, 100) / 100, 0 if form is Form.FULL else 1)
    for _ in range(2):
        for total, parts in own.identities:
            line, computed = min(lines_in(total)), add_up(parts, lines)
            if "-" in total:
                lines[line], lines[LOSS_LINE_OF[line]] = max(computed, 0), max(-computed, 0)
            elif parts != "1900":
                lines[line] = computed
        lines[1420] = lines.get(1420, 0) + lines[1300] - lines[1900]
    return {line: Decimal(lines.get(line, 0)) for line in own.lines}


def _printed(line, amount, form, style):
    cost = line in BY_MAGNITUDE or line in (1012, 1425) or (line == 2300 and form is not Form.FULL)
    marks = {ord(","): style.group, ord("."): style.point}
    text = f"{abs(amount):,.{0 if form is Form.FULL else 1}f}".translate(marks) if amount else style.nothing
    if cost or (amount < 0 and not style.minus):
        return f"({text or ' '})"
    return f"-{text}" if amount < 0 else text


def _sheet(firm, style, number, written, swapped, heads):
    t, form, (day, span) = translator("uk"), firm.form, _PERIODS[firm.months]
    totals = lines_in(*(total for total, _ in IDENTITIES[form]))
    rows = []
    for line in layout(form, firm.blank).lines:
        now, before = (_printed(line, each.get(line, 0), form, style) for each in (firm.lines, firm.previous))
        if line // 1000 == number and (now := written.get(line, now)) is not None:
            cells = [before, now] if (number == 1) != swapped else [now, before]
            bold = style.bold_totals and line in totals
            rows.append(
                {"caption": line_caption(line, form, t), "code": str(line), "cells": cells, "bold": bold}
            )
            if line in style.borrowed:
                rows.append(
                    {
                        "caption": "Нова стаття",
                        "code": str(style.borrowed[line]),
                        "cells": ["7,0"] * 2,
                        "bold": False,
                    }
                )
    drawn_up = f"{firm.year + firm.months // 12}  {firm.months % 12 + 1:02}  01"
    facts = [
        ["", "Дата (рік, місяць, число)", drawn_up],
        ['Підприємство ТОВ "Їжак і Ґудзик"', "за ЄДРПОУ", firm.company_code],
        ["Організаційно-правова форма господарювання", "за КОПФГ", "240"],
        ["Вид економічної діяльності", "за КВЕД", "" if firm.nace else firm.kved],
        *([["", "за NACE 2.1-UA", style.nace or firm.kved]] if firm.blank else []),
    ]
    if number == 1:
        title = ["Баланс", f"на {day} {firm.year} р."]
        columns = ["На початок звітного року", "На кінець звітного періоду"]
    else:
        title = ["Звіт про фінансові результати", style.period or f"за {span} {firm.year} р."]
        columns = ["За звітний період", "За аналогічний період попереднього року"]
        facts = facts[:2] if form is Form.FULL else []
    if heads:
        columns = heads[number - 1]
    elif swapped:
        columns = [f"31.12.{firm.year - back}" for back in ((0, 1) if number == 1 else (1, 0))]
    return {
        "facts": facts,
        "title": title,
        "number": f"Форма № {number}{_NUMBERS[form]}",
        "head": ["Стаття", "Код рядка", *columns],
        "width": 28 + 4 * number,
        "rows": rows,
    }


@cache
def _fonts():
    return typst.Fonts(
        include_system_fonts=False, font_paths=[str(fontpkg.path(name).parent) for name in _PACKAGED_FONTS]
    )


def _compiled(firm, style, written=None, swapped=False, heads=None, **options):
    blank = vars(style) | {"sheets": [_sheet(firm, style, n, written or {}, swapped, heads) for n in (1, 2)]}
    return typst.compile(
        _SOURCE.encode(), font_paths=_fonts(), sys_inputs={"blank": json.dumps(blank)}, **options
    )


def print_out(firm, style=None, **changes):
    """A PDF with text."""
    return _compiled(firm, replace(style or Style(), **changes))


def draw(firm, style=None, *, written=None, swapped=False, heads=None, **changes):
    """The pages, in grey at 250 dpi.

    `written` puts other text into lines' cells for this period, or with None leaves their rows out.
    `swapped` heads the columns with dates, in the order opposite to the blank's.
    `heads` gives other headings: a pair for the balance, and a pair for the income statement.
    """
    style = replace(style or Style(), **changes)
    pages = _compiled(firm, style, written, swapped, heads, format="png", ppi=250)
    pages = pages if isinstance(pages, list) else [pages]
    return [cv2.imdecode(np.frombuffer(page, np.uint8), cv2.IMREAD_GRAYSCALE) for page in pages]
