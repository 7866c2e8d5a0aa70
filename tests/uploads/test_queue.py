"""Many files at once: few are held, small ones pass, and whoever waits is told and answered."""

import asyncio
import gc
import tracemalloc
from datetime import UTC, datetime

import pytest

from bot.runtime import worker
from bot.runtime.updates import incoming
from bot.storage.inbox import Incoming
from bot.topics.upload import cancelling, intake, progress
from bot.topics.upload.queue import Queue
from scoring.readers import Sandbox, Unreadable, sandbox
from scoring.readers.formats.detect import read_file
from scoring.readers.limits import MEGABYTE
from scoring.readers.sandbox import Lane
from tests.runtime.rig import until
from tests.uploads.conftest import FILING, answer

PADDING = bytes(3 * MEGABYTE)
TEXT, SLOW, SCAN, JUNK = b"text", b"slow", b"scan", b"junk"
PARTS = read_file(FILING)


class Children:
    """In place of the child processes. A file's first word says what it needs; TEXT alone is never held."""

    def __init__(self):
        self.gate, self.running, self.started = asyncio.Event(), [], []

    async def read(self, content, bounds):
        kind, is_quick = content[:4], bounds.memory == sandbox._QUICK_MEMORY
        if kind == SCAN and not bounds.reads_pictures:
            raise Unreadable("scan")
        if kind == SLOW and is_quick:
            raise Unreadable("too_slow")
        self.started.append(content[:5])
        self.running.append(kind)
        try:
            if content != TEXT:
                await self.gate.wait()
        finally:
            self.running.remove(kind)
        if kind == JUNK:
            raise Unreadable("unknown_format")
        return PARTS


@pytest.fixture
def children(monkeypatch):
    monkeypatch.setattr(sandbox, "_read_in_child", (children := Children()).read)
    monkeypatch.setitem(progress.PATIENCE, progress.Stage.QUEUED, 0.01)
    monkeypatch.setitem(progress.PATIENCE, progress.Stage.UNDER_WAY, 60)
    return children


def crowd(rig, content, count, first_id=100, **fields):
    users = [rig.telegram.user(first_id + number) for number in range(count)]
    for user in users:
        rig.telegram.send_file(user, content, **fields)
    return users


async def told(users, count):
    async def enough():
        return sum(not user.replies.empty() for user in users) >= count

    await until(enough)


async def fill_pictures(rig):
    """Every place for small pictures."""
    await told(crowd(rig, SCAN, 2), 2)


@pytest.mark.parametrize(
    ("kind", "fields"), [(TEXT, {}), (SCAN, {"file_size": None}), (JUNK, {"file_size": 10})]
)
async def test_a_crowds_files_are_not_all_held_whatever_size_they_claim(serve, children, kind, fields):
    rig, content = await serve(), kind + PADDING
    # What only a collection would free counts as held.
    gc.disable()
    tracemalloc.start()
    try:
        users = crowd(rig, content, 12, **fields)
        await told(users, 10)
        children.gate.set()
        answers = [await answer(user) for user in users]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        gc.enable()
    assert all(("Не впізнаю" if kind == JUNK else "Прочитав") in text for text in answers)
    assert peak < 7 * len(content)


async def test_a_small_file_passes_large_files_and_scans_of_any_size(serve, children):
    rig = await serve()
    await told(crowd(rig, TEXT + PADDING, 4, 100), 2)
    await told(crowd(rig, SCAN, 10, 200), 10)
    await told(crowd(rig, SLOW, 10, 300), 9)
    rig.telegram.send_file(rig.user, TEXT)
    assert "Прочитав" in await answer(rig.user)


async def test_a_photo_does_not_wait_for_the_queue_of_large_scans(serve, children):
    rig = await serve()
    await told(users := crowd(rig, SCAN + PADDING, 5), 5)
    rig.telegram.send_photo(rig.user, SCAN + b"!")
    assert "Читаю зображення" in (await rig.user.reply()).text
    children.gate.set()
    for user in (rig.user, *users):
        await answer(user)
    assert children.started.index(SCAN + b"!") == 1


