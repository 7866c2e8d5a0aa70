import tomllib
from collections import Counter
from pathlib import Path

import pytest

from tests.words.measure import judge


async def judged(world, name):
    phrases = tomllib.loads((Path(__file__).with_name("phrases") / f"{name}.toml").read_text("utf-8"))
    return [each async for each in judge(world, phrases)]


async def test_each_known_phrase_gets_its_reply(world):
    verdicts = await judged(world, "known")
    assert len(verdicts) > 150
    assert [each[:3] for each in verdicts if each[0] != "fitting"] == []


async def test_phrases_that_the_lists_were_not_tuned_on(world):
    counts = Counter(each[0] for each in await judged(world, "unseen"))
    assert counts["fitting"] >= 0.85 * counts.total()
    assert counts["wrong"] < 0.02 * counts.total()


@pytest.mark.parametrize(
    ("scene", "phrase", "reply", "verdict"),
    [
        ("size", "мале", "button:Мікро", "wrong"),
        ("idle", "що таке клас?", "subject:pd", "wrong"),
        ("idle", "хочу 500 тис", "start:takings=500000", "wrong"),
        ("idle", "хочу 500 тис", "start:loan=500000 months=12", "missed"),
        ("amount", "фівафіва", "amount:0", "missed"),
    ],
)
async def test_the_judge_can_fail_a_reply(world, scene, phrase, reply, verdict):
    assert [each[0] async for each in judge(world, {scene: {phrase: [reply]}})] == [verdict]
