"""Telling a file's kind by its content, and opening whatever it is wrapped in."""

import base64
import email
import io
import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress

from scoring.readers import limits
from scoring.readers.declaration.filed import read_xml
from scoring.readers.declaration.rows import best_of
from scoring.readers.declaration.titles import plain, unless_tax_paper
from scoring.readers.formats import docx, signed
from scoring.readers.formats.grids import delimited_sheet, html_sheet, workbook_sheets
from scoring.readers.formats.mixed import NEEDED, NOT_LOOKED_AT, lacking_from, with_pictures
from scoring.readers.formats.pasted import text_sheet
from scoring.readers.formats.scan import Look, Scan
from scoring.readers.formats.text import decode
from scoring.readers.layout.bank import is_bank_table
from scoring.readers.layout.printout import read_sheets
from scoring.readers.layout.sheet import Sheet
from scoring.readers.part import Paper, Part, Reading, Unreadable, with_papers
from scoring.readers.spares import without_spares
from scoring.statement.declaration import Declaration

_PICTURE = re.compile(rb"\xff\xd8\xff|\x89PNG|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp|BM....\0\0\0\0", re.S)
_REFUSED = {
    "other_archive": re.compile(rb"Rar!|7z\xbc\xaf|\x1f\x8b"),
    "encrypted": re.compile(rb"PACKED_XML"),
    "word_document": re.compile(rb"\{\\rtf"),
}
# The FILEPASS record, right after a workbook's opening one.
_LOCKED_XLS = re.compile(rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(?:\x86\x00\x00\x00)?\x2f\x00", re.S)
_OLE = b"\xd0\xcf\x11\xe0"
_PDF = b"%PDF-"
_MANIFEST = "META-INF/manifest.xml"
_ARMOUR = re.compile(r"\s*(?:-----BEGIN [A-Z0-9 ]+-----\s*)?(MI[A-Za-z0-9+/=\s]{60,})(?:-----END.*)?", re.S)
# What is said of an archive that has no statement, in this order.
_TELLING = ("detached_signature", "encrypted", "bank_statement")
_BESIDE_A_DECLARATION = ("declaration_annex", "declaration_no_rows", "declaration_receipt")
_PAST_LIMITS = ("too_deep", "unpacks_too_big")
_TITLE_ROWS = 30


def read_file(content: bytes, look: Look | None = None) -> Reading:
    """Every statement in the file, or else its best declaration. Raises Unreadable.

    Only `Sandbox` bounds time and memory.

    `look` reads pictures, and may raise Unreadable. It takes a list of scans, because the pictures in an
    archive or a Word document may be pages of one form; they come in order, with whatever else is pictured
    there. A PDF's pages must be rendered whole: a form may have one page of text and one scanned.
    Without `look`, a file that needs it is refused as a "picture" or a "scan".
    """
    if len(content) > limits.MAX_FILE_BYTES:
        raise Unreadable("too_big")
    unpacking = _Unpacking(look)
    parts = unpacking.read(content, depth=0)
    if not unpacking.declarations:
        return parts
    is_statement = any(part.kind != "cash" for part in parts)
    return with_papers(parts, ["tax_return"]) if is_statement else best_of(unpacking.declarations)


def _read_sheets(sheets: list[Sheet]) -> list[Part]:
    opening = (str(cell) for sheet in sheets[:1] for row in sheet.rows[:_TITLE_ROWS] for cell in row)
    return unless_tax_paper(lambda: read_sheets(sheets), plain(" ".join(filter(None, opening))))


def _open_workbook(content: bytes) -> bytes:
    """An OLE file, unless it is locked or holds something other than a workbook."""

    def has_stream(name: str) -> bool:
        return name.encode("utf-16-le") in content

    if has_stream("EncryptedPackage") or _LOCKED_XLS.search(content):
        raise Unreadable("password")
    if has_stream("WordDocument"):
        raise Unreadable("word_document")
    if has_stream("Catalog") and not has_stream("Workbook"):
        raise Unreadable("unknown_format")  # Windows' Thumbs.db
    return content


class _Unpacking:
    """One allowance of bytes and members for a file and all that is nested in it."""

    def __init__(self, look: Look | None) -> None:
        self._look = look
        self._bytes = self._members = 0
        # A file that holds one gives no parts.
        self.declarations: list[Declaration] = []

    def read(self, content: bytes, depth: int) -> list[Part]:
        try:
            return self._read_any(content, depth)
        except (Unreadable, KeyboardInterrupt, SystemExit):
            raise
        except MemoryError:
            raise Unreadable("too_complex") from None
        except BaseException:
            # Each parser fails in its own way on a broken file, and a panic in calamine is no Exception.
            raise Unreadable("damaged") from None

    def _read_any(self, content: bytes, depth: int) -> list[Part]:
        if depth > limits.MAX_NESTING:
            raise Unreadable("too_deep")
        if not content.strip():
            raise Unreadable("empty_file")
        if _PICTURE.match(content):
            return self._read_pictures([Scan(content)])
        for code, signature in _REFUSED.items():
            if signature.match(content):
                raise Unreadable(code)
        if content.startswith(b"PK"):
            return self._read_zip(content, depth)
        if (inner := signed.opened(content)) is not None:
            return self.read(inner, depth + 1)
        if content.startswith(_OLE):
            return _read_sheets(workbook_sheets(_open_workbook(content)))
        if re.match(rb"(?:[\w-]+: .*\n){0,5}MIME-Version:", content, re.IGNORECASE):
            return self._read_mime(content, depth)
        if _PDF in content[:1024]:
            return self._read_pdf(content)
        if is_bank_table(content):
            raise Unreadable("bank_statement")
        return self._read_text(decode(content), depth)

    def _read_pdf(self, content: bytes) -> list[Part]:
        # Imported here because pdfium is slow to load, and most files are not PDF.
        from scoring.readers.declaration.printed import read_printed
        from scoring.readers.formats.pdf import read_pdf

        refusal = None
        try:
            found, opening = read_printed(content)
        except Unreadable as failed:
            if not failed.is_of_declaration:
                raise
            found, refusal = [], failed
        if not found and not refusal:
            return unless_tax_paper(lambda: read_pdf(content, self._look), opening)
        # A company's forms may be bound with a return.
        self.declarations += found
        with suppress(Unreadable):
            if lacking_from(parts := read_pdf(content, self._look)) != NEEDED:
                return with_papers(parts, ["tax_return"])
        if refusal:
            raise refusal
        return []

    def _read_pictures(self, pictures: list[Scan]) -> list[Part]:
        if not self._look:
            raise Unreadable("picture")
        return self._look(pictures)

    def _as_picture(self, member: bytes) -> Scan | None:
        """A scanner may save each page of a form as a PDF of its own."""
        if _PICTURE.match(member):
            return Scan(member)
        if self._look and member.startswith(_PDF):
            from scoring.readers.formats.pdf import whole_scan

            return whole_scan(member)
        return None

    def _read_text(self, text: str, depth: int) -> list[Part]:
        # A cell takes two tags, or a line at most.
        if max(text.count("<") // 2, text.count("\n")) > limits.MAX_CELLS:
            raise Unreadable("too_many_cells")
        if armoured := _ARMOUR.fullmatch(text):
            return self.read(base64.b64decode(armoured[1]), depth + 1)
        if not text.lstrip().startswith("<"):
            return _read_sheets([delimited_sheet(text) or text_sheet(text)])
        if re.search(r"<(?:Workbook|office:document)\s+xmlns", text):
            raise Unreadable("other_xml")
        if re.search(r"<(?:html|table)\b", text, re.IGNORECASE) and "<DECLAR" not in text:
            return _read_sheets([html_sheet(text)])
        if isinstance(reading := read_xml(text), Declaration):
            self.declarations.append(reading)
            return []
        return reading

    def _read_mime(self, content: bytes, depth: int) -> list[Part]:
        """A signed mail attachment (S/MIME), or a web page saved as one file (MHT)."""
        bodies = [part.get_payload(decode=True) for part in email.message_from_bytes(content).walk()]
        members = [body for body in bodies if isinstance(body, bytes)]
        self._spend(sum(map(len, members)), len(members))
        return self._read_members(members, depth)

    def _spend(self, size: int, members: int) -> None:
        self._bytes += size
        self._members += members
        if self._bytes > limits.MAX_UNPACKED_BYTES or self._members > limits.MAX_MEMBERS:
            raise Unreadable("unpacks_too_big")

    def _read_zip(self, content: bytes, depth: int) -> list[Part]:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            # zipfile never returns more of a member than its declared size.
            self._spend(sum(member.file_size for member in members), len(members))
            if any(member.flag_bits & 1 for member in members):
                raise Unreadable("password")
            names = set(archive.namelist())
            media_type = archive.read("mimetype") if "mimetype" in names else b""
            if docx.BODY in names:
                return self._read_docx(archive, depth)
            if b"opendocument.text" in media_type:
                raise Unreadable("word_document")
            if media_type and _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
                raise Unreadable("password")
            if names & {"xl/workbook.xml", "xl/workbook.bin"} or b"spreadsheet" in media_type:
                return _read_sheets(workbook_sheets(content))
            return self._read_members(map(archive.read, members), depth)

    def _read_docx(self, archive: zipfile.ZipFile, depth: int) -> list[Part]:
        sheet, inserted = docx.read_document(archive)
        try:
            parts, refusal = _read_sheets([sheet]), None
        except Unreadable as failed:
            parts, refusal = [], failed

        def read_inserted() -> list[Part]:
            try:
                return self._read_members(map(archive.read, inserted), depth) if lacking_from(parts) else []
            except Unreadable as failed:
                if failed.code != "empty_archive":
                    raise
                return []

        return with_pictures(parts, refusal, read_inserted)

    def _read_members(self, members: Iterable[bytes], depth: int) -> list[Part]:
        parts: list[Part] = []
        refusals: list[Unreadable] = []
        pictures: list[Scan] = []
        for member in members:
            try:
                if picture := self._as_picture(member):
                    pictures.append(picture)
                else:
                    parts += self.read(member, depth + 1)
            except Unreadable as refusal:
                if refusal.code in _PAST_LIMITS:
                    raise
                refusals.append(refusal)
        # Whole statements need nothing else, so no printout or letter beside them can spoil them.
        if lacking_from(parts):
            try:
                parts, pictures = self._with_the_rest(parts, pictures, refusals)
            except Unreadable as failed:
                # Beside a declaration, pictures are looked at only in case they are a company's statements.
                if parts or not self.declarations or failed.code in NOT_LOOKED_AT:
                    raise
        if not parts and not self.declarations:
            raise _of_no_statement(refusals)
        papers: list[Paper] = [
            failed.paper or ("picture" if failed.code in NOT_LOOKED_AT else "other") for failed in refusals
        ]
        return with_papers(without_spares(parts), [*papers, "picture"] if pictures else papers)

    def _with_the_rest(
        self, parts: list[Part], pictures: list[Scan], refusals: list[Unreadable]
    ) -> tuple[list[Part], list[Scan]]:
        """The forms that the text lacks may be pictured. Also gives the pictures, if they were of no use."""
        for failed in refusals:
            if not failed.found_nothing:
                raise failed
        if not pictures:
            return parts, []
        seen = with_pictures(parts, None, lambda: self._read_pictures(pictures))
        return seen, pictures if seen == parts else []


def _is_receipt(refusal: Unreadable) -> bool:
    return refusal.paper == "receipt"


def _of_no_statement(refusals: list[Unreadable]) -> Unreadable:
    """For an archive whose members were refused so."""
    if papers := [failed for failed in refusals if failed.is_of_declaration]:
        return min(papers, key=lambda failed: failed.code in _BESIDE_A_DECLARATION)
    # A receipt is downloaded with its signature.
    if any(map(_is_receipt, refusals)):
        refusals = [failed for failed in refusals if failed.paper != "signature"]
    telling = (failed for code in _TELLING for failed in refusals if failed.code == code)
    named = (
        failed for failed in sorted(refusals, key=_is_receipt) if failed.paper not in (None, "other_form")
    )
    return next(telling, None) or next(named, None) or Unreadable("empty_archive")
