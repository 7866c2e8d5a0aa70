"""Reading `.env` as editors and shells save it, Windows' above all."""

import codecs
import io
import re
from collections.abc import Collection

from dotenv.main import resolve_variables
from dotenv.parser import parse_stream

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# With no mark, the zeros beside the letters of a name give the encoding away.
_UNMARKED = (("utf-32-le", 4), ("utf-32-be", 4), ("utf-16-le", 2), ("utf-16-be", 2))
_NAME = re.compile(r"[A-Za-z_]{4} *=")
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")
# Notepad's "ANSI", then cmd's.
_CODE_PAGES = ("cp1251", "cp866")
_LETTER = "[А-яЁёЄєІіЇїҐґ]"
# What text turns into under the wrong code page. cp866 has no і, so a Latin one may stand in a word.
_GARBLED = re.compile(f"(?!{_LETTER})[^ -~№«»’–—]|[a-hj-z]{_LETTER}|{_LETTER}[a-hj-z]")


class EnvFileError(ValueError):
    """The message names the line or the setting, and never quotes a value."""


def parse_env_file(content: bytes, names: Collection[str]) -> dict[str, str]:
    """The values of these names, which are in lower case. The file's other lines may be anybody's."""
    text = re.sub("(?m)^\ufeff+", "", re.sub("\r+\n?", "\n", _decode(content))).rstrip("\0\x1a")
    mention = re.compile(rf"(?im)^[^#\n]*?\b({'|'.join(names)})\b")
    pairs = []
    for line in parse_stream(io.StringIO(text)):
        written = line.original.string
        if line.key and re.fullmatch(r"[\w.-]+", line.key) and not line.error:
            pairs.append((line.key, line.value))
        elif named := mention.search(written.replace("\0", "")):
            # Passing over it would start the bot with another database, or with no token.
            number = line.original.line + written[: len(written) - len(written.lstrip())].count("\n")
            raise EnvFileError(f"line {number} cannot be read; write it as {named[1].upper()}=value")
    values = {key.lower(): value for key, value in resolve_variables(pairs, override=True).items()}
    return {name: _recoded(name, value) for name in names if (value := values.get(name))}


def _decode(content: bytes) -> str:
    """Bytes of a code page stay as surrogates, since in a comment they do not matter."""
    if not _NAME.search(content.decode("latin-1")):
        for mark, encoding in _MARKS:
            if content.startswith(mark):
                return content.decode(encoding, "replace")
        for encoding, width in _UNMARKED:
            text = content.decode(encoding, "replace")
            # Read with the wrong byte order, it shows no name.
            if len(content) % width == 0 and _NAME.search(text):
                return text
    # PowerShell's >> appends UTF-16 to any file, and its Add-Content appends a code page to UTF-16.
    return "".join(
        line.decode("utf-16-le", "replace")
        if line.endswith(b"\n\0") or line[1:2] == b"\0"
        else line.decode(errors="surrogateescape")
        for line in re.findall(rb"[^\n]*\n\0?|[^\n]+", content)
    )


def _recoded(name: str, value: str) -> str:
    if not _NOT_UTF_8.search(value) and "\ufffd" not in value:
        return value
    for page in _CODE_PAGES:
        text = value.encode(errors="surrogateescape").decode(page, "replace")
        if "\ufffd" not in value and not _GARBLED.search(text):
            return text
    raise EnvFileError(f"the letters of {name.upper()} cannot be told; save the file as UTF-8")
