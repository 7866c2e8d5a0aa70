from decimal import Decimal

import pytest

from scoring.statement import LINES, Form, MissingLines, Statement, find_mismatches
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import LOSS_LINE_OF
from scoring.statement.sums import lines_in
from scoring.statement.totals import with_line


def typed(form, lines):
    return Statement(form=form, kved="47.11", lines=lines, complete=False)


@pytest.mark.parametrize("form", Form)
def test_whatever_part_changes_its_totals_still_add_up(form):
    totals = lines_in(*(total for total, _ in IDENTITIES[form]))
    start = Statement(form=form, kved="64.99", lines={})
    for line in (1010, 1100, 1400, 1615, 2000, 2050):
        start = with_line(start, line, Decimal(500))
    for line in set(LINES[form]) - totals - set(LOSS_LINE_OF.values()):
        changed = with_line(start, line, Decimal(7))
        assert changed.lines[line] == 7
        assert {mismatch.parts for mismatch in find_mismatches(form, changed.lines)} <= {"1900"}, line


def test_a_profit_turns_into_a_loss_and_unknown_totals_stay_unknown():
    firm = typed(Form.FULL, {2050: 80, 2190: 15, 2195: 0})
    assert with_line(firm, 2050, Decimal(-100)).lines == {2050: 100, 2190: 0, 2195: 5}


def test_assets_do_not_follow_liabilities():
    firm = typed(Form.SMALL, {1300: 100, 1600: 30, 1695: 50, 1900: 100})
    assert with_line(firm, 1600, Decimal(10)).lines == {1300: 100, 1600: 10, 1695: 30, 1900: 80}


def test_an_empty_total_is_not_driven_below_zero():
    firm = Statement(form=Form.SMALL, kved="47.11", lines={1600: 30})
    assert with_line(firm, 1600, Decimal(10)).lines == {1600: 10}


def test_a_line_that_was_never_given_cannot_be_changed():
    with pytest.raises(MissingLines):
        with_line(typed(Form.SMALL, {1695: 50}), 1600, Decimal(10))
