"""A sole proprietor's tax declaration, filed and printed."""

import io
from decimal import Decimal

import numpy as np
import pytest
from pypdfium2 import PdfDocument

from bot.i18n import translator
from bot.wording.files import refusal_text
from scoring.readers import Dossier, Sandbox, Unreadable
from scoring.readers.formats.detect import read_file
from scoring.statement import Form
from scoring.statement.declaration import Tax
from tests.readers import documents
from tests.readers.samples import filing, signed, zipped
from tests.support.declarations import MONTHLY, TICKS, as_xml, cells, correction, on_the_blank, typeset

ANNEX = as_xml({"HY": 1, "HZY": 2025, "R09G4": 21120.0}, "F01331")


@pytest.fixture(params=["xml", "typeset", "blank"])
def write(request):
    if request.param == "blank":
        blank = request.getfixturevalue("shared") / "other-files/F0103309.pdf"
        return lambda filled: on_the_blank(blank, filled)
    return {"xml": as_xml, "typeset": typeset}[request.param]


def gist(content):
    """The period, then a month's takings and taxes in hryvnias."""
    read = read_file(content)
    return read.year, read.months, 1000 * read.monthly_takings, 1000 * read.monthly_taxes


def refused(content):
    with pytest.raises(Unreadable) as refusal:
        read_file(content)
    return refusal.value.code, refusal_text(refusal.value, translator("uk"))


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("declaration-year", (2025, 12, 90_000, 7_160)),
        ("declaration-nine-months", (2026, 9, 45_000, 2_700)),
        ("more/declaration-farmer", (2025, 12, 90_000, 17_160)),
    ],
)
def test_the_samples(shared, name, wanted):
    assert gist((shared / f"other-files/{name}.xml").read_bytes()) == wanted


@pytest.mark.parametrize(
    ("group", "months"), [(1, 12), (1, 6), (2, 12), (2, 3), *((3, each) for each in TICKS)]
)
def test_each_group_and_period(write, group, months):
    takings, taxes = MONTHLY[group]
    content = write(cells(group, months))
    assert gist(content) == (2025, months, takings, taxes + (1_760 if months == 12 else 0))
    read = read_file(content)
    assert (read.kved, read.lacking) == ("62.01", [] if months == 12 else [Tax.CONTRIBUTION])


def test_a_farmers_tax_on_land_is_one_of_the_taxes(write):
    content = write(cells(R0141G3=54_000.0, R0142G3=120_000.0, R014G3=174_000.0))
    assert gist(content) == (2025, 12, 90_000, 17_160)
    assert read_file(content).taxes[Tax.LAND] == 120


def test_only_a_farmer_is_asked_for_the_tax_on_land_and_only_before_the_years_end():
    def lacks(months, kved):
        return Tax.LAND in read_file(as_xml(cells(3, months, T1RXXXXG1S=kved))).lacking

    assert [lacks(9, "01.11"), lacks(12, "01.11"), lacks(9, "62.01")] == [True, False, False]


def test_a_tax_on_land_that_is_no_amount_is_named():
    assert "У рядку 14.2 " in refused(as_xml(cells(R0142G3="багато")))[1]


def test_a_correction_is_for_the_period_that_it_corrects(write):
    assert gist(write(correction())) == (2025, 6, 90_000, 5_400)


def test_an_ordinary_one_that_also_corrects_is_for_its_own(write):
    assert gist(write(cells(3, 9, 2026, HYP=1, HZYP=2025))) == (2026, 9, 90_000, 5_400)


@pytest.mark.parametrize("month", [1, 8])
def test_a_reference_copy_gives_its_month_and_may_have_no_totals(write, month):
    empty = dict.fromkeys(("HY", "R008G3", "R011G3", "R012G3", "R021G3", "R023G3"))
    content = write(cells(**empty, HD=1, HZM=month, R006G3=50_000.0 * month))
    assert gist(content) == (2025, month, 50_000, 0)


