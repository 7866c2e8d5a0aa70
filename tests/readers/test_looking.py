"""Which pictures are handed to their reader, and what is made of its answer."""

import pytest

from scoring.readers import Dossier, Part, Unreadable
from scoring.readers.formats.detect import read_file
from scoring.readers.formats.scan import Scan
from scoring.statement import Form
from tests.readers import samples
from tests.readers.documents import PICTURE, SCAN, as_docx, halves, prose_pages, table, typeset, word_table
from tests.readers.samples import blank_rows, filing, zipped
from tests.readers.test_documents import QUOTED, with_cells
from tests.readers.test_formats import assert_is_sample, read

MICRO = blank_rows(Form.MICRO)
BALANCE = halves(MICRO)[0]
OVER_A_SCAN = f"#set page(background: {PICTURE})"
ONE_PAGE = "#set page(height: auto)"
JPEGS = [b"\xff\xd8\xff first", b"\xff\xd8\xff second"]


def look_into(content):
    """The scans that were asked for, and the dossier where each form in them shows one line."""
    with pytest.raises(Unreadable, match=r"^(scan|picture)$"):
        read_file(content)
    asked = []

    def look(scans):
        asked.extend(scans)
        lines = {"balance": 1300, "income": 2000}
        return [
            Part(kind=kind, source="picture", forms=(Form.MICRO,), current={line: 1})
            for kind, line in lines.items()
        ]

    return asked, Dossier.of(read_file(content, look))


def sources(dossier):
    return [dossier.parts[kind].source for kind in ("balance", "income")]


def find_nothing(_scans):
    raise Unreadable("picture_no_statement")


@pytest.mark.parametrize("content", [zipped("лист", *JPEGS), as_docx(inserted=JPEGS)], ids=["zip", "docx"])
def test_pages_in_a_container_are_looked_at_together_and_in_order(content):
    assert look_into(content)[0] == list(map(Scan, JPEGS))


@pytest.mark.parametrize(
    "content",
    [zipped(filing(Form.MICRO), *JPEGS), as_docx(word_table(MICRO), inserted=JPEGS)],
    ids=["zip", "docx"],
)
def test_pictures_beside_a_whole_statement_are_left_alone(content):
    assert_is_sample(read(content), Form.MICRO)


def test_a_word_table_with_a_scanned_income_statement():
    assert sources(look_into(as_docx(word_table(BALANCE), inserted=JPEGS))[1]) == ["printed", "picture"]


def test_scanned_forms_outrank_the_notes_that_quote_them():
    asked, dossier = look_into(typeset(prose_pages(3), SCAN, SCAN, prose_pages(2), table(QUOTED)))
    assert (asked[0].pages, sources(dossier)) == ((3, 4), ["picture", "picture"])


def test_only_scans_near_a_form_in_text_are_looked_at():
    asked, dossier = look_into(typeset(SCAN, prose_pages(5), table(BALANCE), SCAN))
    assert (asked[0].pages, sources(dossier)) == ((7,), ["printed", "picture"])


def test_a_signed_letter_beside_a_form_does_not_spoil_it():
    assert [part.kind for part in read_file(typeset(table(BALANCE), SCAN), find_nothing)] == ["balance"]


def test_a_scanners_text_that_adds_up_is_used():
    assert_is_sample(read(typeset(OVER_A_SCAN, table(MICRO))), Form.MICRO)


@pytest.mark.parametrize("cells", [("192,8", "69,4"), ("129,8", "96,4"), ("192,8", "9б,4")])
def test_a_scanners_faulty_text_gives_way_to_the_picture_and_still_names_the_company(cells):
    asked, dossier = look_into(typeset(ONE_PAGE, OVER_A_SCAN, table(with_cells(MICRO, "1165", *cells))))
    assert (asked[0].pages, sources(dossier)[0]) == ((0,), "picture")
    assert (dossier.heading.company_name, dossier.heading.year) == (samples.NAME, 2025)


def test_a_faulty_text_is_not_used_when_the_picture_fails_too():
    with pytest.raises(Unreadable, match="faulty_text_layer"):
        read_file(typeset(OVER_A_SCAN, table(with_cells(BALANCE, "1165", "1", "2"))), find_nothing)


def test_a_picture_in_hryvnias_is_not_read_as_thousands():
    rows = [[row[0].replace("тис. грн", "грн"), *row[1:]] for row in with_cells(BALANCE, "1165", "1", "2")]
    with pytest.raises(Unreadable, match="faulty_text_layer"):
        read(typeset(OVER_A_SCAN, table(rows)))


def test_typed_text_that_does_not_add_up_is_read_with_its_mismatch():
    dossier = read(typeset(table(with_cells(MICRO, "1165", "192,8", "69,4"))))
    assert [mismatch.total for mismatch in dossier.mismatches(Form.MICRO)] == ["1195"]


def test_scanned_pdfs_in_an_archive_are_looked_at_together():
    page = typeset(SCAN)
    assert look_into(zipped(page, JPEGS[0], page))[0] == [Scan(page, (0,)), Scan(JPEGS[0]), Scan(page, (0,))]


def test_a_font_that_keeps_its_digits_and_loses_its_letters():
    signs = {letter: chr(0x30 + letter % 32) for letter in range(0x400, 0x492)}
    asked, dossier = look_into(
        typeset(ONE_PAGE, table([[own.translate(signs) for own in row] for row in MICRO]))
    )
    assert (asked[0].pages, sources(dossier)) == ((0,), ["picture", "picture"])


def test_a_scanners_text_that_gives_nothing_does_not_hide_the_picture():
    asked, dossier = look_into(typeset(prose_pages(1), OVER_A_SCAN, prose_pages(2)))
    assert (asked[0].pages, sources(dossier)) == ((1, 2), ["picture", "picture"])
