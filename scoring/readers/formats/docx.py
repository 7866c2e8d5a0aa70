"""A Word document's paragraphs and tables as a grid, and the files set into it."""

import posixpath
import zipfile
from collections.abc import Iterator
from itertools import accumulate

from lxml import etree

from scoring.readers.layout.sheet import Row, Sheet, is_code_title, line_code, tidy
from scoring.readers.limits import MAX_CELLS
from scoring.readers.part import Unreadable

BODY = "word/document.xml"
_LINKS = "word/_rels/document.xml.rels"
_WIDEST_TABLE = 200
_Element = etree._Element


def _parse(content: bytes) -> _Element:
    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    if root.getroottree().docinfo.internalDTD is not None:
        raise Unreadable("entities")
    return root


def read_document(archive: zipfile.ZipFile) -> tuple[Sheet, list[str]]:
    """The text, and the archive's names for the pictures and workbooks in it, in the order they are shown."""
    body = _parse(archive.read(BODY))
    # A shape is saved twice, the second time for older programs. Deleted and hidden text is not shown.
    etree.strip_elements(body, "{*}Fallback", "{*}del", "{*}moveFrom", with_tail=False)
    for mark in list(body.iter("{*}vanish", "{*}vertAlign")):
        if _value(mark) in ("", "1", "true", "superscript"):
            for run in mark.iterancestors("{*}r"):
                etree.strip_elements(run, "{*}t")
                break
    if sum(1 for _ in body.iter("{*}tc", "{*}p")) > MAX_CELLS:
        raise Unreadable("too_many_cells")
    return Sheet("", _Grid(body).rows), _inserted(body, archive)


def _inserted(body: _Element, archive: zipfile.ZipFile) -> list[str]:
    names = set(archive.namelist())
    links = _parse(archive.read(_LINKS)) if _LINKS in names else ()
    targets = {link.get("Id"): posixpath.join("/word", link.get("Target", "")) for link in links}
    shown = body.iter("{*}blip", "{*}imagedata", "{*}OLEObject")
    paths = (targets[key] for element in shown for key in map(str, element.attrib.values()) if key in targets)
    return [name for name in dict.fromkeys(posixpath.normpath(path)[1:] for path in paths) if name in names]


def _value(element: _Element | None) -> str:
    return "" if element is None else str(next(iter(element.attrib.values()), ""))


def _nearest(parent: _Element, *names: str) -> Iterator[_Element]:
    """Descendants with these names, through any wrappers but not through each other."""
    for child in parent.iterchildren("{*}*"):
        if etree.QName(child).localname in names:
            yield child
        else:
            yield from _nearest(child, *names)


def _lines(paragraph: _Element) -> list[str]:
    marks = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
    return "".join(
        marks.get(etree.QName(piece).localname, piece.text or "")
        for run in _nearest(paragraph, "r")
        for piece in run.iterchildren("{*}t", *(f"{{*}}{name}" for name in marks))
    ).split("\n")


class _Grid:
    def __init__(self, body: _Element) -> None:
        self.rows: list[Row] = []
        # Where each cell begins in the last row of headings.
        self._headed: list[int] = []
        self._add_blocks(body)

    def _add_blocks(self, parent: _Element) -> None:
        for block in _nearest(parent, "p", "tbl"):
            if etree.QName(block).localname == "tbl":
                for row in _nearest(block, "tr"):
                    self._add_row(row)
                continue
            self.rows += [list(map(tidy, line.split("\t"))) for line in _lines(block)]
            for text_box in _nearest(block, "txbxContent"):
                self._add_blocks(text_box)

    def _add_row(self, row: _Element) -> None:
        cells = list(_nearest(row, "tc"))
        if row.find(".//{*}tbl") is not None:
            for cell in cells:
                self._add_blocks(cell)
            return
        texts = [
            [own for paragraph in cell.iter("{*}p") for line in _lines(paragraph) if (own := tidy(line))]
            for cell in cells
        ]
        spans = [int(_value(cell.find("{*}tcPr/{*}gridSpan")) or 1) for cell in cells]
        starts = list(accumulate(spans, initial=int(_value(row.find("{*}trPr/{*}gridBefore")) or 0)))[:-1]
        if any(is_code_title(" ".join(text)) for text in texts):
            self._headed = starts
        elif len(starts) == len(self._headed):
            # Word's grid gains a column wherever a border is a hair out, and is new in each table.
            starts = self._headed
        for level in _unstacked(texts):
            placed = dict(zip(starts, level, strict=True))
            self.rows.append(
                [placed.get(at, "") for at in range(min(max(starts, default=0) + 1, _WIDEST_TABLE))]
            )


def _unstacked(texts: list[list[str]]) -> list[list[str]]:
    """A row that holds several codes, such as a profit's and a loss's, is several rows."""
    for place, codes in enumerate(texts):
        if (
            len(codes) > 1
            and all(map(line_code, codes))
            and any(len(own) == len(codes) for own in texts[place + 1 :])
        ):
            if any(len(own) not in (0, len(codes)) for own in texts[place + 1 :]):
                break
            return [
                [own[level] if own and column >= place else "" for column, own in enumerate(texts)]
                for level in range(len(codes))
            ]
    return [[" ".join(text) for text in texts]]
