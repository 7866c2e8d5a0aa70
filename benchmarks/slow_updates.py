"""Updates of Telegram's largest size that are made to be slow: long runs of a token, and deep nesting."""

import json
from itertools import cycle, product

from tests.support.incoming import LONGEST_CAPTION, LONGEST_TEXT, cleaned
from tests.support.rich import paragraph, rich, styled, table

# A rich message's limits.
_LONGEST_RICH, _DEEPEST, _MOST_ROWS, _MOST_COLUMNS = 32_768, 16, 499, 20
# The sizes at which some parser stops reading, and so does its most work.
_LENGTHS = (118, 199, 499, LONGEST_TEXT, _LONGEST_RICH)
SENTENCES = (
    "я ФОП, кав'ярня, десь 200 тис на місяць, хочу 300 тис на 2 роки",
    "а застава потрібна?",
    "виходить приблизно 550 тисяч",
    "Добрий день, хочу перевірити свій бізнес",
)
_TOKENS = (
    *" \n\xa0.,:;=-−+()|/%?!'\"<&`*#@$₴10аaxї😀\u0301",
    *("1 ", "111 ", "1,", "1.", "1-", "1+", "1\n", ":\n", " \n", "( ", "(1", "1) ", "- ", "1;"),
    *("1300", "1300 ", "1300\n", "1300: ", "1300=1 ", "(2000+", "Гроші ", "Гроші:\n"),
    *("Гроші: 1\n", "рядок ", "1; ", "1 = ", "код ", "2025 "),
    *("1165 111 111 111\n", "Гроші 1165 1 111\n", "1300 1\nБаланс\n", "Код рядка\n1165 1 2\n"),
    *("на початок ", "за звітний ", "року ", "31.12.2025 ", "Підприємство ", "звіт "),
    *("форма ", "за ", "в "),
    *("два ", "сто ", "двісті п'ять ", "тис ", "1 тис ", "млн ", "грн ", "пів "),
    *("1 рік ", "на ", "під ", "1% "),
    *("не ", "так ", "хочу ", "кредит ", "збиток ", "ФОП ", "кава ", "продаж і ", "47.11 ", "щомісяця "),
    *("фівапр ", "ghbdsn ", "zxqwvbnmlk ", "пролджєнгшщзхячсмить ", "5-7-", "one ", "a ", "ЄДРПОУ "),
)  # fmt: skip
# What leads a run into one parser or another, and what then makes its match fail.
_FRAMES = (
    ("", ""),
    ("", "я"),
    ("1", " я"),
    ("Підпис:\n", "Директор"),
    ("хочу 500 тис на", "під я"),
    ("1165 Гроші: 1\n1300 Усього активів: ", "я"),
    ("1300 5\n2000 7\n1165 ", "я"),
    ("1300 5\n2000 7\n", "я\n1165 1"),
    ("Код рядка На початок року На кінець року\nГроші 1165 1 2\nБаланс 1300 ", "1"),
    ("Підприємство ", "\nКод рядка За звітний період\nДохід 2000 1"),
    ("/start ", "я"),
    ("ЄДРПОУ", "я"),
)
_PRIVATE = {"id": "USER", "type": "private"}


def _message(**content):
    sender = {"id": "USER", "is_bot": False, "first_name": "Owner", "language_code": "uk"}
    return {"message_id": 10**6, "date": 1, "chat": _PRIVATE, "from": sender} | content


def _update(kind="message", **content):
    return json.dumps({"update_id": 1, kind: _message(**content)})


def as_text(text):
    text = cleaned(text) or "."
    return _update(text=text) if len(text) <= LONGEST_TEXT else _update(rich_message=rich(paragraph(text)))


def _run(start, token, end, length):
    return start + token * ((length - len(start) - len(end)) // len(token)) + end


def slow_updates():
    """(name, JSON) pairs."""
    for (token, (start, end)), length in zip(product(_TOKENS, _FRAMES), cycle((*_LENGTHS, *_LENGTHS[3:]))):
        yield f"{start!r} + {token!r} to {length} + {end!r}", as_text(_run(start, token, end, length))
    for spaces in (1000, 4000):
        yield f"{spaces} spaces under a colon", as_text(f"Підпис:\n{' ' * spaces}Директор")
    for depth in (5, _DEEPEST):
        word, group = rich(paragraph(styled("слово", depth))), {"id": -1, "type": "supergroup"}
        yield f"a word in {depth} styles", _update(rich_message=word)
        yield f"a word in {depth} styles, in a group", _update(rich_message=word, chat=group)
        yield f"a reply to {depth} styles", _update(text="550", reply_to_message=_message(rich_message=word))
        yield f"an edit to {depth} styles", _update("edited_message", rich_message=word)
    quoted = paragraph("слово")
    for _ in range(_DEEPEST):
        quoted = {"type": "blockquote", "blocks": [quoted]}
    yield "quotations in quotations", _update(rich_message=rich(*[quoted] * 29))
    for depth in (1, _DEEPEST - 1):
        letters = rich(paragraph([styled("я", depth)] * _LONGEST_RICH))
        yield f"{depth} styles on each letter", _update(rich_message=letters)
    cells = [["Код", *map(str, range(_MOST_COLUMNS - 1))]]
    cells += [[str(1000 + row), *["111"] * (_MOST_COLUMNS - 1)] for row in range(_MOST_ROWS - 100)]
    yield "the largest table", _update(rich_message=rich(table(cells)))
    doubtful = "".join(f"Стаття {line} 111 111 111 111\n" for line in range(1000, 2000, 5))
    yield "a doubt in every row", as_text(f"Код рядка На початок року На кінець року\n{doubtful}")
    entities = [{"type": "bold", "offset": at, "length": 1} for at in range(LONGEST_TEXT)]
    yield "an entity on each letter", _update(text="я" * LONGEST_TEXT, entities=entities)


def fuzzed(dice):
    """A few runs in a row, as a text, an edit or a caption."""
    length = dice.choice(_LENGTHS)
    start, end = dice.choice(_FRAMES)
    tokens = ["".join(dice.choices(_TOKENS, k=dice.randint(1, 3))) for _ in range(dice.randint(1, 3))]
    room = (length - len(start) - len(end)) // len(tokens)
    text = start + "".join(_run("", token, "", room) for token in tokens) + end
    name, way = f"{start!r} + {tokens} to {length} + {end!r}", dice.randrange(10)
    if way == 0:
        return f"a caption: {name}", _update(video={"file_id": "1"}, caption=cleaned(text[:LONGEST_CAPTION]))
    if way == 1:
        return f"an edit: {name}", _update("edited_message", text=cleaned(text[:LONGEST_TEXT]) or ".")
    return name, as_text(text)
