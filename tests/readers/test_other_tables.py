"""Tables that are no statement, and statements whose tables mislead."""

import pytest

from scoring.readers import Unreadable
from scoring.readers.formats.detect import read_file
from scoring.statement import Form
from tests.readers.documents import SCAN, table, typeset
from tests.readers.samples import as_csv, as_html, as_pdf, blank_rows, figures, zipped
from tests.readers.test_formats import assert_is_sample, filled, read
from tests.support.sheets import workbook

AMOUNTS = ("3900", "1200", "-2300,50", "1300", "2000", "1600", "1495", "1900", "1100", "1095", "2350")
# The date, the amount and the purpose come first here, whatever the bank's order.
BANKS = {
    "business": "Дата проводки;Сума;Призначення платежу;ЄДРПОУ;Назва контрагента;МФО контрагента",
    "latin i": "Дата операцiї;Дебет;Кореспондент;Кредит;Код операцiї;Гривневе покриття",
    "card": "Дата i час операції;Сума в валюті картки (UAH);Деталі операції;MCC;Курс;Залишок після операції",
    "latin c": "Дата і час;Cума списання;Деталі;Cума зарахування;Статус;Тип",
    "english": "Date and time;Card currency amount, (UAH);Description;MCC;Exchange rate;Balance",
    "russian": "Дата документа;Сумма;Назначение платежа;Код;Счет;МФО",
}
WRITERS = {
    "csv": lambda rows: as_csv(rows).encode("cp1251"),
    "commas": lambda rows: "\n".join(map(",".join, rows)),
    "xlsx": workbook,
    "html": as_html,
    "pdf": lambda rows: typeset(table(rows * 12, "60pt, " * 6)),
    "zip": lambda rows: zipped(as_csv(rows)),
}


def payments(headings=BANKS["business"]):
    days = (f"{day:02}.11.2026" for day in range(1, 29))
    rows = [
        [day, own, "Оплата послуг", "12345678", "7", "305299"]
        for day, own in zip(days, AMOUNTS, strict=False)
    ]
    return [["Рахунок UA000000000000000000000000001", *[""] * 5], headings.split(";"), *rows]


def refusal_of(content):
    with pytest.raises(Unreadable) as refusal:
        read(content)
    return refusal.value.code


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("bank", BANKS)
def test_a_bank_statement_is_named(bank, writer):
    assert refusal_of(WRITERS[writer](payments(BANKS[bank]))) == "bank_statement"


def test_a_bank_statement_beside_the_forms_is_passed_over():
    assert_is_sample(read(workbook(payments(), blank_rows(Form.SMALL))), Form.SMALL)
    assert_is_sample(read(zipped(as_csv(payments()), as_csv(blank_rows(Form.SMALL)))), Form.SMALL)
    assert_is_sample(
        read(typeset(table(payments(), "60pt, " * 6), table(blank_rows(Form.SMALL)))), Form.SMALL
    )


@pytest.mark.parametrize(
    "rows",
    [
        [row[:2] + row[3:] for row in payments()[2:]],
        [["Товар", "Ціна", "Залишок"], ["Стіл", "1200", "4"], ["Шафа", "1300", "2"], ["Ліжко", "2000", "5"]],
        [["Код", "Товар", "Залишок"], *([str(code), "Цвяхи", "4"] for code in range(1000, 1040))],
        [["Рахунок від 01.11.2026"], ["Платник", "Дата оплати", "Сума"], ["Стіл", "1200,50", "1300,25"]],
        [["Оренда", amount, "15"] for amount in ("1300", "1200", "2000", "1200", "1600")],
        [["Іваненко", amount, "18"] for amount in ("8350", "1495", "9200", "7100", "1165")],
    ],
)
def test_a_few_numbers_that_look_like_codes_make_no_statement(rows):
    assert refusal_of(as_csv(rows)) == refusal_of(workbook(rows)) == "no_lines"


def test_a_short_list_of_lines_in_any_order_is_still_read():
    assert filled(read("2000;90\n1300;70\n1165;5\n").lines(Form.MICRO)) == {2000: 90, 1300: 70, 1165: 5}


