"""How many phrases get a fitting reply: `python -m tests.words.measure FILE.toml...`.

A file has a table for each scene of scenes.py. A key is a phrase, and its value lists the replies that fit:

  button:TEXT  as the button with that text   amount:N    takes N hryvnias       activity:X  takes section X
  start:FACTS  begins with just those facts   loan:FACTS  goes to that check     do:WHAT     as that command
  subject:ID   answers that subject           stop        leaves the question
  ask          takes nothing, and asks back   none        is not understood

A reply that does not fit is wrong if it was given with confidence, and else a miss.
"""

import asyncio
import json
import sys
import tomllib
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from prometheus_client import REGISTRY

from bot.dialogue.hearing import Understood
from bot.i18n import translator
from bot.words.subjects import subjects
from scoring.reg351 import load_editions
from scoring.statement import section_of
from tests.support.owner import open_world
from tests.words.scenes import SCENES, reach

UK = translator("uk")
TERMS = [name for name, each in subjects().items() if not (each.listed or each.command or each.view)]
TERMS = [name for name in TERMS if name not in ("hello", "thanks")]


class Outcome(NamedTuple):
    text: str
    state: dict
    # What the chat and the state came to, apart from echoes and message ids.
    effect: tuple
    understood: str | None


def understood_so_far():
    samples = (
        REGISTRY.get_sample_value("kredytomir_texts_total", {"understood_as": each}) for each in Understood
    )
    return Counter({each: count or 0 for each, count in zip(Understood, samples, strict=True)})


async def outcome_of(owner, action):
    screen, buttons, before = owner.screen, owner.buttons, understood_so_far()
    owner.chat = {screen.id: replace(screen)}
    await action
    state = json.loads(owner.account.dialogue or "{}")
    questions = [
        {name: value for name, value in each.items() if name not in ("checksums", "answered_by")}
        for each in state.get("questions", [])[-1:]
    ]
    plain = json.loads(json.dumps(questions), object_hook=_levelled)
    effect = (plain, list(owner.buttons) if owner.screen is not screen else None, len(owner.files))
    owner.screen, owner.buttons = screen, buttons
    return Outcome(owner.text, state, effect, next(iter(understood_so_far() - before), None))


def _levelled(fields):
    """One amount may be stored as "80" and as "80.000", typed or picked."""
    return {
        name: round(Decimal(value), 3)
        if isinstance(value, str) and value.lstrip("-").replace(".", "", 1).isdecimal()
        else value
        for name, value in fields.items()
        if name not in ("unit_assumed", "monthly", "purpose_waived")
    }


def facts_taken(got):
    top = (got.state.get("questions") or [{}])[-1]
    loan = top.get("waiting") or (
        top if top.get("kind") == "loan" else got.state.get("memory", {}).get("WantedLoan", {})
    )
    answers = top.get("answers" if top.get("kind") == "sole" else "draft", {})
    monthly = answers.get("amounts") or answers.get("monthly") or {}
    who = "sole" if top.get("kind") == "sole" else answers.get("form")
    facts = {
        "who": who or ("company" if f"• {UK('opening.who.company')}" in got.text else None),
        "section": answers.get("kved") and section_of(answers["kved"]),
        **{name: monthly.get(name) and round(1000 * Decimal(monthly[name])) for name in ("takings", "costs")},
        "loan": loan.get("amount") and round(1000 * Decimal(loan["amount"])),
        "months": loan.get("terms", {}).get("months"),
        "rate": loan.get("terms", {}).get("rate"),
    }
    return top.get("kind"), {name: str(value) for name, value in facts.items() if value}


def _same_fact(one, other):
    return one == other or (
        one.isdecimal() and other.isdecimal() and int(one) > 1000 and abs(int(one) - int(other)) < 2
    )


def _opening(template):
    return template.split("{")[0].replace("<b>", "").replace("</b>", "")[:40]


async def fits(owner, got, reply, at_first):
    """True, False, or None for a start that took only some of the facts, and nothing false."""
    kind, _, detail = reply.partition(":")
    is_sure = got.understood not in (Understood.IN_PART, Understood.NOTHING)
    match kind:
        case "button" | "amount" | "do" if not is_sure:
            return False
        case "button" | "amount" | "do":
            command = f"/{detail.replace('erase', 'delete')}"
            action = (
                owner.press(detail)
                if kind == "button"
                else owner.send(command if kind == "do" else f"{detail} грн")
            )
            return (await outcome_of(owner, action)).effect == got.effect
        case "activity":
            return facts_taken(got)[1].get("section") == detail
        case "stop":
            return any(
                UK(key) in got.text for key in ("chat.words.paused", "chat.cancelled", "chat.cancelled.side")
            )
        case "ask":
            asks_back = (
                _opening(UK.templates[key])
                for key in ("chat.words.needs_tap", "chat.amount.ambiguous", "chat.activity.which")
            )
            return not is_sure or any(each in got.text for each in asks_back)
        case "none":
            return got.understood == Understood.NOTHING
        case "subject":
            keys = [f"faq.{name}" for name in (detail, *(TERMS if detail == "term" else ()))]
            keys += [
                key
                for key in UK.templates
                if detail == "term" and key.startswith(("faq.screen.", "faq.line."))
            ]
            keys += ["accountant.letter"] if detail == "accountant" else []
            return is_sure and any(_opening(UK.templates[key]) in got.text for key in keys)
    where, taken = facts_taken(got)
    if not is_sure or where not in (("statement", "sole") if kind == "start" else ("loan", "loan.lines")):
        return False
    wanted = at_first | dict(each.split("=") for each in detail.split())
    if not all(_same_fact(value, wanted.get(name, "")) for name, value in taken.items()):
        return False
    is_answer = (
        got.understood == Understood.SUBJECT and _opening(UK.templates["chat.step.size"]) not in got.text
    )
    return False if is_answer else taken.keys() == wanted.keys() or None


async def judge(world, phrases):
    """Yields (verdict, scene, phrase, the replies that fit, what came)."""
    for number, scene in enumerate(SCENES, start=1):
        if scene not in phrases:
            continue
        owner = world.owner(number)
        await reach(owner, scene)
        at_first = facts_taken(Outcome("", json.loads(owner.account.dialogue), (), None))[1]
        owner.commits = False
        for phrase, replies in phrases[scene].items():
            got = await outcome_of(owner, owner.send(phrase))
            found = [await fits(owner, got, reply, at_first) for reply in replies]
            is_harmless = None in found or await fits(owner, got, "ask", at_first)
            yield (
                "fitting" if any(found) else "missed" if is_harmless else "wrong",
                scene,
                phrase,
                replies,
                got,
            )


async def main(paths):
    for path in paths:
        with TemporaryDirectory() as folder:
            async with open_world(Path(folder), load_editions()) as world:
                judged = [each async for each in judge(world, tomllib.loads(path.read_text("utf-8")))]
        for verdict, scene, phrase, replies, got in judged:
            if verdict != "fitting":
                print(f"{verdict} at {scene}: {phrase}\n    fits: {replies}")
                print(f"    came: {got.understood} {got.text[:150]!r}")
        counts = Counter(each[0] for each in judged)
        shares = (
            f"{counts[each]} {each} ({counts[each] / len(judged):.1%})"
            for each in ("fitting", "missed", "wrong")
        )
        print(f"{path.name}: {len(judged)} phrases, {', '.join(shares)}")


if __name__ == "__main__":
    asyncio.run(main([Path(each) for each in sys.argv[1:]]))
