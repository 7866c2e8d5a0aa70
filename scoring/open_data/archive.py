"""The members of a ZIP and of the ZIPs inside it, one at a time.

`zipfile.ZipFile` holds an object for every member, which for a year's dump is hundreds of megabytes. So the
directory is walked here, and `zipfile` only unpacks. A member's name is never used as a path.
"""

import lzma
import shutil
import struct
import zipfile
import zlib
from collections.abc import Iterator
from itertools import count
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from scoring.readers.limits import MAX_NESTING, MEGABYTE

# The largest real filings are under 100 KB with their signatures.
MAX_MEMBER_BYTES = 2 * MEGABYTE
_END, _END_64, _LOCATOR_BYTES = struct.Struct("<4s6xH2L2x"), struct.Struct("<4s28x3Q"), 20
_ENTRY, _LOCAL = struct.Struct("<4s4x2H4x3L3H8xL"), struct.Struct("<4s22x2H")
_IN_ZIP64 = 0xFFFFFFFF
_LONGEST_COMMENT = _MOST_ENTRIES = 0xFFFF
_BUFFER_BYTES = 1 << 16
_ENTRIES_AT_ONCE = 1000
_ZIP = b"PK\x03\x04"
_OTHER_ARCHIVES = (b"7z\xbc\xaf\x27\x1c", b"Rar!\x1a\x07", b"\x1f\x8b\x08")
# bz2 reports bad data as an OSError with no number.
_BROKEN = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError)


class Member(NamedTuple):
    name: str
    content: bytes
    # Why there is no content.
    fault: str | None
    # The share of the outermost archive that has been read.
    progress: float
    # A number for each inner ZIP that it lies in.
    inside: tuple[int, ...]


class Directory(NamedTuple):
    begins: int
    ends: int
    # How many bytes precede the archive.
    prefix: int
    entries: int


class _Entry(NamedTuple):
    info: zipfile.ZipInfo
    name: str
    # Of this archive's bytes, the shares at which it begins and ends.
    span: tuple[float, float]


def is_schemas(name: str) -> bool:
    """The portal's archives of XSD schemas, which may hold sample filings."""
    return name.replace("\\", "/").rpartition("/")[2].lower().startswith("opis")


def find_directory(file: IO[bytes]) -> Directory:
    """Raises BadZipFile."""
    start = file.seek(max(file.seek(0, 2) - _END.size - _LONGEST_COMMENT - _LOCATOR_BYTES - _END_64.size, 0))
    tail = file.read()
    if (end := tail.rfind(b"PK\x05\x06", 0, max(len(tail) - _END.size + 4, 0))) < 0:
        raise zipfile.BadZipFile
    _, entries, size, offset = _END.unpack_from(tail, end)
    if (wide := end - _LOCATOR_BYTES - _END_64.size) >= 0 and tail.startswith(b"PK\x06\x06", wide):
        end, (_, entries, size, offset) = wide, _END_64.unpack_from(tail, wide)
    if (begins := start + end - size) < offset:
        raise zipfile.BadZipFile
    file.seek(0)
    if begins > offset and file.read(len(_ZIP)) == _ZIP:
        # The archive is cut short, and this directory is that of a ZIP stored inside it.
        raise zipfile.BadZipFile
    return Directory(begins, start + end, begins - offset, entries)


def members(file: IO[bytes]) -> Iterator[Member]:
    """What cannot be unpacked, a whole archive or the rest of one included, is a member with a fault."""
    return _members(file, (), count())


def _members(file: IO[bytes], inside: tuple[int, ...], numbers: Iterator[int]) -> Iterator[Member]:
    try:
        for entry in _read_ahead(_entries(file)):
            if not entry.name.endswith(("/", "\\")):
                yield from _unpacked(file, entry, inside, numbers)
    except zipfile.BadZipFile:
        yield Member("", b"", "damaged_archive", 1, inside)


