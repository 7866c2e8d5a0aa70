import json
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.storage import LimitReached
from bot.storage.inbox import Incoming
from bot.storage.limits import DRAFT_DAYS, MAX_LINKS, MAX_RESULTS
from bot.storage.records import now

OWNER, STRANGER = 2**52 - 1, 7


async def share(database, report, title="Оренда"):
    account = await database.account(OWNER)
    link = account.add_link(account.add_result(report, title), report, title)
    await database.commit(account)
    return link


async def test_writes_are_seen_by_their_account_and_by_others_only_after_the_commit(database, report):
    account = await database.account(OWNER)
    account.language = "en"
    number = account.add_result(report, "first")
    account.update_result(number, title="'; DROP TABLE results; --\0")
    link = account.add_link(number, report, "first")
    assert await (await database.account(OWNER)).results() == []
    await database.commit(account)
    for view in (account, await database.account(OWNER)):
        assert view.language == "en"
        assert (await view.result(number)).report == report
        [summary] = await view.results()
        assert (summary.title, summary.z) == ("'; DROP TABLE results; --", report.assessment.z)
        assert [each.token for each in await view.links(number)] == [link.token]


async def test_a_replay_draws_the_same_number_and_token_and_the_next_link_differs(database, report):
    first = await share(database, report)
    drawn = set()
    for _ in range(2):
        account = await database.account(OWNER)
        drawn.add((account.add_result(report, ""), account.add_link(1, report, "").token))
    [(number, token)] = drawn
    assert number == 2
    assert token != first.token


async def test_a_stranger_can_open_a_link_and_change_nothing(database, report):
    link = await share(database, report)
    stranger = await database.account(STRANGER)
    assert await stranger.result(1) is None
    assert await stranger.result(2**70) is None
    stranger.update_link(replace(link, with_amounts=True))
    stranger.revoke_link(link.token)
    stranger.delete_result(1)
    assert (await stranger.shared(link.token)).title == "Оренда"
    await database.commit(stranger)
    shared = await database.shared(link.token, count=False)
    assert (shared.link.with_amounts, shared.link.opens) == (False, 1)
    assert await database.shared("\0") is None


@pytest.mark.parametrize("end", ["expire", "revoke", "delete", "erase"])
async def test_a_link_ends(database, report, end):
    link = await share(database, report)
    account = await database.account(OWNER)
    {
        "expire": lambda: account.update_link(replace(link, expires_at=now())),
        "revoke": lambda: account.revoke_link(link.token),
        "delete": lambda: account.delete_result(1),
        "erase": account.erase,
    }[end]()
    assert await database.shared(link.token)
    await database.commit(account)
    assert await database.shared(link.token) is None


async def test_limits_hold_across_commits_and_deleting_makes_room(database, report):
    account = await database.account(OWNER)
    for _ in range(MAX_RESULTS):
        account.add_result(report, "")
    for _ in range(MAX_LINKS):
        account.add_link(1, report, "")
    await database.commit(account)
    account = await database.account(OWNER)
    with pytest.raises(LimitReached):
        account.add_result(report, "")
    with pytest.raises(LimitReached):
        account.add_link(2, report, "")
    account.delete_result(1)
    await database.commit(account)
    account = await database.account(OWNER)
    assert account.add_result(report, "") == MAX_RESULTS + 1
    assert account.add_link(2, report, "").number == 2


async def test_export_holds_everything_and_erasing_leaves_no_trace(database, report, tmp_path):
    await share(database, report, "Secret Bakery")
    await database.inbox.add([Incoming(1, OWNER, '{"text": "Secret figure"}')])
    await database.inbox.set_aside(1)
    account = await database.account(OWNER)
    assert json.dumps(await account.export()).count("Secret") == 3
    account.erase()
    await database.commit(account)
    exported = await (await database.account(OWNER)).export()
    assert not any(value for key, value in exported.items() if key != "user_id")
    assert not any(b"Secret" in file.read_bytes() for file in tmp_path.glob("*"))


async def test_an_abandoned_draft_is_counted_then_dropped_and_results_stay(database, report):
    await share(database, report)
    account = await database.account(OWNER)
    account.dialogue, account.step = "{}", "amount"
    await database.commit(account)
    assert await database.steps_left(now() - timedelta(hours=1)) == {}
    assert await database.steps_left(now()) == {"amount": 1}
    await database.purge(now() + timedelta(days=DRAFT_DAYS - 1))
    assert (await database.account(OWNER)).dialogue == "{}"
    await database.purge(now() + timedelta(days=DRAFT_DAYS + 1))
    account = await database.account(OWNER)
    assert account.dialogue is None
    assert len(await account.results()) == 1
