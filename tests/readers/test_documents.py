"""Documents as companies publish them: the forms are found, and nothing around them is taken for one."""

import io
import json

import pypdfium2
import pytest

from scoring.readers import Dossier, Sandbox, Unreadable
from scoring.readers.formats.detect import read_file
from scoring.readers.formats.pdf_survey import Survey
from scoring.statement import Form
from scoring.statement.sums import add_up
from tests.readers.documents import as_docx, halves, prose_pages, table, typeset, word_paragraph, word_table
from tests.readers.samples import NAME, as_csv, as_xlsx, blank_rows, figures
from tests.readers.test_formats import assert_is_sample, filled, read

MICRO = blank_rows(Form.MICRO)
HEADINGS = ["Показник", "Код рядка", "На початок періоду", "На кінець періоду"]
SHARES = [["Номінальна вартість", "", "", ""], ["(грн)", "", "", ""], ["Акції", "2000", "1300", "10"]]
QUOTED = [HEADINGS, *(["Довідка", code, "1", "2"] for code in ("1010", "1165", "1300", "1495", "2000"))]
FORM_5 = [
    ["Примітки до річної фінансової звітності", "", "", ""],
    ["Найменування показника", "Код рядка", "Сума", ""],
    *(["Нараховано", code, "7", ""] for code in ("1110", "1120", "1300", "1410", "1420")),
]


def with_cells(rows, line, *cells):
    return [[*row[:2], *cells] if row[1] == line else row for row in rows]


def side_by_side(left, right):
    blank = [[""] * 4] * max(len(left), len(right))
    return [one + other for one, other, _ in zip(left + blank, right + blank, blank, strict=False)]


@pytest.mark.parametrize("name", ["annual-report.pdf", "loss-on-profit-line.pdf", "medoc-balance.pdf"])
async def test_real_printouts(shared, name):
    truth = json.loads((shared / "documents" / "truth.json").read_text())[name]
    dossier = Dossier.of(await Sandbox().read((shared / "documents" / name).read_bytes()))
    lines, heading = dossier.lines(Form.FULL), dossier.heading
    assert {formula: add_up(formula, lines) for formula in truth["lines"]} == truth["lines"]
    assert (heading.months, heading.year) == (truth["months"], truth["year"])
    assert truth.get("name_has", "АСТРАМЕД") in heading.company_name


def test_forms_deep_in_a_report_and_few_pages_read_closely():
    forms = table(blank_rows(Form.FULL))
    around = (
        prose_pages(8),
        table(QUOTED),
        table(SHARES),
        "#pagebreak()",
        forms,
        prose_pages(8),
        table(FORM_5),
    )
    report = typeset(*around)
    assert_is_sample(read(report), Form.FULL)
    with pypdfium2.PdfDocument(report) as document:
        assert len(Survey.of(document).table_pages()) <= len(document) - 12


def test_notes_full_of_numbers_like_codes_are_not_read_closely():
    notes = "#for _ in range(20) { page[Сплачено 1100, 1200, 1300 і 2000 тис. грн.] }"
    with pypdfium2.PdfDocument(typeset(table(MICRO), notes)) as document:
        assert len(Survey.of(document).table_pages()) < 8


@pytest.mark.parametrize("write", [as_csv, lambda rows: as_docx(word_table(rows))], ids=["csv", "docx"])
def test_tables_that_quote_lines_are_not_the_forms(write):
    afterword = [["Рік", "", "", ""], ["Придбано", "2013", "авто", ""]]
    assert_is_sample(read(write(QUOTED + SHARES[:2] + MICRO + afterword + QUOTED + FORM_5)), Form.MICRO)


def test_notes_alone_are_no_statement():
    with pytest.raises(Unreadable, match="no_lines"):
        read(as_csv(FORM_5))


def test_the_groups_statement_gives_way_to_the_companys_own():
    group = [[row[0].replace("1. Баланс", "Консолідований баланс"), *row[1:]] for row in halves(MICRO)[0]]
    assert_is_sample(read(as_csv(with_cells(group, "1165", "1", "2") + MICRO)), Form.MICRO)


