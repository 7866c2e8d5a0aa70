"""Rows named by their codes and the blank's order."""

import numpy as np

from scoring.readers.pictures.codes import Code
from scoring.readers.pictures.lines import read_rows
from scoring.readers.pictures.page import Box
from scoring.readers.pictures.recogniser import Reading
from scoring.statement import LINES, Form

SMALL_BALANCE = [line for line in LINES[Form.SMALL] if line < 2000]


def code(digits):
    """As the recogniser gives it: nearly sure of each digit, with a blank after each."""
    chances = np.full((2 * len(digits), 16), 0.001)
    chances[1::2, -1] = chances[range(0, 2 * len(digits), 2), [int(digit) for digit in digits]] = 0.985
    return Code(Box(0, 0, 40, 16), Reading(chances))


def rows_of(numbers):
    forms, rows = read_rows([code(str(number)) for number in numbers], "balance")
    return forms, [row.line for row in rows], [row.line for row in rows if row.astray]


def test_one_misread_code_does_not_change_the_form():
    misread = [1166 if line == 1165 else line for line in SMALL_BALANCE]
    assert rows_of(misread) == ((Form.SMALL,), SMALL_BALANCE, [])


def test_a_few_lines_leave_the_form_open():
    assert rows_of([1010, 1095, 1165, 1300])[0] == tuple(Form)


def test_a_row_out_of_order_is_astray():
    assert rows_of([1010, 1095, 1615, 1100, 1165, 1195, 1300])[2] == [1615]


def test_a_code_read_twice_is_astray():
    assert 1165 in rows_of([1100, 1165, 1165, 1190, 1195])[2]
