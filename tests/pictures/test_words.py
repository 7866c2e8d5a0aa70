"""What the few words that can be told settle in a picture, and the pages that hold no statement."""

from decimal import Decimal

import cv2
import pytest

from scoring.readers import Dossier, Unreadable
from scoring.readers.formats.detect import read_file
from scoring.readers.pictures.reader import read_scans
from scoring.statement import Form
from scoring.statement.forms import NEWEST_BLANK
from tests.pictures.test_doubts import pictured
from tests.pictures.test_reading import MICRO, assert_exact_and_trusted, page, read, typeset
from tests.readers.documents import PROSE, table
from tests.support.blanks import Style, draw, invent_firm
from tests.support.camera import saved

REVERSED = (
    ("На кінець звітного періоду", "На початок звітного року"),
    ("За попередній період", "За звітний період"),
)


def test_columns_reversed_under_words_are_read_on_every_page():
    pages = draw(MICRO, swapped=True, heads=REVERSED, inset=12)
    assert len(pages) == 2
    dossier = read(*(saved(each) for each in reversed(pages)))
    assert_exact_and_trusted(dossier, MICRO)
    assert not dossier.has_guesses


def test_columns_under_unknown_words_are_left_to_be_asked():
    dossier = read(saved(draw(MICRO, swapped=True, heads=[("Стало", "Було"), ("Торік", "Нині")])[0]))
    assert [part.kind for part in dossier.unordered] == ["balance", "income"]
    for _ in range(2):
        dossier.choose_order(as_taken=False)
    assert_exact_and_trusted(dossier, MICRO)


@pytest.mark.parametrize(("unit", "times"), [("Одиниця виміру: грн", 1), ("Одиниця виміру: тис. грн", 1000)])
def test_the_same_figures_go_by_the_unit_that_is_named(unit, times):
    assets = Decimal(45_000)
    scale = (assets / MICRO.lines[1300]).to_integral()
    firm = MICRO.changed(
        **{
            name: {line: own * scale for line, own in getattr(MICRO, name).items()}
            for name in ("lines", "previous")
        }
    )
    dossier = read(saved(draw(firm, unit=unit)[0]))
    assert dossier.lines(Form.MICRO)[1300] == firm.lines[1300] * times / 1000
    assert bool(dossier.unit_in_doubt) == (times == 1)


@pytest.mark.parametrize(
    ("title", "months"),
    [("за I квартал 2025 р.", 3), ("за II квартал 2025 р.", None), ("за Рік 2025 р.", 12)],
)
def test_the_period_is_read_from_the_title_where_the_date_is_hidden(title, months):
    only_results = dict.fromkeys(range(1000, 2000))
    sheet = draw(invent_firm(Form.MICRO, 1, 9), written=only_results, period=title)[0]
    top = sheet.shape[0] // 6
    assert read(saved(sheet[top:])).heading.months == months


def test_the_stamped_quarter_is_not_joined_to_a_half_year(shared):
    [income] = read_file((shared / "other-files/stamped-income.pdf").read_bytes(), read_scans)
    assert (income.heading.months, income.heading.year, income.current[2010]) == (3, 2023, 6910)
    half_year = pictured(invent_firm(Form.FULL, 1), lines=range(1000, 2000), months=6, year=2023)
    with pytest.raises(Unreadable, match="other_period"):
        Dossier.of([income, *half_year])


def quoting(*lines):
    rows = [["Стаття", str(line), f"{line % 97},5", f"{line % 89},0"] for line in lines]
    return saved(typeset(f"{PROSE * 4}\n{table(rows)}\n{PROSE * 4}"))


def test_codes_quoted_in_an_audit_report_make_no_second_form():
    assert_exact_and_trusted(read(quoting(1300, 1495), saved(page()), quoting(2000, 2350)), MICRO)


def test_codes_that_stray_into_prose_are_no_statement():
    rows = [["у рядку", str(line), "балансу наведено", "суму активів"] for line in (1195, 1300)]
    with pytest.raises(Unreadable, match="picture_no_statement"):
        read(saved(typeset(f"{PROSE * 4}\n{table(rows)}\n{PROSE * 4}")))


def test_a_sharp_cover_in_large_letters_is_not_blurred():
    with pytest.raises(Unreadable, match="picture_no_statement"):
        read(saved(typeset('#set text(40pt, weight: "bold")\n#v(8cm) ЗВІТ НЕЗАЛЕЖНОГО АУДИТОРА за рік')))


@pytest.mark.parametrize(("soft", "code"), [(1, "picture_no_statement"), (2, "picture_blurred")])
def test_a_file_is_called_blurred_only_if_most_of_its_pages_are(soft, code):
    sharp = typeset(PROSE * 20)
    with pytest.raises(Unreadable, match=code):
        read(*[saved(sharp)] * (3 - soft), *[saved(cv2.GaussianBlur(sharp, (0, 0), 5))] * soft)


def test_a_real_scan_under_its_scanners_garbled_text(shared):
    content = (shared / "other-files/more/scanner-text-layer.pdf").read_bytes()
    dossier = Dossier.of(read_file(content, read_scans))
    before, now = (dossier.lines(Form.FULL, previous=earlier) for earlier in (True, False))
    pairs = {line: (before[line], now[line]) for line in (1300, 1495, 1595, 1695)}
    assert pairs == {1300: (2509, 2897), 1495: (615, 670), 1595: (388, 498), 1695: (1506, 1729)}
    assert (dossier.heading.months, dossier.heading.year) == (9, 2018)


@pytest.mark.parametrize(("unit", "likelier"), [("Одиниця виміру: млн грн", "millions"), ("", "thousands")])
def test_the_top_of_a_new_blank_in_millions_or_with_no_unit(unit, likelier):
    """Both are asked about, and the code of KVED outranks the second box."""
    firm, only_assets = invent_firm(Form.MICRO, 1007, blank=NEWEST_BLANK), dict.fromkeys(range(1100, 3000))
    dossier = read(saved(draw(firm, Style.seeded(1007), nace="47.81", unit=unit, written=only_assets)[0]))
    assert dossier.unit_in_doubt.likelier == likelier
    assert (dossier.heading.kved, dossier.heading.nace) == (firm.kved, False)
