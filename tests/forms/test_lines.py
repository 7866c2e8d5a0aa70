"""What the lines of 2027 mean to the totals, the rolling year, the moves and the loan check."""

import datetime as dt
from decimal import Decimal
from pathlib import Path

import pytest

import scoring.statement
from bot.i18n import translator
from bot.topics.result.screens import details
from bot.wording.assessment import statement_summary
from bot.wording.lines import line_caption
from scoring.advice import Action, Overdrawn, apply_actions, moves_for
from scoring.loan import Terms
from scoring.loan.figures import counted_long_loans, missing_lines
from scoring.reg351 import EditionError, Standing, assess, load_editions
from scoring.report import build_report
from scoring.statement import Form, MissingLines, find_mismatches, section_of
from scoring.statement.forms import blank_expected, read_blanks
from scoring.statement.kved import activity_from_boxes
from scoring.statement.totals import with_line
from tests.forms.firms import NEW, NEW_BLANK, OLD, trader

uk = translator("uk")


def test_a_blank_that_names_a_line_it_does_not_list_is_refused():
    text = Path(scoring.statement.__file__).with_name("forms.toml").read_text("utf-8")
    with pytest.raises(ValueError, match=r"No\. 483 .* the small form does not list line 2130"):
        read_blanks(text.replace("2050 2130 2180", "2050 2180"))


@pytest.mark.parametrize(
    ("year", "months", "today", "blank"),
    [
        (2026, 12, "2026-12-18", NEW_BLANK),
        (2027, 3, "2027-05-01", NEW_BLANK),
        (2026, 9, "2027-02-15", None),
        (2025, 12, "2027-02-15", None),
        (None, 12, "2026-12-31", None),
        (None, 12, "2027-01-01", NEW_BLANK),
    ],
)
def test_the_periods_that_can_be_on_the_new_blank(year, months, today, blank):
    assert blank_expected(year, months, dt.date.fromisoformat(today)) == blank


@pytest.mark.parametrize(
    ("lines", "complete", "found"),
    [
        (NEW, True, []),
        (NEW | {1500: 0, 1525: 0}, True, []),
        (NEW | {1520: 1}, True, [("differs", "1595", "1500+1520+1525")]),
        (NEW | {1500: 1000}, True, [("differs", "1595", "1500+1520+1525")]),
        ({1595: 2000, 1500: 2100}, False, [("exceeded", "1595", "1500")]),
        ({1595: 2000, 1500: 1900}, False, []),
        (NEW | {2130: 4000}, True, [("differs", "2285", "2050+2130+2180+2270")]),
        ({2050: 5, 2180: 1, 2270: 1, 2285: 9}, False, [("differs", "2285", "2050+2180+2270")]),
    ],
)
def test_totals(lines, complete, found):
    mismatches = find_mismatches(Form.SMALL, trader(lines).lines, complete=complete)
    assert [(each.kind, each.total, each.parts) for each in mismatches] == found


def test_1500_is_deferred_tax_on_the_full_form_alone():
    captions = [line_caption(1500, form, uk) for form in Form]
    assert captions == [*["Довгострокові зобов'язання"] * 2, "Відстрочені податкові зобов'язання"]
    assert counted_long_loans(trader(form=Form.FULL), Terms()) == 2000


@pytest.mark.parametrize(
    ("now", "same_period", "last_year"),
    [
        ({2130: 70, 2180: 30}, {2130: 60, 2180: 20}, {2180: 400}),
        ({2130: 70, 2180: 30}, {2180: 80}, {2180: 400}),
        ({2180: 100}, {2180: 80}, {2130: 300, 2180: 100}),
        ({2130: 100}, {2130: 80}, {2130: 400, 2180: 0}),
    ],
)
def test_the_rolling_year_takes_each_period_on_its_own_blank(now, same_period, last_year):
    statement = trader(now, previous=same_period, last_year=last_year, months=3)
    figures = statement.on_annual_basis()
    assert (figures[2180] / statement.annual_scale, figures.get(2130)) == (420, None)
    assert statement.not_rolling([2180]) == []


def test_2130_pasted_for_an_earlier_period_still_rolls():
    earlier = {"previous": {2130: 0, 2180: 80}, "last_year": {2180: 400}}
    statement = trader({2130: 70, 2180: 30}, blank=None, complete=False, months=9, **earlier)
    assert statement.on_annual_basis()[2180] / statement.annual_scale == 420


def test_half_of_last_years_overheads_does_not_roll():
    typed = {"months": 3, "complete": False}
    for previous, last_year in (({2180: 20}, {2180: 400}), ({2130: 60, 2180: 20}, {2130: 300})):
        statement = trader({2130: 70, 2180: 30}, previous=previous, last_year=last_year, **typed)
        assert statement.on_annual_basis()[2180] / statement.annual_scale == 400
        assert statement.not_rolling([2180]) == [2130, 2180]


