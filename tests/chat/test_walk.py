"""A seeded walk over every topic. It judges by what is in the chat and what is stored, as an owner would."""

import json
import random
import re
from collections import Counter
from decimal import Decimal

import pytest

from scoring.statement import Form
from tests.chat.test_law import interim
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing

COMMANDS = [
    "/new",
    "/start",
    "/help",
    "/history",
    "/cancel",
    "/language",
    "/privacy",
    "/template",
    "/example",
]
TEXTS = ["47.11", "кав'ярня", "меблі", "1,250", "Крамниця", "я ФОП, пекарня, 90 тис на місяць", "500 тис"]
WORDS = ["так", "ні", "далі", "назад", "пропустити", "стоп", "не знаю", "мале", "за 2025 рік", "продовжити"]
QUESTIONS = ["що таке клас позичальника?", "де взяти звіт?", "а застава потрібна?", "who are you?", "що це?"]
FILES = [filing(Form.MICRO).encode(), filing(Form.FULL, "1").encode(), interim(), b"junk"]
SIDE_DOORS = [
    "advice_lines",
    "loan",
    "what_if",
    "opinions",
    "rename",
    "follow_ups",
    "share",
    "last_year",
    "new",
    "sole",
    "programmes",
    "wear",
]


def places(kept, amount, path=()):
    """Every path in the JSON at which the amount stands."""
    if isinstance(kept, dict | list):
        items = kept.items() if isinstance(kept, dict) else enumerate(kept)
        return [found for key, value in items for found in places(value, amount, (*path, key))]
    return [path] if str(kept).lstrip("-") == amount else []


def line_on_screen(screen):
    asked = re.search(r"(?:— рядок|, line) (\d{4})", screen.text)
    return asked and asked[1]


async def stored(owner):
    account = await owner.world.services.database.account(owner.user.id)
    return json.loads(json.dumps(await account.export(), default=str))


async def type_an_amount(owner, amount, seen):
    """The amount is unique, so wherever it turns up it was put by this message."""
    screen = owner.screen
    labels = [key.callback_data or "" for key in screen.buttons]
    line, text = line_on_screen(screen), screen.text
    reading = any("reading" in data for data in labels)
    # A sum of earlier answers may happen to equal it.
    before = places(await stored(owner), amount)
    await owner.send(amount)
    found = [path for path in places(await stored(owner), amount) if path not in before]
    if line:
        seen["line"] += 1
        assert "✅" in owner.text or "reading" in owner.screen.buttons[0].callback_data
        lines = {path[-1] for path in found if path[-2] in ("lines", "previous", "last_year")}
        assert lines <= {line}, (text, found)
    elif re.search("Напишіть нову назву|Type the new name", text):
        seen["name"] += 1
        assert [path[-1] for path in found] == ["title"], (text, owner.text)
    elif re.search(
        r"тис\. грн$|UAH thousand$|словами|Words work|іншу суму, строк|another sum, term|Клас: |Class: ", text
    ):
        seen["free amount"] += 1
        assert not [path for path in found if "draft" in path], (text, found)
    elif re.search("У гривнях|In hryvnias", text):
        seen["hryvnias"] += 1
        assert not found, (text, found)
    elif not reading:
        seen["no question"] += 1
        assert not found, (text, found)


def answers(kept):
    """All that the owner has given, in the open questions and the results."""
    questions = (kept["dialogue"] or {}).get("questions", ())
    held = [each for each in questions if each["kind"] in ("statement", "sole")]
    return [[each.get("draft"), each.get("answers"), each.get("step")] for each in held], kept["results"]


async def ask_a_question(owner, question, seen):
    before, line = answers(await stored(owner)), line_on_screen(owner.screen)
    await owner.send(question)
    assert answers(await stored(owner)) == before, (question, owner.text)
    assert line_on_screen(owner.screen) == line, (question, owner.text)
    seen["asked at a line"] += bool(line)


async def name_a_loan(owner, amount):
    """A sum that is wanted is never a line of the statement, nor a ФОП's answer."""
    await owner.send(f"хочу кредит {amount} тис на 2 роки")
    assert not places(answers(await stored(owner))[0], amount), owner.text


@pytest.mark.parametrize("seed", range(4))
async def test_an_answer_never_lands_in_a_question_that_is_not_on_screen(owner, seed):
    dice, old_buttons, seen = random.Random(seed), [], Counter()
    await owner.assess(SHOP, "Мікро", "47.11")
    await owner.assess_sole()
    for step in range(260):
        draw = dice.random()
        if draw < 0.08:
            await ask_a_question(owner, dice.choice(QUESTIONS), seen)
        elif draw < 0.11:
            await name_a_loan(owner, f"{5000 + step}.37")
        elif draw < 0.38:
            await type_an_amount(owner, str(Decimal(1000 + step) + Decimal("0.37")), seen)
        elif draw < 0.48:
            await owner.send(dice.choice(WORDS))
        elif draw < 0.7:
            keys = [key for key in owner.screen.buttons if key.callback_data]
            await owner.press_data(
                keys[0 if dice.random() < 0.5 else dice.randrange(len(keys))].callback_data, owner.screen
            )
        elif draw < 0.76:
            await owner.press_data(*dice.choice(old_buttons)) if old_buttons else await owner.send("/new")
        elif draw < 0.85:
            await owner.press_data(f"o:{dice.choice(SIDE_DOORS)}:{dice.choice((1, 1, 2))}")
        elif draw < 0.92:
            await owner.send(dice.choice(COMMANDS))
        elif draw < 0.96:
            await owner.send(dice.choice(TEXTS))
        else:
            await owner.send_file(dice.choice(FILES))
        assert owner.text or owner.files, "nothing goes unanswered"
        asking = [
            each
            for each in owner.chat.values()
            if any((key.callback_data or "").startswith("!r") for key in each.buttons)
        ]
        assert asking in ([], [owner.screen])
        if not owner.screen.buttons:
            await owner.send("/start")
        old_buttons += [
            (key.callback_data, owner.screen) for key in owner.screen.buttons if key.callback_data
        ]
        if step % 50 == 49:
            owner.world.restart()
    assert seen["line"] > 3
    assert seen["no question"] > 3
    assert seen["asked at a line"] > 0