def test_a_form_left_at_zero_beside_the_filled_one():
    zeros = [[*row[:2], "0", "0"] if len(row[1]) == 4 else row for row in blank_rows(Form.FULL)]
    assert_is_sample(read(as_csv(MICRO + zeros)), Form.MICRO)


def test_two_versions_in_one_file_are_still_refused():
    with pytest.raises(Unreadable, match="two_versions"):
        read(as_csv(MICRO + with_cells(MICRO, "1165", "1", "2")))


def test_a_loss_on_the_profit_line_with_the_loss_line_empty():
    rows = "2000;5\n2050;8\n2090;-3\n2095;\n2190;-3\n2195;\n2290;(3)\n2295;\n2350/2355;-3\n"
    lines = read(f"Код;За звітний період\n{rows}").lines(Form.FULL)
    assert [lines[line] for line in (2190, 2195, 2290, 2295, 2350, 2355)] == [0, 3] * 3


def test_a_code_typed_twice_in_a_whole_form_is_unknown():
    lines = read(as_csv(MICRO).replace("1011", "1012")).lines(Form.MICRO)
    assert lines[1010] == figures(Form.MICRO)[1010]
    assert not lines.keys() & {1011, 1012}


@pytest.mark.parametrize("title", ["На дату переходу на стандарти фінансової звітності", "Примітки"])
def test_a_further_column_is_not_the_reporting_one(title):
    rows = [[*row, title if row[1] == "Код рядка" else "5" if row[1] else ""] for row in MICRO]
    assert_is_sample(read(typeset(table(rows, "1fr, 40pt, 85pt, 85pt, 70pt"))), Form.MICRO)


def test_commas_that_only_figures_from_a_thousand_up_have_group_digits():
    cells = ["1,200", "3,400", "5,600", "7,800", "1", "22", "333", "4"]
    rows = "".join(f"{line};{cell}\n" for line, cell in zip(figures(Form.MICRO), cells, strict=False))
    assert max(read(f"Код;Сума\n{rows}").lines(Form.MICRO).values()) == 7800


def test_assets_and_liabilities_on_sheets_of_their_own():
    cut = next(index for index, row in enumerate(MICRO) if row[0] == "Пасив")
    assert_is_sample(read(as_xlsx(MICRO[:cut], MICRO[cut:])), Form.MICRO)


@pytest.mark.parametrize("form", [Form.MICRO, Form.FULL])
def test_forms_side_by_side_in_a_grid(form):
    assert_is_sample(read(as_csv(side_by_side(*halves(blank_rows(form))))), form)


@pytest.mark.parametrize("stroke", ["0.5pt", "none"])
@pytest.mark.parametrize("form", [Form.MICRO, Form.FULL])
def test_forms_side_by_side_over_pages(form, stroke):
    left, right = (
        table(half, "1fr, 34pt, 65pt, 65pt", f"stroke: {stroke}") for half in halves(blank_rows(form))
    )
    pages = (
        f"#set page(flipped: true, margin: 20pt)\n#grid(columns: (1fr, 1fr), gutter: 4pt)[{left}][{right}]"
    )
    assert_is_sample(read(typeset(pages)), form)


@pytest.mark.parametrize("padding", [1, 0])
@pytest.mark.parametrize("stroke", ["0.2pt", "none"])
def test_columns_run_together(stroke, padding):
    headings = ["", "Код", "2024", "2025"]
    rows = [headings, ["Запаси", "1100", "100 200", "300 400"], ["Гроші", "1165", "5", "-"]]
    rows += [["Інші", "1190", "", "600 700"], ["Усього", "1195", "100 205", "901 100"]]
    inset = f"(x, _) => (x: if x > 1 {{ {padding}pt }} else {{ 1pt }}, y: 3pt)"
    dossier = read(typeset(table(rows, "auto, " * 4, f"stroke: {stroke}, inset: {inset}")))
    assert filled(dossier.lines(Form.MICRO)) == {1100: 300400, 1190: 600700, 1195: 901100}
    assert filled(dossier.lines(Form.MICRO, previous=True)) == {1100: 100200, 1165: 5, 1195: 100205}


