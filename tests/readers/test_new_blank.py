"""The small forms of 2027, and lines that no blank has."""

import pytest

from bot.cli.score_files import read_statement
from bot.i18n import translator
from scoring.readers import Dossier, Unreadable, read_pasted
from scoring.readers.formats.detect import read_file
from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Sheet
from scoring.readers.pictures.reader import read_scans
from scoring.reg351 import assess
from scoring.statement import Form, find_mismatches
from scoring.statement.forms import NEWEST_BLANK
from tests.readers.new_blank import as_filing, as_rows, as_workbook, moved
from tests.readers.samples import CODE, as_csv, as_pdf, zipped
from tests.readers.test_documents import with_cells
from tests.readers.test_formats import filled, read
from tests.support.blanks import draw, invent_firm, print_out
from tests.support.camera import saved

OLD = invent_firm(Form.SMALL, 4).changed(company_code=CODE)
NEW = moved(OLD)
WRITERS = {
    "xml": as_filing,
    "xlsx": as_workbook,
    "untitled": lambda firm: as_workbook(firm, titled=False),
    "pdf": print_out,
}


def judged(statement, editions):
    result = assess(statement, editions.model_for(statement.form, statement.section))
    return result.z, result.borrower_class


def statement_of(dossier):
    [form] = dossier.forms
    return dossier.statement(form, dossier.heading.kved)


def real_firms(population, count):
    """Half small and half micro, each with something to put on a new line."""
    sound = [own for own in population if own.lines.get(1595) and not find_mismatches(own.form, own.lines)]
    return [
        firm
        for form, line in ((Form.SMALL, 2180), (Form.MICRO, 1090))
        for firm in [own for own in sound if own.form is form and own.lines.get(line)][: count // 2]
    ]


@pytest.mark.parametrize("writer", WRITERS)
def test_real_firms_keep_their_class_on_the_new_blank(population, editions, writer):
    firms = real_firms(population, 4 if writer == "pdf" else 10)
    assert {firm.form for firm in firms} == {Form.SMALL, Form.MICRO}
    for firm in firms:
        statement = statement_of(read(WRITERS[writer](new := moved(firm))))
        assert (filled(statement.lines), statement.blank) == (filled(new.lines), NEWEST_BLANK)
        assert (judged(statement, editions), statement.strays) == (judged(firm, editions), ())


@pytest.mark.parametrize(
    ("name", "z", "borrower_class"),
    [
        *((name, 3.355904, 2) for name in ("small-old.xlsx", "small-2027.xlsx", "small-2027.xml")),
        *((name, 4.289048, 1) for name in ("micro-old.xlsx", "micro-2027.xlsx")),
    ],
)
def test_the_samples(shared, editions, name, z, borrower_class):
    dossier = read((shared / "other-files/more" / name).read_bytes())
    ours, our_class = judged(statement := statement_of(dossier), editions)
    assert (float(ours), our_class) == (pytest.approx(z), borrower_class)
    assert not (dossier.mismatches(statement.form))
    assert not (statement.strays)
    assert not (dossier.has_guesses)


def test_a_picture_with_a_line_of_the_next_blank_and_only_the_second_box():
    firm = moved(invent_firm(Form.SMALL, 4), nace=True)
    pages = draw(firm, borrowed={2130: 2140, 1500: 1510})
    statement = statement_of(Dossier.of(read_file(zipped(*map(saved, pages)), read_scans)))
    assert (statement.lines, statement.strays) == (firm.lines, (1510, 2140))
    assert (statement.kved, statement.nace) == (firm.kved, True)


def test_an_old_annual_statement_beside_a_new_interim_one(editions):
    interim = invent_firm(Form.SMALL, 5, 6).changed(company_code=CODE, year=2026, kved=OLD.kved)
    both = [statement_of(read(as_workbook(OLD), as_filing(own))) for own in (interim, moved(interim))]
    assert both[1].rolls(2180)
    assert both[0].rolled()[2180] == both[1].rolled()[2180]
    assert judged(both[0], editions) == judged(both[1], editions)


def test_an_old_printout_is_complete_without_the_new_lines():
    statement = statement_of(read(as_workbook(OLD)))
    assert (statement.complete, statement.blank) == (True, None)


def test_the_new_lines_tell_no_form():
    assert Dossier.of(read_pasted("1500 5\n1595 5\n2130 7")).forms == [Form.SMALL, Form.FULL]
    assert Dossier.of(read_pasted("1005 5\n1020 5\n1525 7")).forms == list(Form)


@pytest.mark.parametrize(
    ("boxes", "activity"),
    [(("47.11", "47.81"), ("47.11", False)), (("", "47.81"), ("47.81", True)), (("", ""), (None, None))],
)
def test_the_second_box_counts_where_the_first_is_empty(boxes, activity):
    rows = as_rows(NEW, boxes=boxes)
    for content in (as_csv(rows), as_pdf(rows), as_filing(NEW, FIRM_KVED=boxes[0], FIRM_NACE=boxes[1])):
        heading = read(content).heading
        assert (heading.kved, heading.nace) == activity


def with_row(rows, after, line, amount):
    place = next(index for index, row in enumerate(rows) if row[1] == after) + 1
    return [*rows[:place], ["Нова стаття", line, amount, "-"], *rows[place:]]


@pytest.mark.parametrize("titled", [True, False])
@pytest.mark.parametrize(
    ("after", "line"), [("2130", 2140), ("2130", 2150), ("1500", 1510), ("2000", 2020), ("2350", 2360)]
)
def test_a_filled_line_that_the_form_lacks_is_kept_to_be_named(after, line, titled):
    rows = with_row(as_rows(NEW, titled=titled), after, str(line), "7,5")
    for content in (as_csv(rows), as_pdf(rows), as_filing(NEW, **{f"B{line}_3": 7.5})):
        statement = statement_of(read(content))
        assert (statement.form, statement.lines, statement.strays) == (Form.SMALL, NEW.lines, (line,))
    assert not read(as_csv(with_row(as_rows(NEW), after, str(line), "-"))).strays(Form.SMALL)


@pytest.mark.parametrize(
    "rows",
    [
        [["1300", "5"], ["2140", "7"]],
        [["2140", "7"], ["1300", "5"], ["1165", "90"]],
        [["1300", "5"], ["а ще"], ["2140", "7"]],
    ],
)
def test_so_is_one_in_a_short_list(rows):
    assert Dossier.of(read_sheets([Sheet("", rows)], "pasted")).strays(Form.SMALL) == [2140]


async def test_the_chat_names_it(owner):
    assert "Рядок 2140 заповнено" in await owner.send_file(as_filing(NEW, B2140_3=7.5))


def test_the_shell_names_it(tmp_path, capsys):
    (path := tmp_path / "filing").write_bytes(as_filing(NEW, B2140_3=7.5))
    read_statement([path], None, None, translator("uk"))
    assert "2140" in capsys.readouterr().err


def test_a_new_line_that_is_no_number_or_exceeds_its_total_is_named():
    for content in (
        as_csv(with_cells(as_rows(NEW), "2130", "багато", "1")),
        as_filing(NEW, B2130_3="багато"),
    ):
        with pytest.raises(Unreadable, match="bad_amount") as refusal:
            read(content)
        assert refusal.value.details["line"] == "2130"
    assert [own.total for own in read(as_filing(NEW, A1500_4=10**6)).mismatches(Form.SMALL)] == ["1595"]
