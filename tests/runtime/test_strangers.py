"""Groups, inline mode and reactions, with the real conversation behind the real inbox."""

import asyncio

import pytest
from aiogram import Dispatcher
from sqlalchemy import select

from bot.runtime.worker import MAX_BACKLOG
from bot.storage.tables import inbox, users
from tests.runtime.rig import open_rig

GROUP, FORUM = -1001, -1002


@pytest.fixture
def rig(rig):
    rig.telegram.forums.add(FORUM)
    return rig


async def quiet(rig):
    await rig.settled(0)
    await rig.worker.drain(30)


async def test_nothing_is_stored_of_someone_who_never_wrote_to_the_bot(rig):
    telegram, stranger = rig.telegram, rig.telegram.user(7)
    for number in range(3 * MAX_BACKLOG):
        stranger.say_in(GROUP, f"chatter {number} @loopback_bot_2")
    command = stranger.say_in(GROUP, "/new")
    stranger.react(command)
    stranger.pin(command)
    stranger.type_inline()
    press = {"id": "1", "from": stranger.profile, "chat_instance": "1", "data": "o:new:0"}
    telegram.push(7, callback_query=press | {"message": command["message"]})
    telegram.push(7, message=command["message"] | {"date": "unparsable"})
    await quiet(rig)
    telegram.push(7, callback_query=press | {"inline_message_id": "1"})
    await quiet(rig)

    answers = [telegram.answers.get_nowait() for _ in range(telegram.answers.qsize())]
    assert [each["results"] for each in answers if "inline_query_id" in each] == ["[]"]
    assert sum("наодинці" in each.get("text", "") for each in answers) == 2
    assert "t.me/loopback_bot" in telegram.replies[GROUP].get_nowait().text
    assert telegram.counts["sendMessage"] == 1, "no apology and no «slow down»"
    assert [await rig.database.engine.rows(select(table)) for table in (users, inbox)] == [[], []]


async def test_the_pointer_goes_to_the_topic_that_it_answers(rig):
    user = rig.telegram.user(7)
    for chat, thread, topic in ((FORUM, 55, 55), (FORUM, None, None), (GROUP, 55, None)):
        user.say_in(chat, "/start@loopback_bot", thread=thread)
        assert (await asyncio.wait_for(rig.telegram.replies[chat].get(), 30)).topic == topic
    assert rig.telegram.violations == []


async def test_reactions_and_talk_elsewhere_neither_prolong_a_draft_nor_undo_an_erasure(rig):
    user = rig.telegram.user(7)
    sent = user.send("/new")
    await quiet(rig)
    [before] = await rig.database.engine.rows(select(users))
    user.react(sent)
    user.pin(sent)
    user.say_in(GROUP, "/new")
    user.type_inline()
    await quiet(rig)
    assert await rig.database.engine.rows(select(users)) == [before]

    await user.reply()
    user.send("/delete")
    question = await user.reply()
    user.press(question, question.buttons[1]["text"])
    await user.reply()
    user.react(sent)
    await quiet(rig)
    assert user.replies.empty()
    assert await rig.database.engine.rows(select(users)) == []


async def test_inline_mode_is_answered_while_the_owners_message_is_being_handled(database):
    answered = asyncio.Event()
    dispatcher = Dispatcher(disable_fsm=True)

    @dispatcher.message()
    async def slow(message):
        await answered.wait()
        await message.answer("done")

    @dispatcher.inline_query()
    async def quick(_):
        answered.set()

    async with open_rig(database, dispatcher) as rig:
        user = rig.telegram.user(7)
        user.send("a long file")
        for number in range(2 * MAX_BACKLOG):
            user.type_inline(str(number))
        user.send("an answer")
        assert [(await user.reply()).text for _ in range(2)] == ["done", "done"]