def _unpacked(
    file: IO[bytes], entry: _Entry, inside: tuple[int, ...], numbers: Iterator[int]
) -> Iterator[Member]:
    info, name, (begins, ends) = entry
    content, fault, is_zip = b"", None, name.lower().endswith(".zip")
    try:
        if is_schemas(name):
            fault = "not_filing"
        elif info.flag_bits & 1:
            fault = "password"
        else:
            stream = _open(file, info)
            content = stream.read(MAX_MEMBER_BYTES + 1)
            is_zip |= content.startswith(_ZIP)
            if content.startswith(_OTHER_ARCHIVES) or (is_zip and len(inside) == MAX_NESTING):
                fault = "other_archive"
            elif is_zip:
                with TemporaryFile(buffering=_BUFFER_BYTES) as spool:
                    spool.write(content)
                    shutil.copyfileobj(stream, spool)
                    for inner in _members(spool, (*inside, next(numbers)), numbers):
                        yield inner._replace(progress=begins + (ends - begins) * inner.progress)
                return
            elif len(content) > MAX_MEMBER_BYTES:
                fault = "too_big"
    except NotImplementedError:
        fault = "compression"
    except _BROKEN as error:
        if getattr(error, "errno", None):
            raise
        fault = "damaged_archive" if is_zip else "damaged_member"
    yield Member(name, b"" if fault else content, fault, ends, inside)


def _read_ahead(entries: Iterator[_Entry]) -> Iterator[_Entry]:
    """Many at a time, so that the file is not read from two places in turn."""
    group: list[_Entry] = []
    try:
        for entry in entries:
            group.append(entry)
            if len(group) == _ENTRIES_AT_ONCE:
                yield from group
                group = []
    except zipfile.BadZipFile:
        yield from group
        raise
    yield from group


def _entries(file: IO[bytes]) -> Iterator[_Entry]:
    position, end, prefix, promised = find_directory(file)
    total, done, seen = position or 1, 0, 0
    while position < end:
        file.seek(position)
        if len(fixed := file.read(_ENTRY.size)) < _ENTRY.size or not fixed.startswith(b"PK\x01\x02"):
            raise zipfile.BadZipFile
        info = zipfile.ZipInfo()
        _, info.flag_bits, info.compress_type, info.CRC, packed, size, *lengths, offset = _ENTRY.unpack(fixed)
        # UTF-8 whatever the flag says; only its digits and its ending matter.
        name = file.read(lengths[0]).decode(errors="replace")
        if _IN_ZIP64 in (size, packed, offset):
            size, packed, offset = _widened((size, packed, offset), file.read(lengths[1]))
        info.file_size, info.compress_size, info.header_offset = size, packed, min(offset + prefix, end)
        position += _ENTRY.size + sum(lengths)
        before, done = done, min(done + _LOCAL.size + lengths[0] + packed, total)
        seen += 1
        yield _Entry(info, name, (before / total, done / total))
    # Without ZIP64, a larger count wraps round or stops at its limit.
    if promised not in (seen, seen & _MOST_ENTRIES, min(seen, _MOST_ENTRIES)):
        raise zipfile.BadZipFile


def _widened(fields: tuple[int, ...], extra: bytes) -> list[int]:
    """Each field that overflowed is in the ZIP64 block, in order."""
    while len(extra) >= 4 and not extra.startswith(b"\x01\x00"):
        extra = extra[4 + int.from_bytes(extra[2:4], "little") :]
    wide = (int.from_bytes(extra[at : at + 8], "little") for at in (4, 12, 20))
    return [next(wide) if field == _IN_ZIP64 else field for field in fields]


def _open(file: IO[bytes], info: zipfile.ZipInfo) -> zipfile.ZipExtFile:
    file.seek(info.header_offset)
    signature, *lengths = _LOCAL.unpack(file.read(_LOCAL.size))
    if signature != _ZIP:
        raise zipfile.BadZipFile
    file.seek(sum(lengths), 1)
    return zipfile.ZipExtFile(file, "r", info)