@pytest.mark.parametrize(("looks_away", "is_edit"), [(60, True), (0, False)])
async def test_one_who_waits_is_told_and_after_a_long_wait_gets_a_new_message(
    serve, children, monkeypatch, looks_away, is_edit
):
    monkeypatch.setattr(progress, "LOOKS_AWAY_SECONDS", looks_away)
    await fill_pictures(rig := await serve())
    rig.telegram.send_photo(rig.user, SCAN)
    assert "Ваш файл у черзі" in (notice := await rig.user.reply()).text
    assert rig.telegram.counts["downloads"] == 2
    # The bot has had the notice's receipt by the time that it has answered someone else.
    (other := rig.telegram.user(2)).send("/start")
    await other.reply()
    children.gate.set()
    while (reply := await rig.user.reply()).text.startswith("⏳"):
        pass
    assert ("Прочитав" in reply.text, reply.message_id == notice.message_id) == (True, is_edit)


async def test_a_slow_download_is_mentioned(serve, monkeypatch):
    monkeypatch.setitem(progress.PATIENCE, progress.Stage.UNDER_WAY, 0)
    rig = await serve()
    rig.telegram.held["file_0"] = asyncio.Event()
    rig.telegram.send_file(rig.user, FILING)
    assert "довше, ніж зазвичай" in (await rig.user.reply()).text
    rig.telegram.held["file_0"].set()
    assert "Прочитав" in await answer(rig.user)


@pytest.mark.parametrize("limit", ["LONGEST_WAIT_SECONDS", "ANSWER_WITHIN_SECONDS"])
async def test_a_wait_that_runs_out_is_answered_and_frees_its_place(serve, children, monkeypatch, limit):
    assert intake.LONGEST_WAIT_SECONDS < intake.ANSWER_WITHIN_SECONDS < worker._HANDLER_SECONDS
    await fill_pictures(rig := await serve())
    with monkeypatch.context() as patch:
        patch.setattr(intake, limit, 0.3)
        rig.telegram.send_photo(rig.user, SCAN)
        assert "черга так і не дійшла" in await answer(rig.user)
    children.gate.set()
    rig.telegram.send_photo(rig.user, SCAN)
    assert "Прочитав" in await answer(rig.user)


async def test_restarts_count_against_the_files_being_read_and_not_those_that_wait(serve, children):
    await fill_pictures(rig := await serve())
    rig.telegram.send_photo(rig.user, SCAN)

    async def starts(user_id):
        return (await rig.database.inbox.next_turn(user_id)).starts

    async def is_waiting():
        return not await starts(rig.user.id)

    assert "у черзі" in (await rig.user.reply()).text
    await until(is_waiting)
    await rig.worker.drain(0)
    assert (await starts(rig.user.id), await starts(100)) == (0, 1)
    children.gate.set()
    await rig.worker.sweep()
    assert "Прочитав" in await answer(rig.user)


@pytest.fixture
async def waiting(serve, children, monkeypatch):
    """An owner who is asked for a firm's size, with an album of two in the queue."""
    monkeypatch.setattr(cancelling, "LOOK_SECONDS", 0.02)
    await fill_pictures(rig := await serve())
    rig.user.send("/new")
    await rig.user.reply()
    for _ in range(2):
        rig.telegram.send_photo(rig.user, SCAN + b"!", album="1")
    assert "/cancel" in (await rig.user.reply()).text
    return rig


async def settled_step(rig):
    async def is_settled():
        return not await rig.database.inbox.pending(rig.user.id)

    await until(is_settled)
    return (await rig.database.account(rig.user.id)).step


