"""A blank workbook to fill in and send back."""

import io

from bot.i18n import Translator
from bot.wording.lines import line_caption
from scoring.readers.part import kind_of
from scoring.statement import LINES, Form
from scoring.statement.forms import NEWEST_BLANK, layout, lines_after
from scoring.statement.sums import lines_in

_FACTS = ("company", "code", "kved", "nace", "year", "months")
_FIRST_PER_SHARE_LINE = 2600
_CAPTION_WIDTH = 62


def blank_workbook(form: Form, t: Translator) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(t("files.template.sheet"))
        cell = {"border": 1, "text_wrap": True, "valign": "vcenter"}
        entry = cell | {"bg_color": "#FFFBE6"}
        plain, strong = workbook.add_format(cell), workbook.add_format(cell | {"bold": True})
        head = workbook.add_format(cell | {"bold": True, "align": "center", "bg_color": "#E8EEF7"})
        # As text, so that the spreadsheet makes no date of 10.11 and keeps a code's leading zeros.
        fact = workbook.add_format(entry | {"num_format": "@"})
        figure = workbook.add_format(entry | {"num_format": "#,##0.0"})
        sheet.set_column(0, 0, _CAPTION_WIDTH)
        sheet.set_column(1, 1, 9)
        sheet.set_column(2, 3, 20)
        sheet.fit_to_pages(1, 0)
        title = t(f"files.template.title.{form}")
        sheet.write_string(0, 0, title, workbook.add_format({"bold": True, "font_size": 13}))
        how = [t("files.template.how"), *([t("forms.template.how")] if lines_after(form, None) else [])]
        sheet.merge_range(1, 0, 1, 3, " ".join(how), workbook.add_format({"text_wrap": True}))
        sheet.set_row(1, 17 * (1 + len(how)))
        for row, name in enumerate(_FACTS, start=2):
            label = t("forms.template.nace") if name == "nace" else t(f"files.template.fact.{name}")
            sheet.write_string(row, 0, label, plain)
            sheet.merge_range(row, 1, row, 3, "12" if name == "months" else "", fact)
        totals = lines_in(*(total for total, _ in layout(form, NEWEST_BLANK).identities))
        for kind in ("balance", "income"):
            row += 2
            columns = [t(f"files.template.{kind}.{column}") for column in ("third", "fourth")]
            sheet.write_row(row, 0, [t(f"files.kind.{kind}"), t("files.template.line"), *columns], head)
            sheet.set_row(row, 48)
            for line in LINES[form]:
                if kind_of(line) == kind and line < _FIRST_PER_SHARE_LINE:
                    row, caption = row + 1, line_caption(line, form, t)
                    sheet.write_row(row, 0, [caption, line], strong if line in totals else plain)
                    # Not every program grows a row to fit wrapped text.
                    sheet.set_row(row, 15 * (1 + len(caption) // _CAPTION_WIDTH))
                    sheet.write_row(row, 2, [None, None], figure)
    return output.getvalue()
