"""The reader of pictures, in this process."""

import struct
import zlib
from functools import cache

import cv2
import numpy as np
import pytest
import typst

from scoring.readers import Dossier, Unreadable, limits
from scoring.readers.formats.scan import Scan
from scoring.readers.pictures.images import open_pages
from scoring.readers.pictures.reader import read_scans
from scoring.statement import Form
from tests.support.blanks import Style, draw, invent_firm
from tests.support.camera import BLANK_SHEET, photograph, saved

MICRO = invent_firm(Form.MICRO, 1)


@cache
def page():
    return draw(MICRO)[0]


def read(*files):
    return Dossier.of(read_scans([Scan(file) for file in files]))


def assert_exact_and_trusted(dossier, firm):
    statement = dossier.statement(firm.form, firm.kved)
    assert (dossier.forms, statement.lines, statement.previous) == ([firm.form], firm.lines, firm.previous)


@pytest.mark.parametrize(
    ("form", "months", "side", "turn", "style"),
    [
        (Form.SMALL, 6, 2560, 184, Style(font="Arimo", align="right", wide_brackets=True, shaded=True)),
        (Form.MICRO, 12, 1280, 87, Style(font="Inter", ruling="rows", nothing="", minus=True, point=".")),
        (
            Form.MICRO,
            9,
            2560,
            295,
            Style(font="DejaVu Sans Mono", size=8.5, level="top", group="", boxes=False),
        ),
    ],
)
def test_photos_turned_any_way_and_sent_in_any_order(form, months, side, turn, style):
    firm = invent_firm(form, 7, months)
    dossier = read(*(photograph(each, 7, side, turn=turn, blur=0.8) for each in reversed(draw(firm, style))))
    assert_exact_and_trusted(dossier, firm)
    heading = dossier.heading
    assert (heading.company_code, heading.kved) == (firm.company_code, firm.kved)
    assert (heading.months, heading.year) == (months, 2025)


def test_a_black_and_white_scan_with_gaps_in_its_rules():
    noise = np.random.default_rng(1).normal(0, 22, page().shape)
    thin = draw(MICRO, rule=0.25, size=9.3)[0]
    assert_exact_and_trusted(read(saved((thin + noise > 105).astype(np.uint8) * 255)), MICRO)


def test_dated_columns_outrank_the_blanks_order():
    assert_exact_and_trusted(read(saved(draw(MICRO, swapped=True)[0])), MICRO)


def test_a_lost_row_is_unknown_and_its_neighbours_are_in_doubt():
    dossier = read(saved(draw(MICRO, written={1165: None, 1090: "█████"})[0]))
    seen = dossier.sightings(Form.MICRO)["lines"]
    assert 1165 not in seen.lines
    assert seen.doubts() == {1010, 1090, 1100, 1155, 1190}


def typeset(source):
    png = typst.compile(source.encode(), format="png", ppi=150, ignore_system_fonts=True)
    return cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE)


def claiming(width, height):
    """A PNG of one pixel whose header says otherwise."""
    png = saved(np.zeros((1, 1), np.uint8))
    header = b"IHDR" + struct.pack(">II", width, height) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


INVOICE = "#table(columns: (1fr, 2cm, 3cm, 3cm), ..range(120).map(i => str(1003 + i * 37)))"
THREE_PERIODS = """#table(columns: (1fr, 2cm, 3cm, 3cm, 3cm),
    ..(1010, 1095, 1100, 1165, 1195, 1300).map(line => ([], str(line), [120], [340], [560])).flatten())"""


@pytest.mark.parametrize(
    ("code", "make"),
    [
        ("picture_no_statement", lambda: BLANK_SHEET),
        ("picture_no_statement", lambda: saved(typeset("#lorem(400)"))),
        ("picture_no_statement", lambda: saved(typeset(INVOICE))),
        ("picture_blurred", lambda: saved(cv2.GaussianBlur(page(), (0, 0), 8))),
        ("picture_too_small", lambda: saved(cv2.resize(page(), (283, 400), interpolation=cv2.INTER_AREA))),
        ("picture_too_small", lambda: saved(np.zeros((3, 9000), np.uint8))),
        ("picture_cut_off", lambda: saved(page()[:, :1650])),
        # Only the last digits are gone, and what is left of the figures would nearly add up.
        ("picture_cut_off", lambda: saved(draw(MICRO, align="right")[0][:, :1885])),
        ("picture_columns", lambda: saved(typeset(THREE_PERIODS))),
        ("too_many_pixels", lambda: claiming(30_000, 30_000)),
        ("too_many_scans", lambda: saved([page()[:9, :9]] * (limits.MAX_SCANNED_PAGES + 1), "TIFF")),
    ],
)
def test_refusals(code, make):
    with pytest.raises(Unreadable, match=code):
        read(make())


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "HEIF"])
def test_each_format_gives_the_print_without_a_blue_stamp(kind):
    pixels = np.full((64, 192, 3), 255, np.uint8)
    pixels[:, :64], pixels[:, 64:128] = (0, 0, 0), (60, 90, 240)
    [grey] = open_pages([Scan(saved(pixels, kind))])
    assert grey[32, 32] < 15 < 225 < grey[32, 96]


@pytest.mark.parametrize(
    "paper", [np.zeros((9, 9, 4), np.uint8), np.full((9, 9), 65535, np.uint16), np.ones((9, 9), bool)]
)
def test_transparent_deep_and_one_bit_paper_is_white(paper):
    [grey] = open_pages([Scan(saved(paper))])
    assert grey.min() == 255


def test_every_page_of_a_tiff_is_opened():
    pages = [np.full((9, 9), shade, np.uint8) for shade in (10, 20, 30)]
    assert [each[0, 0] for each in open_pages([Scan(saved(pages, "TIFF"))])] == [10, 20, 30]