def test_2130_is_unknown_only_on_a_blank_that_has_it(editions):
    typed = dict.fromkeys((1155, 1160, 1190, 1610, 1690, 2120, 2240), 0) | OLD
    model = editions.model_for(Form.SMALL, "G")
    old, new = (trader(typed, complete=False, blank=blank) for blank in (None, NEW_BLANK))
    assert (missing_lines(old), missing_lines(new)) == ([], [2130])
    assert assess(old, model).z == assess(trader(), model).z
    with pytest.raises(MissingLines, match="2130"):
        assess(new, model)


def test_overheads_are_cut_from_both_lines():
    assert moves_for(Form.SMALL)["cut_overheads"].limit(trader()) == 13000
    lines = apply_actions(trader(), [Action(move="cut_overheads", amount=2500)]).lines
    assert (lines[2180], lines[2130], lines[2285]) == (0, 4000, 36300)
    with pytest.raises(Overdrawn):
        apply_actions(trader(), [Action(move="cut_overheads", amount=Decimal("6500.1"))])


@pytest.mark.parametrize(
    ("move", "parts"),
    [
        ("refinance", (3300, 500)),
        ("borrow_for_equipment", (3300, 500)),
        ("capital_repays_long_debt", (0, 200)),
    ],
)
def test_the_parts_of_1595_follow_a_move(move, parts):
    lines = apply_actions(trader(), [Action(move=move, amount=1800)]).lines
    assert (lines[1500], lines[1525], find_mismatches(Form.SMALL, lines)) == (*parts, [])
    assert 1500 not in apply_actions(trader(OLD), [Action(move=move, amount=1800)]).lines


def test_1595_and_its_parts_follow_each_other_in_a_what_if():
    for line, amount in ((1595, 2400), (1500, 1900)):
        lines = with_line(trader(), line, Decimal(amount)).lines
        assert (lines[1500], lines[1595], lines[1900]) == (1900, 2400, 11400)


@pytest.mark.parametrize(
    ("lines", "complete", "said", "counted"),
    [
        (NEW, True, None, 1500),
        (NEW, True, 100, 100),
        (OLD | {1525: 2000}, True, None, 0),
        (OLD | {1525: 500}, False, None, 2000),
        (OLD, True, None, 2000),
    ],
)
def test_the_long_loans(lines, complete, said, counted):
    assert counted_long_loans(trader(lines, complete=complete), Terms(long_loans=said)) == counted


def test_the_details_show_both_lines_only_where_2130_is_filled(editions):
    new, old = (
        details(build_report(trader(own), Standing(), editions), uk) for own in (NEW, OLD | {2130: 0})
    )
    assert "− 2180 − 2130)" in new
    assert "Рядок 2130 «Адміністративні витрати» на новому бланку виділено з рядка 2180" in new
    assert "2130" not in old


def test_an_edition_may_not_name_2130_apart_from_2180(tmp_path):
    text = (Path(scoring.statement.__file__).parents[1] / "reg351/editions/2026.toml").read_text("utf-8")
    (tmp_path / "new.toml").write_text(text.replace('id = "2026"', 'id = "2027"').replace("-2180", "-2130"))
    with pytest.raises(EditionError, match="uses line 2130, which counts in 2180"):
        load_editions(tmp_path)


@pytest.mark.parametrize(
    ("boxes", "chosen", "section"),
    [
        (("45.11", "47.81"), ("45.11", False), "G"),
        (("", "47.81"), ("47.81", True), "G"),
        (("—", "95.31"), ("95.31", True), "G"),
        ((None, "68.12"), ("68.12", True), "F"),
        ((None, "K"), ("J", True), "J"),
        ((None, "V"), ("U", True), "U"),
        (("K", None), ("K", False), "K"),
    ],
)
def test_the_two_activity_boxes(boxes, chosen, section):
    assert activity_from_boxes(*boxes) == chosen
    assert section_of(chosen[0]) == section


@pytest.mark.parametrize(
    ("code", "nace", "title"),
    [
        ("47.81", False, "Роздрібна торгівля (КВЕД 47.81)"),
        ("47.81", True, "Торгівля, ремонт авто (код 47.81)"),
        ("47.11", True, "Роздрібна торгівля (КВЕД 47.11)"),
        ("60.31", True, "ІТ, медіа, зв'язок (код 60.31)"),
    ],
)
def test_a_saved_result_keeps_the_title_of_its_own_classifier(set_today, code, nace, title):
    set_today("2027-02-15")
    assert f" {title} " in statement_summary(trader(kved=code, nace=nace), uk).replace("\xa0", " ")
