"""A download that fails is tried again, and its failure never shows the token."""

import time

from bot.topics.upload import download
from tests.support.telegram import Refused
from tests.uploads.conftest import FILING, answer


async def test_a_file_sent_once_is_read_through_every_passing_fault(serve, logged):
    rig = await serve()
    rig.telegram.mishaps += ["unavailable", "502", "429", "cut", "short", "404"]
    rig.telegram.send_file(rig.user, FILING)
    assert "Прочитав" in await answer(rig.user)
    causes = "temporarily_unavailable http_502 http_429 ClientPayloadError short_body not_found"
    assert [entry["cause"] for entry in logged("download_retry")] == causes.split()


async def test_a_stalled_download_starts_again(serve, logged, monkeypatch):
    monkeypatch.setattr(download, "STALL_SECONDS", 0.3)
    rig = await serve()
    rig.telegram.mishaps.append("stall")
    rig.telegram.send_file(rig.user, FILING)
    assert "Прочитав" in await answer(rig.user)
    assert logged("download_retry")[0]["cause"] == "TimeoutError"


async def test_retry_after_is_obeyed(serve):
    rig, began = await serve(), time.monotonic()
    rig.telegram.mishaps.append("429 with Retry-After")
    rig.telegram.send_file(rig.user, FILING)
    assert "Прочитав" in await answer(rig.user)
    assert time.monotonic() - began >= 1


async def test_get_file_outlasting_its_own_retries_does_not_fail_the_handler(serve, logged):
    rig = await serve()
    rig.telegram.scripted["getFile"] += [Refused(502, "Bad Gateway")] * 10
    rig.telegram.send_file(rig.user, FILING)
    assert "Прочитав" in await answer(rig.user)
    assert not logged("handler_failed")


async def test_a_download_that_never_works_is_explained_and_the_question_stays(serve, logged):
    rig = await serve()
    rig.user.send("/new")
    question = await answer(rig.user)
    rig.telegram.mishaps += ["502"] * 20
    rig.telegram.send_file(rig.user, FILING)
    text = await answer(rig.user)
    assert text.startswith("Telegram так і не передав")
    assert question in text
    assert rig.telegram.counts["downloads"] == len(download.PAUSES) + 1
    assert [entry["cause"] for entry in logged("download_failed")] == ["http_502"]


async def test_a_final_refusal_is_not_tried_again(serve):
    rig = await serve()
    rig.telegram.send_file(rig.user, FILING, file_id="unknown")
    assert "не передав" in await answer(rig.user)
    rig.telegram.send_file(rig.user, bytes(21 * 2**20), file_size=None)
    assert "більший за 20 МБ" in await answer(rig.user)
    assert rig.telegram.counts["getFile"] == 2


async def test_a_path_with_signs_of_an_address_in_it(serve):
    rig = await serve()
    rig.telegram.files["file_7.xml#2%41"] = FILING
    rig.telegram.send_file(rig.user, FILING, file_id="file_7.xml#2%41")
    assert "Прочитав" in await answer(rig.user)


async def test_a_page_that_came_as_a_sticker_is_fetched_and_a_true_sticker_is_not(serve):
    rig, kind = await serve(), {"type": "regular", "is_animated": False, "is_video": False}
    for height, fetched in ((512, 0), (1754, 1)):
        sticker = rig.telegram.add_file(FILING, width=512, height=height, **kind)
        rig.telegram.push(rig.user.id, message=rig.user.message(sticker=sticker))
        assert ("Прочитав" in await answer(rig.user), rig.telegram.counts["downloads"]) == (fetched, fetched)
