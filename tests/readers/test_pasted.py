from decimal import Decimal

import pytest

from scoring.readers import Dossier, Unreadable, looks_pasted, read_pasted
from scoring.statement import Form
from tests.readers.samples import as_csv, blank_rows
from tests.readers.test_formats import assert_is_sample


@pytest.mark.parametrize(
    "text",
    [
        "1300 14358,6\n2000: 1 346,5\n2290 -683,6",
        "Ось мої цифри за 2025 рік\nрядок 1300 = 14 358.6\n2000 - 1346,5\n2290 (683,6)",
        "Баланс\t1300\t14\xa0358,6\r\nДохід\t2000\t1346,5\r\nРезультат (2280 - 2285)\t2290\t−683,6",
        "1300 Баланс 14358,6\n2000 Чистий дохід: 1 346 500 грн\n2290;-683,6",
        "1300 14358,6\n2000 1346,5\n2290 збиток 683,6",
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
