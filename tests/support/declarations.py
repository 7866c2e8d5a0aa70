"""Made-up tax declarations: as XML, typeset, and printed onto the state's blank.

Each is a dict of the tax service's cell names, as in its XML.
"""

import io
import json
import re

import pypdfium2.raw as pdfium
import typst
from pypdfium2 import PdfDocument

from scoring.readers.formats.pdf_page import read_page

NAME, ADDRESS, TAX_NUMBER = "ПШЕНИЧНА ОДАРКА", "вул. Вишнева, 17", "3012456789"
TICKS = {3: "H1KV", 6: "HHY", 9: "H3KV", 12: "HY"}
# Of a month, in hryvnias: the takings, and the taxes without the social contribution.
MONTHLY = {1: (20_000, 1_100), 2: (60_000, 2_400), 3: (90_000, 5_400)}
_PERSON = {"HSTI": "ГУ ДПС у м. Києві", "HNAME": NAME, "HLOC": ADDRESS, "HTIN": TAX_NUMBER, "HNACTL": 0}
_CAPTIONS = {
    8: "Загальна сума доходу за звітний (податковий) період (сума значень рядків 01 + 02 + 03 + 04 + 05)",
    12: "Нараховано всього за звітний (податковий) період (рядок 9 + рядок 10 + рядок 11)",
    22: "Сума військового збору за ставкою 10 % мінімальної заробітної плати на 01 січня. " * 4,
}


