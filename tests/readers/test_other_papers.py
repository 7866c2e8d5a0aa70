"""Receipts, banks' exports without plain headings, and tax papers whose titles are printed late."""

import struct

import pytest

from scoring.readers import Unreadable
from scoring.readers.formats.detect import read_file
from scoring.readers.layout.bank import is_bank_statement
from scoring.statement import Form
from tests.readers.documents import SCAN, prose_pages, table, typeset
from tests.readers.samples import as_csv, blank_rows, figures, filing, signed, zipped
from tests.readers.test_declarations import gist, refused
from tests.readers.test_formats import assert_is_sample, read
from tests.readers.test_other_tables import AMOUNTS, WRITERS
from tests.support import declarations
from tests.support.declarations import as_xml, cells

IBAN = f"UA{1:027}"
FILINGS = {
    "F0103309": ("Податкова декларацiя платника єдиного податку - фiзичної особи", "саму декларацію"),
    "S0110014": ("Фінансова звітність малого підприємства", "форми 1-м, 2-м"),
    "J0901207": ("Фінансова звітність мікропідприємства", "форми 1-мс, 2-мс"),
    "S0100115": ("Ф1. Баланс", "форми 1, 2"),
}


def filed_receipt(code, name="", form="J14992"):
    return as_xml({"HDOCKOD": code, "HDOCNAME": name, "HRESULT": "Прийнято пакет."}, form)


def printed_receipt(code, name):
    return ["Квитанцiя № 2", "Підприємство: 12345678", f"Документ: {code} {name}", "Звітний період: півріччя"]


RECEIPTS = {
    "xml": filed_receipt,
    "first, signed": lambda code, name: signed(filed_receipt(code, name, "F14991")),
    "text": lambda *filed: "\r\n".join(printed_receipt(*filed)).encode("cp1251"),
    "zipped": lambda *filed: zipped(
        signed(None), signed(filed_receipt(*filed)), filed_receipt(*filed, "F14991")
    ),
    "no code": lambda _, name: "\n".join(printed_receipt("", name)).encode(),
    "pdf": lambda *filed: typeset(*printed_receipt(*filed)),
}


@pytest.mark.parametrize("writer", RECEIPTS)
@pytest.mark.parametrize("code", FILINGS)
def test_a_receipt_asks_for_the_filing_that_it_names(code, writer):
    name, wanted = FILINGS[code]
    said = refused(RECEIPTS[writer](code, name))[1]
    assert said.startswith("Це квитанція")
    assert wanted in said


def test_a_receipt_for_what_is_not_read_does_not_ask_for_it():
    assert "іншого звіту (код J02001)" in refused(filed_receipt("J0200126"))[1]
    assert refused(filed_receipt(""))[0] == "receipt_unnamed"


def test_a_receipt_for_a_payment_is_another_thing():
    paid = "Квитанція № 2\nПризначення платежу: єдиний податок за декларацією"
    assert refused(paid.encode())[0] == "no_lines"


@pytest.mark.parametrize("code", ["F0103309", "S0110014", "J0200126"])
def test_receipts_change_nothing_beside_a_filing(code):
    receipts = [write(code, "") for write in RECEIPTS.values()]
    assert_is_sample(read(zipped(*receipts, filing(Form.SMALL))), Form.SMALL)
    assert_is_sample(read(zipped(*receipts, as_csv(blank_rows(Form.SMALL)))), Form.SMALL)
    assert gist(zipped(*receipts, as_xml(cells()))) == (2025, 12, 90_000, 7_160)


def test_a_receipt_bound_with_the_forms_does_not_hide_them():
    receipt = printed_receipt("S0110014", "")
    assert_is_sample(read(typeset(*receipt, "#pagebreak()", table(blank_rows(Form.SMALL)))), Form.SMALL)
    with pytest.raises(Unreadable, match="scan"):
        read_file(typeset(*receipt, SCAN))


def test_a_receipts_stamp_does_not_hide_a_declaration():
    stamped = declarations.typeset(cells(), before="Квитанція № 2. Прийнято пакет.")
    assert gist(stamped) == (2025, 12, 90_000, 7_160)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("F0100211-blank.pdf", "declaration_general"),
        ("F0133109-blank.pdf", "declaration_annex"),
        ("receipt.xml", "declaration_receipt"),
        ("pumb-business.csv", "bank_statement"),
    ],
)
def test_the_samples_are_named(shared, name, code):
    assert refused((shared / "other-files/more" / name).read_bytes())[0] == code