@pytest.mark.parametrize("command", ["/cancel", "/cancel@loopback_bot"])
async def test_cancel_drops_the_queued_files_and_nothing_else(waiting, children, command):
    rig, user = waiting, waiting.user
    step = (await rig.database.account(user.id)).step
    for text in ("/privacy", command):
        user.send(text)
    assert "не читатиму" in await answer(user)
    assert "Що я зберігаю" in await answer(user)
    assert await settled_step(rig) == step is not None
    children.gate.set()
    rig.telegram.send_photo(user, SCAN)
    while "Прочитав" not in (text := await answer(user)):
        assert "Скасовано" not in text
    assert SCAN + b"!" not in children.started


async def test_cancel_spares_a_later_file_and_the_files_of_others(waiting, children):
    rig, user = waiting, waiting.user
    user.send("/cancel")
    rig.telegram.send_photo(user, SCAN + b"?")
    assert "не читатиму" in await answer(user)
    children.gate.set()
    for owner in (user, rig.telegram.user(100), rig.telegram.user(101)):
        assert "Прочитав" in await answer(owner)
    assert sorted(children.started) == [SCAN, SCAN, SCAN + b"?"]


async def test_cancel_stops_a_file_that_is_being_read_and_frees_its_place(waiting, children):
    (reader := waiting.telegram.user(100)).send("/cancel")
    assert "не читатиму" in await answer(reader)
    assert "Читаю зображення" in (await waiting.user.reply()).text


async def test_a_cancel_cut_short_by_a_crash_takes_effect_once(waiting, monkeypatch):
    rig, user = waiting, waiting.user
    step, reached = (await rig.database.account(user.id)).step, asyncio.Event()

    async def never(*_):
        reached.set()
        await asyncio.Event().wait()

    with monkeypatch.context() as patch:
        patch.setattr(rig.database, "commit", never)
        user.send("/cancel")
        await asyncio.wait_for(reached.wait(), 30)
        await rig.worker.drain(0)
    assert len(await rig.database.inbox.pending(user.id)) == 3
    await rig.worker.sweep()
    assert await settled_step(rig) == step
    assert all(["не читатиму" in await answer(user) for _ in range(2)])
    assert user.replies.empty()


async def test_a_cancel_that_another_replica_stored_is_found(waiting):
    cancel = {"update_id": 10**6, "message": waiting.user.message(text="/cancel")}
    await waiting.database.inbox.add([Incoming(10**6 - 1, waiting.user.id, "{}"), incoming(cancel)])
    assert "не читатиму" in await answer(waiting.user)


def test_notices_leave_most_of_the_rate_to_others():
    trickle = progress.Trickle()
    assert 30 < [trickle.book(30) for _ in range(400)][-1] < 40
    assert [progress.Trickle().book(0) for _ in range(2)] == [0, 0]


async def test_the_earliest_message_goes_first_and_no_place_is_lost_to_one_who_leaves():
    queue, entered = Queue(1), []

    async def wait(day):
        await queue.enter(datetime(2026, 1, day, tzinfo=UTC))
        entered.append(day)
        queue.leave()

    assert queue.enter_if_free()
    tasks = {day: asyncio.create_task(wait(day)) for day in (4, 1, 3, 2)}
    await asyncio.sleep(0)
    tasks[1].cancel()
    queue.leave()
    # Called, and gone before it could enter.
    tasks[2].cancel()
    await asyncio.wait(tasks.values(), timeout=5)
    assert (entered, queue.enter_if_free(), queue.enter_if_free()) == ([3, 4], True, False)


async def test_the_two_hungry_lanes_take_turns(children):
    box = Sandbox()
    lanes = [(SCAN, Lane.PICTURES)] * 3 + [(SLOW, Lane.SLOW)]
    reading = asyncio.gather(*(box.read(content, lane=lane) for content, lane in lanes))
    await asyncio.sleep(0)
    assert children.running == [SCAN]
    children.gate.set()
    await reading
    assert children.started == [SCAN, SLOW, SCAN, SCAN]
