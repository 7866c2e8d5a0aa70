"""Printouts as accountants really leave them: the figures that were put in, or a refusal."""

import base64
from decimal import Decimal

import pytest
import typst

from scoring.readers import Unreadable
from scoring.statement import Form
from tests.readers import samples
from tests.readers.samples import as_csv, as_pdf, blank_rows, filing, zipped
from tests.readers.test_formats import assert_is_sample, read

UNIT = "Одиниця виміру: тис. грн з одним десятковим знаком"
INCOME_TITLE = "2. Звіт про фінансові результати за рік 2025 р."
SMALL = as_csv(blank_rows(Form.SMALL))


@pytest.mark.parametrize(
    "aside",
    [
        "Валюта звітності: гривня",
        "Розділ IV заповнюється в гривнях з копійками",
        "№2), грошові показники якого наводяться в гривнях з копійками)",
        "Довідково: статутний капітал, грн",
        "Адреса вул. Гривняка, 5",
    ],
)
def test_a_mention_of_hryvnias_is_no_unit(aside):
    for text in (SMALL.replace(INCOME_TITLE, f"{aside};;;\n{INCOME_TITLE}"), SMALL.replace(UNIT, aside)):
        assert_is_sample(read(text), Form.SMALL)


@pytest.mark.parametrize(
    ("declared", "thousands"),
    [
        ("Одиниця виміру: тиc. грн.", 5000),
        ("Одиниця виміру: т. грн", 5000),
        ("Одиниця виміру: 000 грн", 5000),
        ("Unit: UAH'000", 5000),
        ("Одиниця виміру: тис. грн (окрім розділу IV, показники якого наводяться в гривнях)", 5000),
        ("Одиниця виміру: ₴", 5),
        ("Единица измерения: гривна", 5),
        ("(у гривнях)", 5),
        ("Баланс на 31.12.2025, грн", 5),
        ("млн грн", 5_000_000),
    ],
)
def test_a_declared_unit(declared, thousands):
    dossier = read(f"{declared}\nКод рядка;На кінець періоду\n1300;5000\n")
    assert (dossier.lines(Form.SMALL), dossier.converted) == ({1300: thousands}, thousands != 5000)


@pytest.mark.parametrize(
    "period",
    ["за січень-грудень 2024", "за січень – вересень 2025 року", "за 9 міс. 2025", "за минулий 2024 рік",
     "за період з 01.01.2025 по 30.09.2025", "за період 01.10.2025 - 31.12.2025"],
)  # fmt: skip
def test_results_for_another_period_do_not_join_the_balance(period):
    with pytest.raises(Unreadable, match="other_period"):
        read(SMALL.replace("за рік 2025 р.", period))


@pytest.mark.parametrize("period", ["за січень-грудень 2025", "за період з 01.01.2025 по 31.12.2025"])
def test_a_year_written_as_a_range(period):
    assert_is_sample(read(SMALL.replace("за рік 2025 р.", period)), Form.SMALL)


@pytest.mark.parametrize(
    "table", ["Код;На 01.01.2025;На 31.12.2025\n1300;5;\n", "Баланс на 31.12.2025\nКод;2024\n1300;5\n"]
)
def test_an_opening_balance_alone_is_not_taken_for_the_closing_one(table):
    with pytest.raises(Unreadable, match="only_last_year"):
        read(table)


def test_columns_headed_by_ranges_of_dates():
    dossier = read("Код;01.01.2025-30.09.2025;01.01.2024-30.09.2024\n2000;5;4\n")
    assert (dossier.lines(Form.SMALL), dossier.heading.months, dossier.heading.year) == ({2000: 5}, 9, 2025)


def test_headings_that_lost_their_first_words_are_a_question():
    assert len(read("Код;звітного року;періоду\n1300;5;4\n").undecided.undecided) == 2


def test_notes_beside_the_table_are_not_figures():
    rows = [[*row, "", "уточнити" if row[1] == "1615" else "100"] for row in blank_rows(Form.SMALL)]
    rows = [row if len(row[1]) == 4 else row[:4] for row in rows]
    assert_is_sample(read(as_csv(rows)), Form.SMALL)


def test_a_total_that_was_never_computed_is_unknown():
    lines = read("Код;На кінець періоду\n1165;3\n1195;0\n1300;0\n").lines(Form.MICRO)
    assert lines == {1165: 3}


def test_minuses_that_only_the_cell_format_showed():
    balance = "1400;20\n1420;70\n1495;50\n1595;0\n1695;80\n1900;30\n"
    income = "2280;10\n2285;16,5\n2290;6,5\n2300;0\n2350;6,5\n"
    lines = read(f"Код;Сума\n{balance}{income}").lines(Form.MICRO)
    assert [lines[line] for line in (1420, 1495, 2290, 2350)] == [-70, -50, *[Decimal("-6.5")] * 2]


@pytest.mark.parametrize(
    "layout",
    [
        {"align": "left, center + top, right + bottom, right + bottom"},
        {"setup": '#show "Код рядка": it => box(width: 100%, align(left, it))',
         "align": "left, right, right, right"},
        {"setup": "#set page(background: rotate(-45deg, text(60pt)[ПРОЕКТ 123]))"},
        {"setup": '#show "1": it => box({ place(top + left, dx: 0.1pt, it); it })'},
    ],
    ids=["tall rows", "codes right of their heading", "watermark", "overprinted bold"],
)  # fmt: skip
def test_pdf_layouts(layout):
    rows = [[f"{row[0]}\n\n\nх" if len(row[1]) == 4 else row[0], *row[1:]] for row in blank_rows(Form.MICRO)]
    assert_is_sample(read(as_pdf(rows, **layout)), Form.MICRO)


def test_form_3n_as_a_pdf():
    source = """
    #set text(size: 8pt)
    #table(columns: (1fr, 40pt, ..(65pt,) * 4), align: center + horizon,
      table.cell(rowspan: 2)[Стаття], table.cell(rowspan: 2)[Код рядка],
      table.cell(colspan: 2)[За звітний період],
      table.cell(colspan: 2)[За аналогічний період попереднього року],
      [надходження], [видаток], [надходження], [видаток],
      [Операційна діяльність], [3195], [1 200], [], [], [300],
      [Погашення позик], [3350], [X], [500], [X], [40])
    """
    dossier = read(typst.compile(source.encode(), ignore_system_fonts=True))
    assert dossier.lines(Form.FULL) == {3195: 1200, 3350: 500}
    assert dossier.lines(Form.FULL, previous=True) == {3195: -300, 3350: 40}


@pytest.mark.parametrize(
    "other", ["Просимо кредит\n1500 тис. грн на 2 роки.", b"\xd0\xcf\x11\xe0", b"%PDF-1"]
)
def test_nothing_in_an_archive_spoils_a_whole_filing(other):
    assert_is_sample(read(zipped(filing(Form.SMALL), other)), Form.SMALL)


def test_a_signed_mail_attachment():
    body = base64.encodebytes(samples.signed(filing(Form.SMALL).encode())).decode()
    headers = "MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\nContent-Transfer-Encoding: base64"
    assert_is_sample(read(f"{headers}\n\n{body}"), Form.SMALL)
