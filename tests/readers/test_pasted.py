import random
from decimal import Decimal

import pytest

from scoring.readers import Dossier, Unreadable, looks_pasted, read_pasted
from scoring.readers.pasting.pieces import joined
from scoring.statement import Form
from tests.readers.pastes import Style, read_back
from tests.readers.samples import as_csv, blank_rows, figures
from tests.readers.test_formats import assert_is_sample


@pytest.mark.parametrize(
    "text",
    [
        "1300 14358,6\n2000: 1 346,5\n2290 -683,6",
        "Ось мої цифри за 2025 рік\nрядок 1300 = 14 358.6\n2000 - 1346,5\n2290 (683,6)",
        "Баланс\t1300\t14\xa0358,6\r\nДохід\t2000\t1346,5\r\nРезультат (2280 - 2285)\t2290\t−683,6",
        "1300 Баланс 14358,6\n2000 Чистий дохід: 1 346 500 грн\n2290;-683,6",
        "1300 14358,6\n2000 1346,5\n2290 збиток 683,6",
        "1300 14358,6\r2000 1346,5\r2290 -683,6\r",
    ],
)
def test_ways_to_write_lines(text):
    assert looks_pasted(text)
    expected = {1300: Decimal("14358.6"), 2000: Decimal("1346.5"), 2290: Decimal("-683.6")}
    assert Dossier.of(read_pasted(text)).lines(Form.SMALL) == expected


@pytest.mark.parametrize("text", ["1300", "1 300", "1300,5", "2000 + 300", "1300 - 200", "2000 тис", "47.11"])
def test_an_answer_is_not_a_paste(text):
    assert not looks_pasted(text)


def test_rows_copied_with_their_headings():
    assert_is_sample(
        Dossier.of(
            read_pasted(
                as_csv(blank_rows(Form.MICRO), "\t").replace('""', "\0").replace('"', "").replace("\0", '"')
            )
        ),
        Form.MICRO,
    )


@pytest.mark.parametrize("text", ["1300\t10,5\t20\n1165\t100\t200", "1300 10,5 20\n1165 100 200"])
def test_two_columns_need_a_choice(text):
    dossier = Dossier.of(read_pasted(text))
    assert [column.figures[1165] for column in dossier.undecided.undecided] == [100, 200]


def test_several_lines_on_one():
    lines = Dossier.of(read_pasted("р.1300 = 14 358,6; р.2000 = 1346; р.2050 = 12")).lines(Form.SMALL)
    assert lines == {1300: Decimal("14358.6"), 2000: 1346, 2050: 12}


def test_a_dash_among_two_columns_is_an_empty_cell():
    dossier = Dossier.of(read_pasted("1165 10,5 20,5\n1190 - 439,0"))
    assert [column.figures[1190] for column in dossier.undecided.undecided] == [0, 439]


def test_a_caption_that_names_both_profit_and_loss_sets_no_sign():
    assert Dossier.of(read_pasted("Чистий прибуток (збиток) 2350 40\n2000 5")).lines(Form.SMALL)[2350] == 40


def test_a_loss_on_the_profit_line_of_the_full_form():
    lines = Dossier.of(read_pasted("2350 -40\n2050 (70)\n2300 15")).lines(Form.FULL)
    assert lines == {2350: 0, 2355: 40, 2050: 70}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1300 1,250\n2000 5", "ambiguous_amount"),
        ("1300 12о\n2000 5", "bad_amount"),
        ("1300 1\n1300 2", "repeated_line"),
        ("1300 5\n1495 - 70", "sign_unclear"),
        ("1300 10,5 20,5\n1165 7", "row_unclear"),
    ],
)
def test_refusals_name_the_line(text, code):
    with pytest.raises(Unreadable) as refusal:
        read_pasted(text)
    assert refusal.value.code == code
    assert refusal.value.details["line"] in ("1300", "1165", "1495")


@pytest.mark.parametrize("seed", range(30))
def test_a_statement_copied_in_any_style_reads_back_exactly(seed):
    dice = random.Random(seed)
    form, scale = dice.choice(list(Form)), dice.choice((1, 7, 130))
    now, before = (
        {line: amount * scale for line, amount in figures(form, previous=own).items()}
        for own in (False, True)
    )
    before = {} if dice.random() < 0.2 else before
    dossier, questions = read_back(form, now, before, Style.drawn(dice))
    assert (dossier.forms, dossier.heading.year, dossier.heading.company_code) == ([form], 2025, "00123456")
    for expected, previous in ((now, False), (before, True)):
        assert {line: own for line, own in dossier.lines(form, previous=previous).items() if own} == expected
    assert questions <= 3


def both_columns(text):
    dossier = Dossier.of(read_pasted(text))
    return dossier.lines(Form.FULL, previous=True), dossier.lines(Form.FULL)


def test_a_total_tells_where_the_columns_part():
    text = "Код На початок року На кінець року\n1100 1 210 830\n1165 900 1 100\n1195 2 110 1 930\n"
    assert both_columns(text) == ({1100: 1210, 1165: 900, 1195: 2110}, {1100: 830, 1165: 1100, 1195: 1930})


def test_a_total_outranks_the_likelier_reading():
    text = "Код На початок року На кінець року\n1100 48 150\n1165 7 5\n1195 7 48155\n"
    assert both_columns(text)[1][1100] == 48_150


def test_excels_own_separator_of_thousands_parts_no_columns():
    text = "Код На початок року На кінець року\n1100 1\xa0210 830\n1165 1 210\xa0830"
    assert both_columns(text) == ({1100: 1210, 1165: 1}, {1100: 830, 1165: 210_830})


def test_a_column_of_notes_is_no_figure():
    text = "Стаття Код рядка Примітки На початок року На кінець року\nЗапаси 1100 7 48 150\nГроші 1165  5 6"
    assert both_columns(text) == ({1100: 48, 1165: 5}, {1100: 150, 1165: 6})


def test_headings_that_a_pdf_gives_out_of_order_are_not_trusted():
    text = "На кінець\nАктив Код На початок\nГроші 1165 48 150\nБаланс 1300 50 90"
    assert len(Dossier.of(read_pasted(text)).undecided.undecided) == 2


def test_a_figure_cut_between_two_messages_is_not_taken_for_two():
    start = "Код На початок року На кінець року\nЗапаси 1100 10 20\nГроші 1165 48 1"
    text = joined(start, "50\nУсього 1195 58 170", last_length=4096)
    assert both_columns(text)[1][1165] == 150


def test_a_caption_cut_between_two_messages_is_put_together():
    start = (
        "Код Стаття За звітний період За попередній рік\n2050 Собівартість 5 6\n2000 Дохід (товарів, послуг"
    )
    assert both_columns(joined(start, ") 1 307 1 258\n", last_length=4096))[1][2000] == 1307


def test_typed_thousands_are_one_column_and_a_copied_row_is_not_guessed():
    assert both_columns("1300 14 358\n2000 1 346")[1] == {1300: 14_358, 2000: 1346}
    with pytest.raises(Unreadable, match="row_unclear"):
        read_pasted("Гроші 1165 48 150")
