"""An invented firm on each form, and writers that put its figures into files.

`python -m tests.readers.samples` has LibreOffice save the files in fixtures/ again.
"""

import csv
import html
import io
import json
import subprocess
import tempfile
import zipfile
from decimal import Decimal
from functools import cache
from pathlib import Path

import typst
import xlsxwriter
from asn1crypto import cms

from bot.i18n import translator
from bot.wording.lines import line_caption
from scoring.statement import Form
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import BY_MAGNITUDE, layout
from scoring.statement.sums import add_up, lines_in

FIXTURES = Path(__file__).with_name("fixtures")
# An empty sheet that LibreOffice saved with a password.
LOCKED = Path(__file__).with_name("locked")
NAME, CODE, KVED = 'ТОВ "Їжак і Ґудзик"', "00123456", "47.11"
_DETAILS = {
    Form.MICRO: "1010=1210.5 1011=1500.5 1012=290 1100=830.2 1155=412 1165=96.4 1400=50 1425=10 1595=300 "
    "1615=720.3 1620=14.1 2000=5120.7 2160=12 2050=4010.2 2165=880 2300=43.6",
    Form.SMALL: "1010=8210.5 1011=9500.5 1012=1290 1100=3830.2 1125=1412 1155=77.7 1165=196.4 1400=500 "
    "1595=12300 1600=900 1615=2720.3 1630=64.1 2000=15120.7 2120=112 2050=13010.2 2180=2480 "
    "2270=310 2300=3.5",
    Form.FULL: "1010=82105 1011=95005 1012=12900 1100=38302 1125=14120 1130=900 1165=1964 1400=5000 1425=100 "
    "1510=23000 1600=9000 1615=27203 2000=151207 2050=120102 2120=1120 2130=8400 2150=6100 2180=900 "
    "2250=4200 2300=-2272 2500=90000 2505=21000 2515=5300",
}
_TITLES = {
    Form.MICRO: ("Форма № 1-мс", "Форма № 2-мс"),
    Form.SMALL: ("Форма № 1-м", "Форма № 2-м"),
    Form.FULL: ("Форма № 1", "Форма № 2"),
}
# (form, first digit of its lines) -> statistics code, tax-service code
XML_CODES = {
    (Form.MICRO, "12"): ("S0111007", "J0901205"),
    (Form.SMALL, "12"): ("S0110014", "J0901107"),
    (Form.FULL, "1"): ("S0100115", "J0900108"),
    (Form.FULL, "2"): ("S0100215", "J0900207"),
}


@cache
def figures(form, *, previous=False):
    """Non-zero lines that add up. Last year's are twice this year's."""
    lines = {int(pair[:4]): Decimal(pair[5:]) for pair in _DETAILS[form].split()}
    for _ in range(2):
        for total, parts in IDENTITIES[form]:
            if parts != "1900":
                lines[min(lines_in(total))] = add_up(parts, lines)
        lines[1420] = lines.get(1420, 0) + lines[1300] - lines[1900]
    return {line: amount * (2 if previous else 1) for line, amount in lines.items() if amount}


def _columns(form, line):
    """Columns 3 and 4 of the blank."""
    now, before = figures(form).get(line), figures(form, previous=True).get(line)
    return (before, now) if line < 2000 else (now, before)


def filing(form, digits="12", *, tax=False, code=CODE, year=2025):
    blank = XML_CODES[form, digits][tax]
    head = {
        "TIN": code, "C_DOC": blank[:3], "C_DOC_SUB": blank[3:6],
        "C_DOC_VER": int(blank[6:]) if tax else blank[6:],
        "C_DOC_TYPE": 0, "C_DOC_CNT": 1, "C_REG": 26, "C_RAJ": 50, "PERIOD_MONTH": 12, "PERIOD_TYPE": 5,
        "PERIOD_YEAR": year, **({"C_STI_ORIG": 2650, "C_DOC_STAN": 1} if tax else {}), "D_FILL": "20022026",
    }  # fmt: skip
    if tax:
        body = {
            "HFILL": "20022026",
            "HNAME": NAME,
            "HTIN": code,
            "HPERIOD": "рік",
            "HZY": year,
            "HBOS": "КЕРІВНИК",
        }
        body |= {} if digits == "2" else {"HKVED": KVED, "HKOATUU": "8000000000"}
        body |= {"12": {"HPERIOD1": "рік", "HZY1": year}, "1": {"H01": 1}, "2": {}}[digits]
    else:
        body = {"FIRM_NAME": NAME, "FIRM_EDRPOU": code, "FIRM_KVED": KVED, "FIRM_RUK": "КЕРІВНИК"}
    for line in sorted(figures(form)):
        if str(line)[0] in digits:
            for number, amount in zip((3, 4), _columns(form, line), strict=True):
                if tax:
                    tag = f"R{line}G{number}"
                elif form is Form.FULL:
                    tag = f"{'AB'[number - 3]}{line}"
                else:
                    tag = f"{'AB'[line >= 2000]}{line}_{number}"
                body[tag] = amount if form is Form.FULL else f"{amount:.1f}"
    sections = (
        "".join(f"<{tag}>{value}</{tag}>\r\n" for tag, value in part.items()) for part in (head, body)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\r\n'
        "<DECLAR><DECLARHEAD>{}</DECLARHEAD><DECLARBODY>{}</DECLARBODY></DECLAR>".format(*sections)
    )


