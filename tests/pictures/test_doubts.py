"""Which figures are trusted, and which pictures are one form."""

from decimal import Decimal

import pytest

from scoring.readers import Dossier, Part, Unreadable
from scoring.readers.pages import without_quotations
from scoring.readers.part import Doubts, Heading, kind_of
from scoring.statement import LINES, Form
from scoring.statement.checks import IDENTITIES
from scoring.statement.forms import NEWEST_BLANK
from scoring.statement.sums import lines_in
from tests.support.blanks import invent_firm

FIRM = invent_firm(Form.SMALL, 4)


def pictured(firm=FIRM, misread=(), unclear=(), astray=(), lines=range(1000, 3000), **heading):
    """The parts of a page that shows these lines."""
    figures = firm.lines | {line: Decimal(amount) for line, amount in dict(misread).items()}
    return [
        Part(
            kind=kind,
            source="picture",
            forms=(firm.form,),
            heading=Heading(**heading),
            current={line: figures[line] for line in own},
            previous={line: firm.previous[line] for line in own},
            doubts=Doubts(current=frozenset(unclear), astray=frozenset(astray)),
        )
        for kind in ("balance", "income")
        if (own := [line for line in figures if line in lines and kind_of(line) == kind])
    ]


def seen(firm=FIRM, **faults):
    return Dossier.of(pictured(firm, **faults)).sightings(firm.form)["lines"]


@pytest.mark.parametrize("form", Form)
def test_any_one_misreading_in_a_total_is_doubted_and_never_mended(form):
    firm = invent_firm(form, 2, blank=NEWEST_BLANK)
    assert seen(firm).doubts() == set()
    for line in lines_in(*(formula for identity in IDENTITIES[form] for formula in identity)):
        dossier = Dossier.of(pictured(firm, {line: firm.lines[line] + 7}))
        statement = dossier.statement(form, firm.kved)
        assert line not in statement.lines, line
        assert statement.lines.items() <= firm.lines.items(), line


def test_totals_clear_an_unclear_figure_unless_it_is_in_none_or_astray():
    assert seen(unclear={1165, 1011}, astray={1600}).doubts() == {1011, 1600}


def test_a_total_vouched_for_elsewhere_is_not_doubted():
    assert seen(misread={2000: 1}).doubts() == {2000, 2120, 2240}
    assert seen(misread={1900: 1}).doubts() == {1900}


def test_the_owners_answer_clears_the_rest():
    sighting = seen(misread={1165: 1})
    assert 1100 in sighting.doubts()
    sighting.correct({1165: FIRM.lines[1165]})
    assert sighting.trusted().items() >= FIRM.lines.items()


def test_a_total_and_its_only_part_misread_alike():
    income = {2000: 100, 2120: 0, 2280: 100, 2050: 70, 2180: 10, 2285: 80, 2290: 20, 2300: 0, 2350: 20}
    assert {2000, 2280} <= seen(misread=income | {2000: 700, 2280: 700}).doubts()


def test_a_section_wiped_out_by_glare_is_not_taken_for_zeros():
    equity = dict.fromkeys((1400, 1415, 1420, 1495), 0)
    assert seen(misread=equity).doubts() >= equity.keys()


def test_a_section_that_lost_all_its_commas_is_in_doubt():
    costs = {line: FIRM.lines[line] * 10 for line in (2050, 2180, 2285)}
    assert seen(misread=costs | {2350: 1}).doubts() >= costs.keys()


def test_a_lost_minus_is_asked_and_not_restored():
    sighting = seen(misread={2290: -FIRM.lines[2290]})
    assert sighting.lines[2290] > 0 > FIRM.lines[2290]
    assert 2290 in sighting.doubts()


def test_pages_join_in_any_order_and_a_lone_one_is_cut_short():
    first, second = pictured(lines=range(1000, 1615), year=2025), pictured(lines=range(1615, 3000))
    assert [part.kind for part in Dossier.of(second).cut_short] == ["balance"]
    whole = Dossier.of([*second, *first])
    assert (whole.cut_short, whole.heading.year, whole.statement(Form.SMALL, "47").lines) == (
        [],
        2025,
        FIRM.lines,
    )


@pytest.mark.parametrize("seam", [1160, 1400, 1595, 1600, 2050, 2290])
def test_a_second_page_of_another_statement_is_in_doubt(seam):
    firm, other, order = invent_firm(Form.FULL, 1), invent_firm(Form.FULL, 2), LINES[Form.FULL]
    first = order[: order.index(seam)]
    second = [line for line in order if line not in first and kind_of(line) == kind_of(seam)]
    dossier = Dossier.of([*pictured(other, lines=second), *pictured(firm, lines=first)])
    assert dossier.statement(firm.form, firm.kved).lines.items() <= firm.lines.items()


def test_a_forms_first_rows_are_no_quotation_though_their_codes_are_higher():
    order = LINES[Form.SMALL]
    seam = order.index(2050)
    pages = [pictured(lines=order[:seam]), pictured(lines=order[seam:])]
    assert Dossier.of(without_quotations(pages)).statement(Form.SMALL, "47").lines == FIRM.lines


def test_of_two_takes_the_clear_figure_is_kept():
    dossier = Dossier.of([*pictured(), *pictured(misread={1165: 1}, unclear={1165})])
    assert dossier.statement(Form.SMALL, "47").lines == FIRM.lines


def test_another_firms_picture_is_not_taken_for_a_second_take():
    with pytest.raises(Unreadable, match="two_versions"):
        Dossier.of([*pictured(), *pictured(invent_firm(Form.SMALL, 5))])


@pytest.mark.parametrize(("extra", "doubts"), [(0, set()), (100, {1011, 1012})])
def test_wear_is_trusted_only_where_cost_less_wear_is_the_book_value(extra, doubts):
    misread = {1011: FIRM.lines[1010] + 70, 1012: 70 + extra}
    assert seen(misread=misread).doubts() == doubts