@pytest.mark.parametrize("write", [workbook, lambda rows: typeset(table(rows, "auto, " * 5))])
@pytest.mark.parametrize("place", [0, 2, 3, 4])
def test_codes_given_twice(place, write):
    rows = [[*row[:place], row[1], *row[place:]] for row in blank_rows(Form.SMALL)]
    assert_is_sample(read(write(rows)), Form.SMALL)


@pytest.mark.parametrize("amounts", [("1166", "1166", "1166"), ("1100", "3 500,0", "1300")])
def test_equal_amounts_that_look_like_codes_are_no_second_column_of_them(amounts):
    alike = dict(zip(("1000", "1001", "1410"), amounts, strict=True))
    rows = [[*row[:2], *[alike[row[1]]] * 2] if row[1] in alike else row for row in blank_rows(Form.SMALL)]
    dossier = read(as_csv(rows))
    for previous in (False, True):
        assert dossier.lines(Form.SMALL, previous=previous)[1000] == int(amounts[0])


def test_the_made_up_files(shared):
    assert refusal_of((shared / "other-files/bank-statement.xlsx").read_bytes()) == "bank_statement"
    dossier = read((shared / "other-files/codes-twice.xlsx").read_bytes())
    now, before = dossier.lines(Form.FULL), dossier.lines(Form.FULL, previous=True)
    assert [now[1300], now[1495], now[1600], now[1695], before[1695]] == [500, 320, 120, 180, 150]


def test_a_bank_statement_with_a_stamped_last_page_is_still_named():
    def look(_):
        raise Unreadable("picture_no_statement")

    with pytest.raises(Unreadable, match="bank_statement"):
        read_file(typeset(table(payments(), "60pt, " * 6), SCAN), look)


def wrapped_rows(cut):
    """Each figure of six digits or more breaks where `cut` says."""
    return [
        [
            *row[:2],
            *(
                cut(cell) if row[1].isdigit() and sum(map(str.isdigit, cell)) > 5 else cell
                for cell in row[2:]
            ),
        ]
        for row in blank_rows(Form.FULL)
    ]


@pytest.mark.parametrize("inset", ["5pt", "(x: 5pt, y: 0.325em)"])
@pytest.mark.parametrize("level", ["top", "horizon", "bottom"])
@pytest.mark.parametrize(
    "cut", [lambda cell: cell.replace(" ", "\n"), lambda cell: f"{cell[:-1]}\n{cell[-1]}".replace(" ", "")]
)
def test_figures_wrapped_in_an_unruled_table_are_right_or_unknown(cut, level, inset):
    align = ", ".join(f"{side} + {level}" for side in ("left", "center", "right", "right"))
    dossier = read(as_pdf(wrapped_rows(cut), ruled=False, align=align, setup=f"#set table(inset: {inset})"))
    for previous in (False, True):
        lines, true = dossier.lines(Form.FULL, previous=previous), figures(Form.FULL, previous=previous)
        assert lines == {line: true.get(line, 0) for line in lines}
        # Only a line that is in no total may be left to be asked.
        assert true.keys() - lines.keys() <= {1011, 2500, 2550}


def test_a_wrapped_figure_that_no_total_settles_is_left_to_be_asked():
    rows = [[*row[:2], "12\n345", row[3]] if row[1] == "2000" else row for row in blank_rows(Form.SMALL)]
    lines = read(as_pdf(rows, ruled=False, align="left, center, right, right")).lines(Form.SMALL)
    assert filled(lines) == {line: own for line, own in figures(Form.SMALL).items() if line != 2000}
    assert 2000 not in lines


def test_a_row_with_no_code_is_not_the_end_of_the_figure_above():
    rows = blank_rows(Form.FULL)
    rows.insert(
        next(at for at, row in enumerate(rows) if row[1] == "2000") + 1, ["експорт", "", "300", "500"]
    )
    assert_is_sample(read(as_pdf(rows, ruled=False, setup="#set table(inset: 2.5pt)")), Form.FULL)
