"""Bytes to text, by what the bytes are and not by what they declare."""

import codecs
import re
from collections.abc import Sequence

from scoring.readers.part import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 8192
_CODE_PAGES = ("cp1251", "cp866", "koi8-u", "mac-cyrillic")
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x1A))]
_COMMON_WORDS = re.compile("рядк|код|період|баланс|капітал|звіт|дохід|актив|витрат|дата|сума", re.IGNORECASE)


def decode(content: bytes, code_pages: Sequence[str] = _CODE_PAGES) -> str:
    if marked := _marked_encoding(content):
        try:
            text = content.decode(marked)
        except UnicodeDecodeError:
            raise Unreadable("damaged") from None
    else:
        text = content.decode(errors="replace")
        # Text in a code page fails as UTF-8 at nearly every letter; a stray byte does so once.
        if (failed := text.count("\ufffd")) and failed > len(re.findall("[а-яА-Я]", text[: 50 * _SAMPLE])):
            text = content.decode(_code_page(content[:_SAMPLE], code_pages), errors="replace")
    # DOS programs end a file with Ctrl-Z, and some writers pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if any(map(text.__contains__, _CONTROLS)):
        raise Unreadable("unknown_format")
    return text


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if 0 not in content:
        return None
    # In UTF-16 the high byte of a Latin letter is 0, and of a Cyrillic one 4.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high = content[start:_SAMPLE:2]
        if high.count(0) + high.count(4) > 0.8 * len(high):
            return encoding
    return None


def _code_page(sample: bytes, code_pages: Sequence[str]) -> str:
    if len(code_pages) == 1:
        return code_pages[0]
    return max(
        code_pages,
        key=lambda page: len(_COMMON_WORDS.findall(sample.decode(page, errors="replace"))),
    )
