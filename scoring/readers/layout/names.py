"""The company's name in the text above a form, where it may wrap and its caption may stand at any level."""

import re
from itertools import pairwise

from scoring.readers.layout.sheet import PAGE_BREAK, words
from scoring.readers.part import tidy_name

_CAPTION = re.compile(
    r"(?:(?:повне )?(?:назва|найменування) (?:підприємства|емітента|компанії|товариства)"
    r"|підпри[єе]мство(?: ?\(установа\)|, організація)?|предприятие|company(?: name)?)(?![^\W_])[:_ ]*"
)
# What shares the name's lines: the column of codes with its own captions.
_CODES = re.compile(
    r"(?:\b(?:код )?(?:за|код|по) *)?[єе][дг]рпоу.*|\bдата\b(?: ?\(| \d|$).*"
    r"|\bкоди$|\b(?:\d ?){8}$|(?<!\S)за$"
)
_TOP_OF_CODES = re.compile(r"\bкоди$")
_OTHER_CAPTION = re.compile(
    r"\(?(?:терит|організаційно|орган держ|вид екон|середня кільк|адреса|місцезнах|одиниц|найменування|назва"
    r"|керівник|директор|головний бухг|додаток|до (?:націон|полож)|бухгалтерського|фінансов\w+ звіт|звітності"
    r"|(?:\d\. ?)?(?:баланс|звіт\w*|форма|код)\b|за к|за nace|пункт|місяць|число|code\b|activity|reporting)"
)
_LEGAL_FORM = re.compile(
    r"\b(?:тз?ов|тдв|пп|пр?ат|[взп]?ат|фг|сфг|стов|псп|дп|кп|кнп|пт|ооо"
    r"|товариство|публічне|приватне|акціонерне|відкрите|закрите|державне|комунальне|дочірнє|спільне|повне"
    r"|фермерське|селянське|сільськогосподарськ\w+|підприємство|кредитна спілка|кооператив|корпорація)\b"
)
_QUOTE = re.compile("[\"«»“”„]|''")
_UNQUOTED = re.compile(r"(?:\w+[еє] підприємство|тз?ов|пр?ат|пп|дп|кп|фг) ((?:(?:[^\W\d]|['’-])++ ?){1,6})")
_ADJECTIVE = re.compile(r"(?:не|нє|ке|ле)$")
_TAIL = re.compile(r"(?:(?:[^\W\d]|['’-])++ ?){1,6}")
_MOST_LINES = 3


def caption_line(lines: list[str]) -> int | None:
    """The last line that begins with the name's caption, rather than with the same word in a sentence."""
    found = []
    for index, line in enumerate(lines):
        if caption := _CAPTION.match(words(line)):
            rest = _without_codes(line[caption.end() :])
            by_code = "дрпоу" in words(" ".join(lines[max(index - 1, 0) : index + 2]))
            is_wrapped_name = by_code and (_QUOTE.search(rest) or _is_tail(rest))
            if is_wrapped_name or not rest[:1].islower() or _LEGAL_FORM.match(words(rest)):
                # A wrapped name, or the legal form lower down, may begin a line with that word too.
                wraps = index > 0 and _ADJECTIVE.search(words(_without_codes(lines[index - 1])))
                found.append((by_code, "дрпоу" in words(line) or not wraps, line[0].isupper(), index))
    return max(found)[-1] if found else None


def captioned_name(lines: list[str], at: int) -> str | None:
    caption = _CAPTION.match(words(lines[at]))
    name = _without_codes(lines[at][caption.end() if caption else 0 :])
    above = _neighbours(lines[:at][::-1])
    starts = [index for index, line in enumerate(above) if _LEGAL_FORM.match(words(line))]
    if starts and not (_LEGAL_FORM.match(words(name)) and _QUOTE.search(above[0])):
        # A higher line with a name of its own is the page's header.
        first = max(start for start in starts if start == starts[0] or not _QUOTE.search(above[start]))
        name = " ".join([*above[first::-1], name])
    elif not name and above and _QUOTE.search(above[0]):
        name = above[0]
    below = _neighbours(lines[at + 1 :])
    quoted = [index for index, line in enumerate(below) if _QUOTE.search(line)]
    if quoted and (not _QUOTE.match(name[-1:]) or len(_QUOTE.findall(name)) % 2 or _QUOTE.match(below[0])):
        name = " ".join([name, *below[: quoted[-1] + 1]])
    elif below and not _QUOTE.search(name) and (name.isupper() and below[0].isupper()):
        name = f"{name} {below[0]}"
    elif below and not name and _LEGAL_FORM.match(words(below[0])):
        name = below[0]
    elif name and "дрпоу" in words(" ".join(lines[max(at - 1, 0) : at + 3])):
        tails = (" ".join(below[:end]) for end in range(len(below), 0, -1))
        name = f"{name} {next(filter(_is_tail, tails), '')}"
    return tidy_name(name)


def _is_tail(text: str) -> bool:
    """A few words that go on from the line above, such as the council that owns the company."""
    return bool(_TAIL.fullmatch(text)) and (text[0].islower() or words(text).endswith("ради"))


def uncaptioned_name(lines: list[str]) -> str | None:
    """A legal form and a name, as a typed report has in its title or at the top of each page."""
    for first, second in reversed(list(pairwise([*lines, ""]))):
        wraps = _LEGAL_FORM.match(words(first)) and not _QUOTE.match(first[-1]) and _QUOTE.match(second[-1:])
        line = f"{first} {second}" if wraps and not _LEGAL_FORM.match(words(second)) else first
        lowered = words(line)
        if (
            (plain := _UNQUOTED.fullmatch(lowered))
            and line[plain.start(1)].isupper()
            and "аудит" not in lowered
        ):
            return tidy_name(line)
        start, quotes = _LEGAL_FORM.search(lowered), list(_QUOTE.finditer(line))
        if start and len(quotes) > 1 and start.end() <= quotes[0].start() and "аудит" not in lowered:
            return tidy_name(line[start.start() : quotes[-1].end()])
    return None


def _without_codes(line: str) -> str:
    codes = _CODES.search(words(line))
    return line[: codes.start() if codes else None].strip(" _")


def _neighbours(lines: list[str]) -> list[str]:
    """The nearest lines, as far as they can be a part of the name."""
    found = []
    for line in lines[: 2 * _MOST_LINES]:
        text = _without_codes(line)
        if (
            line == PAGE_BREAK
            or _OTHER_CAPTION.match(words(text))
            or re.search("коатуу|катоттг|копфг", words(line))
        ):
            break
        if re.search(r"[^\W\d]", text):
            found.append(text)
        if _TOP_OF_CODES.search(words(line)):
            break
    return found[:_MOST_LINES]