def test_figures_under_one_heading_are_never_read_as_one():
    rows = [["", "Код", "Сума", ""], *(["", code, "100", "200"] for code in ("1100", "1195", "1300"))]
    with pytest.raises(Unreadable, match="bad_amount"):
        read(typeset(table(rows, options="stroke: none")))


@pytest.mark.parametrize(
    "setup",
    [
        "#set page(height: 300pt, margin: (inside: 20pt, outside: 70pt, y: 20pt))",
        '#set page(height: 330pt, header: [Баланс, код ЄДРПОУ 00123456], numbering: "1")',
        "#set page(foreground: place(top + right, dx: -110pt, dy: 330pt)[#for _ in range(9) [Прийнято \\ ]])",
        '#show "Код рядка": [Шифр]',
    ],
    ids=["facing pages", "running title", "stamp", "unknown heading for codes"],
)
@pytest.mark.parametrize("stroke", ["0.5pt", "none"])
def test_page_layouts(setup, stroke):
    assert_is_sample(read(typeset(setup, table(MICRO, options=f"stroke: {stroke}"))), Form.MICRO)


@pytest.mark.parametrize("rest", ["звітного року", ""])
def test_headings_cut_by_the_end_of_a_page(rest):
    cut = next(index for index, row in enumerate(MICRO) if row[0] == "Актив")
    upper, lower = ["", "Код", "На початок", "На кінець"], ["", "рядка", rest, "звітного періоду"]
    pages = table([*MICRO[:cut], upper]), "#pagebreak()", table([lower, *MICRO[cut + 1 :]])
    assert_is_sample(read(typeset(*pages)), Form.MICRO)


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_page_printed_sideways(angle):
    page = f"#rotate({angle}deg, reflow: true, box(width: 500pt)[{table(MICRO)}])"
    assert_is_sample(read(typeset("#set page(width: auto, height: auto)", page)), Form.MICRO)


def test_two_pages_reduced_onto_one_sheet():
    assert_is_sample(read(two_to_a_sheet(typeset("#set page(height: 700pt)", table(MICRO)))), Form.MICRO)


def test_cyrillic_labelled_as_western_letters():
    rows = [
        [cell.replace("№", "N").replace("Ґ", "Г").encode("cp1251").decode("latin-1") for cell in row]
        for row in MICRO
    ]
    dossier = read(typeset(table(rows)))
    assert (filled(dossier.lines(Form.MICRO)), dossier.heading.year) == (figures(Form.MICRO), 2025)


@pytest.mark.parametrize("form", Form)
def test_word_tables_that_go_on_with_another_grid(form):
    rows = blank_rows(form)
    assert_is_sample(read(as_docx(word_table(rows[:12]), word_table(rows[12:], (3, 2, 1, 2)))), form)


def test_a_word_row_with_a_profit_and_a_loss_and_text_that_is_not_shown():
    hidden = "<w:del><w:r><w:t>9</w:t></w:r></w:del><w:r><w:rPr><w:vanish/></w:rPr><w:t>9</w:t></w:r>"
    rows = [["", "Код", "За звітний період"], ["прибуток\nзбиток", "2090\n2095", "-\n(7)"], ["", "2000", "5"]]
    body = word_table(rows).replace(
        word_paragraph("5"), word_paragraph("5").replace("</w:p>", f"{hidden}</w:p>")
    )
    assert filled(read(as_docx(body)).lines(Form.FULL)) == {2095: 7, 2000: 5}


def test_a_workbook_set_into_a_word_document():
    assert_is_sample(read(as_docx(inserted=[as_xlsx(MICRO)])), Form.MICRO)


def test_a_word_document_with_no_statement():
    with pytest.raises(Unreadable, match="no_lines"):
        read_file(as_docx(word_paragraph("Просимо надати кредит")))