def _printed(line, amount):
    cost = line in BY_MAGNITUDE or line in (1012, 1425, 2300)
    if not amount:
        return "( - )" if cost else "-"
    text = f"{abs(amount):,}".replace(",", " ").replace(".", ",")
    return f"({text})" if cost or amount < 0 else text


def blank_rows(form):
    """Laid out as the official blank: titles, repeated headings, column numbers, brackets and dashes."""
    t = translator("uk")
    dates, periods = (
        ["Код рядка", "На початок звітного року", "На кінець звітного періоду"],
        ["Код рядка", "За звітний період", "За аналогічний період попереднього року"],
    )
    before = {
        layout(form, None).lines[0]: [
            ["Дата (рік, місяць, число)", "", "", "2026 01 01"],
            [f"Підприємство {NAME}", "", "за ЄДРПОУ", CODE],
            ["Вид економічної діяльності Роздрібна торгівля", "", "за КВЕД", KVED],
            ["Одиниця виміру: тис. грн з одним десятковим знаком"],
            ["1. Баланс на 31 грудня 2025 р."],
            [_TITLES[form][0]],
            ["Актив", *dates],
            ["1", "2", "3", "4"],
        ],
        1400: [["Пасив", *dates], ["1", "2", "3", "4"]],
        2000: [["2. Звіт про фінансові результати за рік 2025 р."], [_TITLES[form][1]], ["Стаття", *periods]],
    }
    rows = []
    for line in layout(form, None).lines:
        rows += before.get(line, [])
        rows.append(
            [line_caption(line, form, t), str(line), *(_printed(line, own) for own in _columns(form, line))]
        )
    return [row + [""] * (4 - len(row)) for row in [*rows, ["Керівник КЕРІВНИК"]]]


def as_csv(rows, delimiter=";"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_html(rows):
    body = "".join(
        "<tr>" + "".join(f'<td colspan="2">{html.escape(cell)}</td>' for cell in row) for row in rows
    )
    return f"<html><body><table>{body}</table></body></html>"


def as_xlsx(*sheets):
    """Each figure is a real number in two merged cells."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        style = {"border": 1, "text_wrap": True, "font_size": 9}
        text = workbook.add_format(style)
        number = workbook.add_format(style | {"num_format": "#,##0.0;(#,##0.0)"})
        for rows in sheets:
            sheet = workbook.add_worksheet()
            sheet.fit_to_pages(1, 0)
            sheet.set_column(0, 0, 44)
            sheet.set_column(1, 5, 7)
            for index, (caption, code, *cells) in enumerate(rows):
                if not code:
                    sheet.write_row(index, 0, [caption, "", cells[0], "", cells[1]])
                    continue
                sheet.write_row(index, 0, [caption, int(code) if code.isdigit() else code], text)
                if not code.isdigit():
                    sheet.set_row(index, 40)
                for column, cell in zip((2, 4), cells, strict=True):
                    sheet.merge_range(index, column, index, column + 1, cell, text)
                    digits = cell.translate(str.maketrans("(,", "-.", " )"))
                    if len(code) == 4 and digits[-1:].isdigit():
                        sheet.write_number(index, column, float(digits), number)
    return output.getvalue()


def as_pdf(rows, *, ruled=True, align="left, center + horizon, right + horizon, right + horizon", setup=""):
    source = f"""
    #set text(size: 8pt)
    {setup}
    #table(columns: (1fr, 40pt, 85pt, 85pt), stroke: {"0.5pt" if ruled else "none"},
      align: ({align}),
      ..json(bytes(sys.inputs.rows)).flatten())
    """
    return typst.compile(source.encode(), sys_inputs={"rows": json.dumps(rows)}, ignore_system_fonts=True)


def zipped(*contents):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for index, content in enumerate(contents):
            archive.writestr(zipfile.ZipInfo(f"звіт{index}"), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def signed(content):
    """A CMS envelope with no signer; None makes a detached signature."""
    inner = {"content_type": "data"} | ({"content": content} if content else {})
    data = {"version": "v1", "digest_algorithms": [], "encap_content_info": inner, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": data}).dump()


def signed_in_chunks(content):
    chunks = (content[start : start + 100] for start in range(0, len(content), 100))
    opening = "3080 06092a864886f70d010702 a080 3080 020101 3100 3080 06092a864886f70d010701 a080 2480"
    closing = "0000 0000 0000 3100 0000 0000 0000"
    body = b"".join(b"\x04" + bytes([len(chunk)]) + chunk for chunk in chunks)
    return bytes.fromhex(opening) + body + bytes.fromhex(closing)


def save_with_libreoffice():
    with tempfile.TemporaryDirectory() as folder:
        sources = {form: Path(folder, f"{form}.xlsx") for form in Form}
        for form, path in sources.items():
            path.write_bytes(as_xlsx(blank_rows(form)))
        for extension in ("pdf", "xls", "ods", "xlsx", "html"):
            paths = [sources[Form.MICRO]] if extension in ("html", "xlsx") else sources.values()
            command = ["soffice", f"-env:UserInstallation=file://{folder}/profile", "--headless"]
            subprocess.run([*command, "--convert-to", extension, "--outdir", FIXTURES, *paths], check=True)


if __name__ == "__main__":
    save_with_libreoffice()
