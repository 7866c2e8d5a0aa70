"""From a dump's member to the little that is kept of it."""

import datetime as dt
import re
import zlib
from collections.abc import Iterable
from contextlib import suppress

from scoring.open_data.codes import CODE_DIGITS
from scoring.open_data.record import Published, pack, pack_activity
from scoring.readers.blanks import BLANKS
from scoring.readers.formats import signed
from scoring.readers.formats.filing import Filing, open_filing
from scoring.readers.formats.text import decode
from scoring.readers.limits import MAX_NESTING
from scoring.readers.part import Unreadable, tidy_code

# By the reader's refusal; any other counts as damage.
_REASONS = {
    "other_form": "other_form",
    "empty_statement": "empty",
    "encrypted": "encrypted",
    **dict.fromkeys(("other_xml", "exchange_xml", "detached_signature"), "not_filing"),
}
# The time's colons may have become slashes or underscores.
_RECEIVED = re.compile(
    r"(20\d\d)[-./](\d\d)[-./](\d\d)(?:[ _T](\d\d)\D?(\d\d)\D?(\d\d))?(?:\.[a-z7]+)*$", re.I | re.A
)
_NO_DIGIT = re.compile("[^0-9]")
_END_TAG = b"</DECLAR>"


def read_members(members: Iterable[tuple[str, bytes]], today: dt.date) -> list[Published | str]:
    """For each name and content, its filing or the reason that it is skipped."""
    return [_read(name, content, today) for name, content in members]


def _read(name: str, content: bytes, today: dt.date) -> Published | str:
    try:
        filing = open_filing(decode(_unsigned(content), ["cp1251"]))
    except Unreadable as refusal:
        meant_as_filing = b"DECLAR" in content or name.lower().endswith((".xml", ".p7s"))
        return _REASONS.get(refusal.code, "damaged" if meant_as_filing else "not_filing")
    heading = filing.heading
    if "cash" in BLANKS[filing.blank].kinds:
        return "other_form"
    # The head's code comes first: it is the signer's, while the body's is typed.
    codes = [int(code) for code in (tidy_code(filing.head.get("TIN", "")), heading.company_code) if code]
    if not codes:
        return "no_code"
    if max(codes) >= 10**CODE_DIGITS:
        return "person"
    if not (heading.months and heading.year) or heading.year > today.year:
        return "no_period"
    kept = (heading.company_name, pack_activity(heading), pack(filing.cells))
    # The checksum orders two filings of one moment, so that the order of import never decides.
    version = f"{_version(name, filing)}{zlib.crc32(repr(kept).encode()):010}"
    return Published(codes[0], heading.year, heading.months, filing.blank, version, *kept)


def _unsigned(content: bytes) -> bytes:
    refusal = None
    # An envelope that is not understood may still show the document whole.
    with suppress(ValueError, TypeError, KeyError, OverflowError, RecursionError):
        try:
            for _ in range(MAX_NESTING):
                if (inner := signed.opened(content)) is None:
                    break
                content = inner
        except Unreadable as failed:
            refusal = failed
    start, end = content.find(b"<DECLAR"), content.rfind(_END_TAG)
    if 0 <= start < end:
        return content[start : end + len(_END_TAG)]
    if refusal:
        raise refusal
    return content


def _version(name: str, filing: Filing) -> str:
    """Digits that sort a correction after what it corrects: when it came, its own date, kind and number."""

    def digits(tag: str, width: int) -> str:
        return _NO_DIGIT.sub("", filing.head.get(tag, ""))[-width:].zfill(width)

    day = digits("D_FILL", 8)
    is_iso = filing.head.get("D_FILL", "").find("-") == 4
    filled = day if is_iso else day[4:] + day[2:4] + day[:2]
    received = "".join(stamp.groups("00")) if (stamp := _RECEIVED.search(name)) else f"{filled}000000"
    return received + filled + digits("C_DOC_STAN", 1) + digits("C_DOC_TYPE", 2) + digits("C_DOC_CNT", 7)
