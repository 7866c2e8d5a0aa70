"""Every format gives the figures that were put into it."""

import base64
from decimal import Decimal

import pytest
from lxml import etree

from scoring.readers import Dossier
from scoring.readers.formats.detect import read_file
from scoring.reg351 import assess
from scoring.statement import Form
from tests.readers import samples
from tests.readers.samples import FIXTURES, XML_CODES, as_csv, blank_rows, figures, filing


def read(*contents):
    encoded = (own.encode() if isinstance(own, str) else own for own in contents)
    return Dossier.of(part for content in encoded for part in read_file(content))


def filled(lines):
    return {line: amount for line, amount in lines.items() if amount}


def assert_is_sample(dossier, form):
    assert dossier.forms == [form]
    assert filled(dossier.lines(form)) == figures(form)
    assert filled(dossier.lines(form, previous=True)) == figures(form, previous=True)
    assert dict(dossier.heading) == {
        "company_name": samples.NAME, "company_code": samples.CODE, "kved": samples.KVED,
        "months": 12, "year": 2025, "nace": False,
    }  # fmt: skip
    assert not dossier.mismatches(form)
    assert dossier.lines(form).keys() >= {1600, 1190, 2050}
    assert "КЕРІВНИК" not in dossier.model_dump_json()


@pytest.mark.parametrize(
    ("names", "edition", "z", "borrower_class"),
    [
        ("rental-small", None, "-1.539267", 9),
        ("meals-micro", None, "3.635675", 2),
        ("telecom-form2 telecom-form1", None, "3.251103", 3),
        ("feed-form1 feed-form3 feed-form2", None, "3.332845", 2),
        ("rental-small", "2021", "-0.4180754", 8),
        ("meals-micro", "2016", "4.017698", 1),
        ("telecom-form2 telecom-form1", "2016", "3.514832", 3),
        ("feed-form1 feed-form3 feed-form2", "2016", "3.678493", 2),
    ],
)
def test_real_filings(shared, editions, names, edition, z, borrower_class):
    dossier = read(*((shared / "filings" / "xml" / f"{name}.xml").read_bytes() for name in names.split()))
    statement = dossier.statement(dossier.forms[0], dossier.heading.kved)
    assessment = assess(statement, editions.model_for(statement.form, statement.section, edition))
    assert (float(assessment.z), assessment.borrower_class) == (pytest.approx(float(z)), borrower_class)
    assert statement.complete
    assert not dossier.mismatches(statement.form)
    if "form3" in names:
        assert statement.lines[3415] == statement.lines[1165]


@pytest.mark.parametrize("tax", [False, True])
@pytest.mark.parametrize("form", Form)
def test_filings(form, tax):
    assert_is_sample(read(*(filing(own, digits, tax=tax) for own, digits in XML_CODES if own is form)), form)