@pytest.mark.parametrize("change", [{"HY": None, "HZM": 13}, {"HHY": 1}])
def test_no_period_or_two_is_not_guessed(write, change):
    assert read_file(write(cells(**change))).months is None


def test_bad_rows_are_named(write):
    code, said = refused(write(cells(R012G3="54 ООО")))
    assert (code, "рядку 12" in said, "«54 ООО»" in said) == ("declaration_bad_amount", True, True)
    assert refused(write(cells(2, R03G2="-5")))[0] == "declaration_bad_advance"
    assert refused(write(cells(R006G3=None, R008G3=0.0)))[0] == "declaration_no_income"


@pytest.mark.parametrize("value", ["NaN", "1e6", "-100.00", "9" * 30, "1,250", "12-5", "١٢٣"])
def test_what_is_no_sum_of_hryvnias(value):
    content = as_xml(cells(R008G3="?")).decode("cp1251").replace(">?<", f">{value}<").encode()
    assert refused(content)[0] == "declaration_bad_amount"


@pytest.mark.parametrize(
    ("filled", "form", "head", "period"),
    [
        (cells(), "F01033", {"PERIOD_TYPE": 7}, (2025, None)),
        (cells(), "F01033", {"PERIOD_TYPE": 3}, (2025, None)),
        (cells(), "F01033", {"PERIOD_YEAR": 2024}, (None, None)),
        (cells(months=9), "F01033", {"PERIOD_TYPE": 2}, (2025, 9)),
        (cells(2, HY=None), "F01034", {}, (2025, 12)),
        (cells(2), "F0103407", {}, (2025, 12)),
        (correction(2, 12, HYP=None), "F01034", {}, (2025, 12)),
        (correction(HHYP=None), "F01033", {}, (2025, None)),
    ],
)
def test_the_heading_and_the_form_must_agree(filled, form, head, period):
    read = read_file(as_xml(filled, form, **head))
    assert (read.year, read.months) == period


def test_the_main_activity_is_the_first_by_its_number():
    listed = b'<T1RXXXXG1S ROWNUM="10">47.91</T1RXXXXG1S><T1RXXXXG1S ROWNUM="2">96.02</T1RXXXXG1S><HZ>'
    assert read_file(as_xml(cells(T1RXXXXG1S=None)).replace(b"<HZ>", listed)).kved == "96.02"


def test_a_total_that_is_not_the_sum_of_its_rows_is_taken_and_marked():
    read = read_file(as_xml(cells(R006G3=500.0)))
    assert (read.income, read.income_by_rows) == (1080, Decimal("0.5"))


@pytest.mark.parametrize(
    "layout",
    [
        {"stroke": "none"},
        {"stroke": "none", "align": "center + top", "tick": "V"},
        {"align": "right + bottom", "tick": "1", "boxed_year": True},
        {"before": "Квитанція. Податкова декларація платника єдиного податку фізичної особи #pagebreak()"},
    ],
)
def test_other_layouts(layout):
    assert gist(typeset(correction(2, 12), **layout)) == (2025, 12, 60_000, 4_160)


def brief(period, total="Загальна сума доходу"):
    rows = [("Показник", "Код рядка", "Сума"), (total, "08", "540000.00")]
    title = "Податкова декларація платника єдиного податку - фізичної особи - підприємця"
    return documents.typeset(title, f"Звітний період: {period}", documents.table(rows, "1fr, 60pt, 90pt"))


@pytest.mark.parametrize(
    ("period", "months"),
    [
        ("півріччя 2026 року", 6),
        ("□ І квартал □ півріччя ■ три квартали □ рік 2026", 9),
        ("І квартал □ півріччя ■ три квартали □ рік □ 2026", 6),
        ("І квартал \\ X півріччя \\ три квартали", None),
    ],
)
def test_periods_printed_in_a_programs_own_way(period, months):
    assert read_file(brief(period)).months == months


def test_an_earlier_forms_row_08_is_not_taken_for_the_total():
    assert refused(brief("рік", total="Сума доходу від іншої діяльності"))[0] == "declaration_no_rows"


