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
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from scoring.readers.limits import MAX_NESTING, MEGABYTE

# The largest real filings are under 100 KB with their signatures.
MAX_MEMBER_BYTES = 2 * MEGABYTE
_END, _END_64, _LOCATOR_BYTES = struct.Struct("<4s8x2L2x"), struct.Struct("<4s36x2Q"), 20
_ENTRY, _LOCAL = struct.Struct("<4s4x2H4x3L3H8xL"), struct.Struct("<4s22x2H")
_IN_ZIP64 = 0xFFFFFFFF
_LONGEST_COMMENT = 0xFFFF
_ZIP = b"PK\x03\x04"
# bz2 reports bad data as an OSError with no number.
_BROKEN = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError)


class Member(NamedTuple):
    name: str
    content: bytes
    # Why there is no content.
    fault: str | None
    # The share of the outermost archive that has been read.
    progress: float


class _Entry(NamedTuple):
    info: zipfile.ZipInfo
    name: str
    # Of this archive's bytes, the shares at which it begins and ends.
    span: tuple[float, float]


def is_schemas(name: str) -> bool:
    """The portal's archives of XSD schemas, which may hold sample filings."""
    return name.replace("\\", "/").rpartition("/")[2].lower().startswith("opis")


def find_directory(file: IO[bytes]) -> tuple[int, int, int]:
    """Where it begins and ends, and how many bytes precede the archive. Raises BadZipFile."""
    start = file.seek(max(file.seek(0, 2) - _END.size - _LONGEST_COMMENT - _LOCATOR_BYTES - _END_64.size, 0))
    tail = file.read()
    if (end := tail.rfind(b"PK\x05\x06", 0, max(len(tail) - _END.size + 4, 0))) < 0:
        raise zipfile.BadZipFile
    _, size, offset = _END.unpack_from(tail, end)
    if (wide := end - _LOCATOR_BYTES - _END_64.size) >= 0 and tail.startswith(b"PK\x06\x06", wide):
        end, (_, size, offset) = wide, _END_64.unpack_from(tail, wide)
    if (begins := start + end - size) < offset:
        raise zipfile.BadZipFile
    return begins, start + end, begins - offset


def members(file: IO[bytes], depth: int = 0) -> Iterator[Member]:
    """Raises BadZipFile where this archive's own directory is broken."""
    for info, name, (begins, ends) in _entries(file):
        if name.endswith(("/", "\\")):
            continue
        if info.flag_bits & 1:
            yield Member(name, b"", "encrypted", ends)
            continue
        content, fault = b"", None
        try:
            stream = _open(file, info)
            content = stream.read(MAX_MEMBER_BYTES + 1)
            if not (content.startswith(_ZIP) or name.lower().endswith(".zip")):
                fault = "too_big" if len(content) > MAX_MEMBER_BYTES else None
            elif is_schemas(name) or depth == MAX_NESTING:
                fault = "not_filing"
            else:
                with TemporaryFile() as spool:
                    spool.write(content)
                    shutil.copyfileobj(stream, spool)
                    for inner in members(spool, depth + 1):
                        yield Member(*inner[:-1], begins + (ends - begins) * inner.progress)
                continue
        except NotImplementedError:
            fault = "compression"
        except _BROKEN as error:
            if getattr(error, "errno", None):
                raise
            fault = "damaged_archive" if content or name.lower().endswith(".zip") else "damaged"
        yield Member(name, b"" if fault else content, fault, ends)


def _entries(file: IO[bytes]) -> Iterator[_Entry]:
    position, end, prefix = find_directory(file)
    total, done = position or 1, 0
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
        yield _Entry(info, name, (before / total, done / total))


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