def two_to_a_sheet(content):
    output = io.BytesIO()
    with (
        pypdfium2.PdfDocument(content) as document,
        pypdfium2.PdfDocument(pypdfium2.raw.FPDF_ImportNPagesToOne(document, 842, 595, 2, 1)) as sheets,
    ):
        sheets.save(output)
    return output.getvalue()


@pytest.mark.parametrize("pages_before", [1, 2])
def test_a_form_that_shares_its_sheet_with_a_page_of_prose(pages_before):
    report = typeset(prose_pages(pages_before), "#set page(height: auto)", table(MICRO), prose_pages(1))
    assert_is_sample(read(two_to_a_sheet(report)), Form.MICRO)


def test_a_wide_table_with_a_gap_in_the_middle_is_one_page():
    wide = table(MICRO, "380pt, 120pt, 90pt, 90pt", "stroke: none")
    assert_is_sample(read(typeset("#set page(flipped: true, margin: 20pt)", wide)), Form.MICRO)


def test_brackets_in_ruled_cells_of_their_own():
    def spread(cell):
        return ["(", cell[1:-1], ")"] if cell.startswith("(") else ["", cell, ""]

    rows = [[*row[:2], *spread(row[2]), *spread(row[3])] for row in MICRO]
    assert any("(" in row for row in rows)
    assert_is_sample(read(typeset(table(rows, "1fr, 40pt" + ", 12pt, 70pt, 12pt" * 2))), Form.MICRO)


@pytest.mark.parametrize("angle", [0, 270])
def test_letters_placed_one_by_one_in_a_long_report(angle):
    spaced = '#show regex("\\\\w"): letter => box(letter) + h(0.13em)'
    forms = [f"#rotate({angle}deg, reflow: true, box(width: 450pt)[{table(own)}])" for own in halves(MICRO)]
    sized = "#set page(width: auto, height: auto)"
    report = typeset(prose_pages(3), sized, spaced, "#pagebreak()".join(forms))
    assert_is_sample(read(report), Form.MICRO)


def test_a_stamps_date_among_the_figures():
    stamp = "#place(top + right, dx: -30pt, dy: 300pt)[#for _ in range(9) [12.03.2026 \\ ]]"
    assert_is_sample(read(typeset(stamp, table(MICRO, options="stroke: none"))), Form.MICRO)


def test_a_signature_after_the_end_of_a_pdf_and_a_pdf_cut_short():
    content = typeset(table(MICRO))
    assert_is_sample(read(content + bytes(range(256)) * 40), Form.MICRO)
    for damaged in (content[:-200], content + b"\n99 0 obj" + bytes(9000)):
        with pytest.raises(Unreadable, match="damaged"):
            read(damaged)


def test_amounts_that_look_like_codes_do_not_put_tables_side_by_side():
    noted = [[row[0], "Примітки" if row[1] == "Код рядка" else "", *row[1:]] for row in MICRO]
    quoted = [["Сума, грн", "", "", ""], HEADINGS, ["Запаси", "1100", "1300", "1495"]]
    assert_is_sample(read(as_csv(noted + quoted)), Form.MICRO)


@pytest.mark.parametrize("title", ["Код стр.", "Код рядка звіту"])
def test_other_headings_for_codes(title):
    assert_is_sample(read(as_csv(MICRO).replace("Код рядка", title) + as_csv(QUOTED)), Form.MICRO)


def test_a_name_that_the_second_form_cuts_short():
    balance, income = halves(MICRO)
    cut = [[f"Підприємство {NAME[:-4]}", "", "", ""]]
    assert_is_sample(read(as_csv(balance + cut + income)), Form.MICRO)


def test_last_years_title_over_form_3_leaves_it_out():
    title = [
        ["Звіт про рух грошових коштів за 2019 рік", "", ""],
        ["Стаття", "Код рядка", "За звітний період"],
    ]
    cash = title + [["", code, "5"] for code in ("3000", "3195", "3400", "3415")]
    assert read(as_csv(blank_rows(Form.FULL)) + as_csv(cash)).parts.keys() == {"balance", "income"}