def cells(group=3, months=12, year=2025, **changes):
    """A change to None empties the cell."""
    income = MONTHLY[group][0] * months
    if group == 3:
        rows = {6: income, 11: income / 20, 12: income / 20, 13: 777, 14: income / 20 - 777, 23: income / 100}
        fixed = {}
    else:
        rows = {2 * group - 1: income, 22: 800 * months}
        quarterly = 3 * (MONTHLY[group][1] - 800)
        fixed = {f"R0{group + 1}G{n + 1}": float(quarterly) for n in range(months // 3)}
        fixed |= {f"R08G{n + 1}": 1 for n in range(months)}
    rows |= {8: income} | ({21: 1760 * 12} if months == 12 else {})
    filled = {"HZ": 1, TICKS[months]: 1, "HZY": year, **_PERSON, "T1RXXXXG1S": "62.01", **fixed}
    filled |= {f"R{row:03}G3": float(amount) for row, amount in rows.items()} | changes
    return {name: value for name, value in filled.items() if value is not None}


def correction(group=3, months=6, **changes):
    """Filed in the third quarter of 2026, for a period of 2025."""
    filed = {"HZ": None, "HZU": 1, TICKS[months]: None} | {"H3KV": 1, f"{TICKS[months]}P": 1, "HZYP": 2025}
    return cells(group, months, 2026, **filed | changes)


def as_xml(filled, form="F01033", **head):
    months = next((months for months, tick in TICKS.items() if tick in filled), filled.get("HZM", 12))
    head = {
        "TIN": TAX_NUMBER,
        "C_DOC": form[:3],
        "C_DOC_SUB": form[3:],
        "PERIOD_MONTH": months,
        "PERIOD_TYPE": 1 if "HZM" in filled else months // 3 + 1,
        "PERIOD_YEAR": filled.get("HZY", ""),
    } | head

    def section(fields):
        texts = {name: f"{own:.2f}" if isinstance(own, float) else own for name, own in fields.items()}
        return "\n".join(f"<{name}>{text}</{name}>" for name, text in texts.items())

    text = f"<DECLARHEAD>{section(head)}</DECLARHEAD><DECLARBODY>{section(filled)}</DECLARBODY>"
    return f'<?xml version="1.0" encoding="windows-1251"?>\n<DECLAR>{text}</DECLAR>'.encode("cp1251")


def _printed(filled, name, tick="X"):
    value = filled.get(name, "")
    if isinstance(value, float):
        return f"{value:,.2f}".replace(",", " ").replace(".", ",")
    return tick if value == 1 and name != "HZM" else str(value)


def _quoted(text):
    return json.dumps(text, ensure_ascii=False)


def _compiled(source):
    return typst.compile(source.encode(), ignore_system_fonts=True)


def typeset(filled, *, stroke="0.5pt", align="horizon", tick="X", boxed_year=False, before=""):
    """As a program of its own might lay the form out, with the annex's table at the end."""

    def table(columns, *texts):
        return f"#table(columns: ({columns}), {', '.join(map(_quoted, texts))})"

    def cell(name):
        return _printed(filled, name, tick)

    def period(suffix):
        names = ("І квартал", "півріччя", "три квартали", "рік")
        ticked = (
            own
            for pair in zip(TICKS.values(), names, strict=True)
            for own in (cell(pair[0] + suffix), pair[1])
        )
        year = list(cell(f"HZY{suffix}") or "20  ") if boxed_year else [cell(f"HZY{suffix}")]
        widths = f"{'16pt, 60pt, ' * 4}50pt, {'15pt, ' * 4 if boxed_year else '40pt, '}auto"
        return table(widths, *ticked, cell(f"HZM{suffix}"), *year, "року")

    def rows(*numbers):
        own = (
            text
            for row in numbers
            for text in (
                _CAPTIONS.get(row, f"Сума за статтею 292, рядок {row}"),
                f"{row:02}",
                cell(f"R0{row:02}G3".replace(".", "")),
            )
        )
        return table("1fr, 50pt, 90pt", "Назва показника", "Код рядка", "Обсяг (грн, коп)", *own)

    def group(number):
        quarters = [f"{each} квартал" for each in ("І", "ІІ", "ІІІ", "IV")]
        paid = (cell(f"R0{number + 1}G{n}") for n in (1, 2, 3, 4))
        return (
            f"Показники господарської діяльності для групи {number}",
            "Щомісячні авансові внески єдиного податку, (грн, коп)",
            table("1fr, " * 4, *quarters, *"1234", *paid),
            rows(2 * number - 1, 2 * number),
        )

    kinds = {"HZ": "Звітна", "HZN": "Звітна нова", "HZU": "Уточнююча", "HD": "Довідково*"}
    types = (own for n, name in enumerate(kinds, 1) for own in (f"0{n}", cell(name), kinds[name]))
    months = range(1, 13)
    blocks = (
        f'#set text(size: 8pt)\n#set page(numbering: "1")\n#set table(stroke: {stroke}, align: {align})',
        before,
        "Наказ Міністерства фінансів України 19 червня 2015 року № 578",
        "ПОДАТКОВА ДЕКЛАРАЦІЯ \\ ПЛАТНИКА ЄДИНОГО ПОДАТКУ – ФІЗИЧНОЇ ОСОБИ – ПІДПРИЄМЦЯ",
        table("20pt, 20pt, auto", *types),
        "Податковий (звітний) період:",
        period(""),
        "Податковий (звітний) період, який уточнюється:",
        period("P"),
        table("auto, 1fr", "Платник податку", NAME, "Податкова адреса", ADDRESS, "Номер картки", TAX_NUMBER),
        "Види підприємницької діяльності у звітному періоді:",
        table("80pt, 1fr", "Код згідно з КВЕД", "Назва", cell("T1RXXXXG1S"), "Основна", "47.91", "Інша"),
        *group(1),
        *group(2),
        rows(*range(5, 14), 14.1, 14.2, *range(14, 22)),
        "Відмітка про щомісячні авансові внески військового збору",
        table("1fr, " * 12, *(f"{n:02}" for n in months), *(cell(f"R08G{n}") for n in months)),
        rows(22, 23, 24),
        "#pagebreak() Додаток 2 до податкової декларації платника єдиного податку – фізичної особи",
        table(
            "1fr, 50pt, 90pt", "Показник", "Код рядка", "Сума", "Земля", "01", "555,00", "Збір", "02", "1,00"
        ),
    )
    return _compiled("\n\n".join(blocks))


def on_the_blank(blank, filled, *, names_left=False):
    """Each value takes the place of its cell's name, which is removed unless `names_left`."""
    with PdfDocument(blank) as document:
        for page in document:
            width, height = page.get_size()
            source = [f"#set page(width: {width}pt, height: {height}pt, margin: 0pt)\n#set text(size: 8pt)"]
            for word in (word for line in read_page(page).lines for word in line.words):
                if word.text in filled:
                    text = f"box(width: 200pt, align(center, {_quoted(_printed(filled, word.text))}))"
                    source.append(
                        f"#place(dx: {word.centre - 100}pt, dy: {height + word.middle - 3}pt, {text})"
                    )
            if not names_left:
                _remove_names(page)
            with PdfDocument(_compiled("\n".join(source))) as values:
                page.insert_obj(values.page_as_xobject(0, document).as_pageobject())
                page.gen_content()
        document.save(output := io.BytesIO())
    return output.getvalue()


def _remove_names(page):
    text = page.get_textpage()
    found = list(page.get_objects([pdfium.FPDF_PAGEOBJ_TEXT], max_depth=1, textpage=text))
    names = [each for each in found if re.fullmatch(r"(?:[HRTM][A-Z\d]+\s*)+", each.extract())]
    text.close()
    for each in names:
        page.remove_obj(each)
        each.close()