def test_the_blanks_own_names_under_the_values(shared):
    blank = shared / "other-files/F0103309.pdf"
    assert gist(on_the_blank(blank, correction(2, 12), names_left=True)) == (2025, 12, 60_000, 4_160)
    assert refused(blank.read_bytes())[0] == "declaration_no_income"


def test_wrappings():
    xml = as_xml(cells())
    in_utf8 = xml.decode("cp1251").encode()
    receipt = as_xml({}, "F14992")
    for content in (
        in_utf8,
        signed(xml),
        zipped(ANNEX, signed(xml), receipt),
        zipped(typeset(cells()), xml, ANNEX),
    ):
        assert gist(content) == (2025, 12, 90_000, 7_160)


def joined(*pdfs):
    with PdfDocument.new() as whole:
        for pdf in pdfs:
            with PdfDocument(pdf) as part:
                whole.import_pages(part)
        whole.save(output := io.BytesIO())
    return output.getvalue()


def test_of_several_the_latest_that_is_long_enough_as_last_amended():
    year, quarter, half = cells(), cells(3, 3, 2026), cells(3, 6, 2026)
    assert gist(zipped(as_xml(quarter), as_xml(year)))[:2] == (2025, 12)
    assert gist(joined(*map(typeset, (quarter, half, year))))[:2] == (2026, 6)
    more = {"R006G3": 1_200_000.0, "R008G3": 1_200_000.0}
    assert gist(zipped(as_xml(correction(3, 12, **more)), as_xml(year)))[2] == 100_000
    assert refused(zipped(as_xml(cells(**more)), as_xml(year)))[0] == "declaration_two_versions"


def test_beside_a_companys_statement_it_is_passed_over():
    content = zipped(as_xml(cells()), as_xml(cells(R008G3="?")), ANNEX, filing(Form.SMALL))
    assert Dossier.of(read_file(content)).forms == [Form.SMALL]


OTHER_PAPERS = [
    ("declaration_annex", lambda: zipped(ANNEX)),
    ("declaration_annex", lambda: as_xml({}, "F01341")),
    (
        "declaration_annex",
        lambda: documents.typeset(
            "Додаток 1 до податкової декларації платника єдиного податку – фізичної особи"
        ),
    ),
    ("declaration_general", lambda: signed(as_xml({}, "F01002"))),
    ("declaration_general", lambda: documents.typeset("ПОДАТКОВА ДЕКЛАРАЦІЯ \\ про майновий стан і доходи")),
    ("declaration_no_income", lambda: zipped(ANNEX, as_xml(cells(R006G3=None, R008G3=None)))),
    ("declaration_old_form", lambda: as_xml(cells(year=2014))),
    (
        "declaration_no_rows",
        lambda: "<html><p>Податкова декларація платника єдиного податку - фізичної особи</p></html>".encode(),
    ),
    ("repeated_line", lambda: as_xml(cells()).replace(b"<HZ>", b"<R008G3>5.00</R008G3><HZ>")),
    ("entities", lambda: as_xml(cells()).replace(b"<DECLAR>", b'<!DOCTYPE d [<!ENTITY a "b">]><DECLAR>')),
    ("damaged", lambda: typeset(cells())[:-2000]),
]


@pytest.mark.parametrize(("code", "content"), OTHER_PAPERS)
def test_other_papers_are_named(code, content):
    assert refused(content())[0] == code


async def test_the_sandbox_hands_it_over():
    content = typeset(cells(2))
    assert await Sandbox().read(content) == read_file(content)


async def test_a_photo_of_one_is_told_by_its_column_of_codes():
    from tests.support.camera import photograph

    with PdfDocument(typeset(cells())) as document:
        page = np.asarray(document[0].render(scale=2.8, grayscale=True).to_pil())
    with pytest.raises(Unreadable, match="declaration_picture"):
        await Sandbox().read(photograph(page, seed=1, turn=182))