@pytest.mark.parametrize(
    ("halves", "code"),
    [
        (("ПОДАТКОВА ДЕКЛАРАЦІЯ", "про майновий стан і доходи"), "declaration_general"),
        (("до податкової декларації платника", "єдиного податку – фізичної особи"), "declaration_annex"),
    ],
)
def test_a_title_counts_by_its_place_and_not_by_when_it_was_printed(halves, code):
    body = "Сума нарахованого доходу застрахованих осіб. " * 100
    first, second = (f"#place(top, dy: {-40 + 12 * place}pt)[{half}]" for place, half in enumerate(halves))
    assert refused(typeset(second, body, first))[0] == code
    assert refused(typeset("Протокол перевірки підпису #pagebreak()", *halves))[0] == code
    assert refused(typeset(body, *halves, prose_pages(1)))[0] == "no_lines"


def entries(pattern):
    return [pattern.format(day=day + 10, amount=own).split(";") for day, own in enumerate(AMOUNTS)]


EXPORTS = {
    "coded": [
        ["DATA_D", "DK", "S", "MFO_KOR", "NAME_KOR", "N_P"],
        *entries("{day}.11.2026;1;{amount};300000;Приклад;Рахунок 7"),
    ],
    "packed days": [
        ["DOCDATE", "SUMMA", "NAZN", "OKPO", "ND", "VAL"],
        *entries("202611{day};{amount};Рахунок 7;12345678;5;980"),
    ],
    "accounts": entries(f"2026-11-{{day}};{{amount}};{IBAN};Приклад;12345678;5"),
    "days in words": entries(f"{{day}} лист. 2026;{{amount}}.00;{IBAN};Приклад;12345678;5"),
    "purposes": entries("5;{day}/11/26;{amount};Приклад;Оплата за товар;12345678"),
    "card": entries("{day}.11.2026 12:30;5168 **** **** 1234;Крамниця;{amount};5411;0"),
}


@pytest.mark.parametrize("writer", ["csv", "xlsx", "pdf"])
@pytest.mark.parametrize("export", EXPORTS)
def test_a_bank_statement_with_coded_or_no_headings(export, writer):
    content = WRITERS[writer](EXPORTS[export])
    assert refused(content.encode() if isinstance(content, str) else content)[0] == "bank_statement"


@pytest.mark.parametrize(
    "text",
    [
        "1CClientBankExchange\nВерсияФормата=1.01\nСекцияДокумент=Платежное поручение\nСумма=1300",
        f":20:1\n:25:{IBAN}\n:60F:C261101UAH1300,00\n:61:261102C1200,00NTRF",
        '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"><BkToCstmrStmt/></Document>',
        '<ROWDATA><ROW AMOUNT="1300" CORRBANKID="3" IBAN="UA1" ARCDATE="1"/></ROWDATA>',
    ],
)
def test_banks_exchange_formats(text):
    assert refused(text.encode())[0] == "bank_statement"


def dbase(*names):
    fields = b"".join(name.encode().ljust(11, b"\0") + b"C".ljust(21, b"\0") for name in names)
    return struct.pack("<4BIHH20x", 3, 126, 11, 2, 0, 33 + len(fields), 1) + fields + b"\r\x1a"


def test_a_dbase_table_goes_by_its_fields():
    assert refused(dbase("ST_DATE", "DB", "CR", "KOR_MFO", "DESCRIPT"))[0] == "bank_statement"
    assert refused(dbase("DATA", "SUMMA", "TOVAR", "DESCR"))[0] == "unknown_format"


@pytest.mark.parametrize("day", ["31.12.2025", "2026-09-30", "20260101", "17.02.2026"])
@pytest.mark.parametrize("headings", [[], [["date", "code", "amount", "currency", "description"]]])
def test_a_statement_with_its_date_on_every_line_is_no_bank_statement(day, headings):
    rows = [[day, str(line), str(own), "UAH", "Сплата"] for line, own in figures(Form.SMALL).items()]
    assert not is_bank_statement(as_csv([*headings, *rows]).splitlines())


def test_notes_that_tell_of_payments_are_no_bank_statement():
    notes = [f"За договором від {day}.11.2025 оплата склала 1300 тис. грн." for day in range(10, 28)]
    assert not is_bank_statement(notes)


def test_a_statement_that_names_its_account_and_its_payments_is_read():
    notes = [[f"{day}.11.2025 сплата дивідендів з рахунку {IBAN}", "", "", ""] for day in range(10, 28)]
    rows = [row for row in blank_rows(Form.SMALL) if "Код рядка" not in row]
    assert not is_bank_statement(as_csv([*rows, *notes]).splitlines())
    assert_is_sample(read(as_csv([*notes * 10, *blank_rows(Form.SMALL)])), Form.SMALL)