@pytest.mark.parametrize(("form", "digits"), XML_CODES)
def test_sample_filings_obey_the_state_schemas(shared, form, digits):
    paths = {path.stem: path for path in (shared / "filings" / "xsd").iterdir()}
    for tax, code in enumerate(XML_CODES[form, digits]):
        if code in paths:
            schema = etree.parse(paths[code])
            order = schema.xpath("//*[@name='DBody' or @name='DECLARBODY']//*[local-name()='element']/@name")
            root = etree.fromstring(filing(form, digits, tax=bool(tax)).encode())
            root[1][:] = sorted(root[1], key=lambda element: order.index(element.tag))
            etree.XMLSchema(schema).assertValid(root)
            assert read(etree.tostring(root)) == read(filing(form, digits, tax=bool(tax)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("declared", [True, False])
def test_filing_in_any_encoding_whatever_it_declares(encoding, declared):
    text = filing(Form.SMALL)
    assert_is_sample(read((text if declared else text.partition("\n")[2]).encode(encoding)), Form.SMALL)


def test_interim_filing():
    text = filing(Form.SMALL).replace("MONTH>12", "MONTH>9").replace("TYPE>5", "TYPE>4")
    assert read(text).statement(Form.SMALL, "47").months == 9


@pytest.mark.parametrize(("doc", "sub", "tag"), [("S01", "033", "A3195_"), ("J09", "016", "R3195G")])
def test_indirect_cash_flow_is_inflow_less_outflow(doc, sub, tag):
    dossier = read(
        f"<DECLAR><DECLARHEAD><C_DOC>{doc}</C_DOC><C_DOC_SUB>{sub}</C_DOC_SUB></DECLARHEAD>"
        f"<DECLARBODY><{tag}4>70</{tag}4><{tag}5>20</{tag}5></DECLARBODY></DECLAR>"
    )
    assert (dossier.lines(Form.FULL), dossier.lines(Form.FULL, previous=True)) == ({3195: -70}, {3195: 20})


def test_printed_indirect_cash_flow():
    dossier = read(
        "Стаття;Код рядка;За звітний період;;За аналогічний період попереднього року;\n"
        ";;надходження;видаток;надходження;видаток\nЧистий рух;3195;-;70;20;-\n"
    )
    assert (dossier.lines(Form.FULL), dossier.lines(Form.FULL, previous=True)) == ({3195: -70}, {3195: 20})


@pytest.mark.parametrize(
    "wrap",
    [
        samples.signed,
        samples.signed_in_chunks,
        lambda xml: base64.encodebytes(samples.signed(xml)),
        lambda xml: b"UA1_SIGN\0" + len(samples.signed(xml)).to_bytes(4, "little") + samples.signed(xml),
        lambda xml: samples.zipped(samples.signed(None), "квитанція", samples.zipped(samples.signed(xml))),
        lambda xml: samples.zipped(as_csv(blank_rows(Form.SMALL)), xml),
    ],
)
def test_containers(wrap):
    assert_is_sample(read(wrap(filing(Form.SMALL).encode())), Form.SMALL)


WRITERS = {
    "semicolons": lambda rows: as_csv(rows).encode("cp1251", "replace"),
    "commas": lambda rows: as_csv(rows, ","),
    "tabs": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "html": samples.as_html,
    "xlsx": samples.as_xlsx,
    "pdf": samples.as_pdf,
    "pdf without rules": lambda rows: samples.as_pdf(rows, ruled=False),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("form", Form)
def test_printouts(form, writer):
    assert_is_sample(read(WRITERS[writer](blank_rows(form))), form)


@pytest.mark.parametrize("path", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_saved_by_libreoffice(path):
    assert_is_sample(read(path.read_bytes()), Form(path.stem))


def test_a_sheet_for_each_form():
    rows = blank_rows(Form.FULL)
    cut = next(index for index, row in enumerate(rows) if row[0].startswith("2. Звіт"))
    assert_is_sample(read(samples.as_xlsx(rows[:cut], rows[cut:])), Form.FULL)


def test_columns_are_found_by_heading_and_not_by_place():
    rows = [[a, b, d, c] if b else [a, b, c, d] for a, b, c, d in blank_rows(Form.SMALL)]
    assert_is_sample(read(as_csv(rows)), Form.SMALL)


def test_brackets_in_cells_of_their_own():
    dossier = read(
        "Стаття;Код рядка;За звітний період;;;За попередній період;;\nРезультат;2290;(;5,5;);;7;\n"
    )
    assert (dossier.lines(Form.SMALL), dossier.lines(Form.SMALL, previous=True)) == ({2290: -5.5}, {2290: 7})


def test_hryvnias_are_converted():
    dossier = read("Одиниця виміру: грн\nКод рядка;На кінець періоду\n1300;14 358 600,00\n")
    assert dossier.lines(Form.SMALL) == {1300: Decimal("14358.6")}


def test_dated_columns():
    dossier = read("Код;30.09.2025;01.01.2025\n1300;5;4\n")
    assert (dossier.lines(Form.SMALL), dossier.heading.months, dossier.heading.year) == ({1300: 5}, 9, 2025)


def test_unnamed_columns_and_form_are_left_to_the_user():
    dossier = read("Код;А;Б\n1300;5;4\n1165;1;2\n")
    assert (len(dossier.undecided.undecided), dossier.forms) == (2, list(Form))
    dossier.choose_column(1)
    assert dossier.lines(Form.SMALL) == {1300: 4, 1165: 2}


def test_omitted_lines_are_zero_only_where_the_total_proves_it():
    lines = read("Код;На кінець періоду\n1165;3\n1195;10\n1615;7\n1695;7\n").lines(Form.SMALL)
    assert lines[1600] == 0
    assert not lines.keys() & {1125, 1300, 1595}


def test_blank_totals_and_blank_parts_are_unknown():
    rows = "1100;\n1165;3\n1195;\n1300;\n1600;\n1615;\n1695;7\n"
    assert read(f"Код;На кінець періоду\n{rows}").lines(Form.MICRO) == {1100: 0, 1165: 3, 1695: 7}


def test_the_total_that_does_not_add_up_is_named():
    dossier = read(as_csv(blank_rows(Form.MICRO)).replace("96,4", "69,4"))
    assert [mismatch.total for mismatch in dossier.mismatches(Form.MICRO)] == ["1195"]


def test_an_amount_quoted_between_tables_does_not_change_the_unit():
    text = as_csv(blank_rows(Form.SMALL)).replace("2. Звіт", "Статутний капітал 500 000 грн;;;\n2. Звіт")
    assert_is_sample(read(text), Form.SMALL)


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    content = as_csv(blank_rows(Form.SMALL)).encode().replace("Запаси".encode(), b"\xe9")
    assert_is_sample(read(content), Form.SMALL)


@pytest.mark.parametrize("code", ["1 300", "1\xa0300", "1.300", "1300.0"])
def test_a_line_code_formatted_as_a_number(code):
    assert read(f"Код;Сума\n{code};5\n").lines(Form.SMALL) == {1300: 5}


def test_lines_in_any_order():
    assert read("1300;5\n2000;6\n1165;1\n").lines(Form.SMALL) == {1300: 5, 2000: 6, 1165: 1}
