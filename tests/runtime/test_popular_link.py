"""What viewers of one link share, and that none of it outlives what it shows."""

import asyncio
import re
from types import SimpleNamespace

import pytest

from bot.app import build_dispatcher
from bot.brief_cache import BriefCache
from bot.documents import Disclosure, card_png, drawing
from bot.i18n import translator
from bot.runtime.health import Health
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from tests.documents.firms import FIRMS
from tests.runtime.rig import open_bot
from tests.support.telegram import Telegram


@pytest.fixture
def drawn(monkeypatch):
    calls, draw = [], drawing._set
    monkeypatch.setattr(drawing, "_set", lambda *arguments: calls.append(arguments) or draw(*arguments))
    return calls


@pytest.fixture
async def link(world, owner):
    """A shared result, behind the real worker."""
    await owner.assess()
    await owner.press("Поділитися")
    token = re.search(r"start=([\w-]+)", owner.text)[1]
    async with Telegram(rate_limits=False) as telegram, open_bot(telegram) as bot:
        worker = Worker(bot, build_dispatcher(world.services), world.services.database, Health())

        async def view(*user_ids):
            await worker.accept([incoming(telegram.user(each).send(f"/start {token}")) for each in user_ids])
            await worker.drain(30)
            return {(await telegram.user(each).reply()).file for each in user_ids}

        yield SimpleNamespace(telegram=telegram, view=view)


async def test_viewers_share_one_drawing_and_one_upload_until_the_link_changes(link, owner, drawn):
    [card] = await link.view(*range(1, 21))
    assert (len(drawn), link.telegram.counts["uploads"]) == (1, 1)
    await owner.press("назву")
    [named] = await link.view(1, 2)
    await owner.press("назву")
    assert await link.view(1, 2) == {card} != {named}
    await owner.press("Відкликати")
    assert await link.view(1, 2) == {None}


def card():
    return card_png(FIRMS["shop"], translator("uk"), "", Disclosure(amounts=True, name=True))


async def test_a_viewer_who_leaves_does_not_take_the_drawing_along(drawn):
    leaving, staying = asyncio.create_task(card()), asyncio.create_task(card())
    await asyncio.sleep(0)
    leaving.cancel()
    assert (await staying).startswith(b"\x89PNG")
    assert len(drawn) == 1


async def test_a_drawing_that_failed_is_tried_again(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "_set", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            await card()
    assert (await card()).startswith(b"\x89PNG")


async def test_a_cache_holds_few_values_and_not_for_long():
    cache = BriefCache(size=2, seconds=0.01)
    for key in "abc":
        cache.put(key, key)
    assert list(map(cache.get, "abc")) == [None, "b", "c"]
    await asyncio.sleep(0.02)
    assert list(map(cache.get, "abc")) == [None] * 3
