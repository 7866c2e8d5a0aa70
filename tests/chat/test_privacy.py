"""Every sentence of /privacy, in both languages, held against the code. A changed one needs a check."""

import ast
import json
import re
from datetime import timedelta
from pathlib import Path

import pytest
from sqlalchemy import insert, select

from bot.app import build_dispatcher
from bot.runtime.health import Health
from bot.runtime.updates import incoming
from bot.runtime.worker import Worker
from bot.storage import LimitReached
from bot.storage.backup import back_up
from bot.storage.filings import filings
from bot.storage.inbox import Incoming
from bot.storage.records import now
from bot.storage.tables import inbox, links, metadata, results, users
from scoring.statement import Form
from tests.chat.test_sharing import share
from tests.readers.samples import CODE, filing
from tests.runtime.rig import open_bot
from tests.support import declarations
from tests.support.telegram import Telegram

CHECKS = {}
FIRM, FIGURE, DIRECTOR = "Їжак", "15120.7", "КЕРІВНИК"


def promise(ukrainian, english):
    def register(check):
        CHECKS[ukrainian, english] = check
        return check

    return register


def sentences(text):
    return [part.removeprefix("• ") for part in re.split(r"(?<=\.) |\n+", text)]


async def test_every_sentence_has_a_check(world):
    said = [sentences(await world.owner(1, language).send("/privacy")) for language in ("uk", "en")]
    assert list(zip(*said, strict=True)) == list(CHECKS)


@pytest.fixture
def database(world):
    return world.services.database


@pytest.fixture
def rows(database):
    return lambda table: database.engine.rows(select(table))


@pytest.fixture
def on_disk(tmp_path):
    return lambda text: any(text.encode() in file.read_bytes() for file in tmp_path.glob("bot.sqlite3*"))


async def assess_from_a_file(owner):
    await owner.send_file(filing(Form.SMALL).encode(), "statement.xml")
    await owner.finish()


async def erase(owner):
    await owner.send("/delete")
    await owner.press("Так")


def days(number):
    return now() + timedelta(days=number)


@promise("Що я зберігаю", "What I keep")
def test_no_column_is_kept_that_the_list_does_not_account_for():
    assert {name: " ".join(table.c.keys()) for name, table in metadata.tables.items()} == {
        "users": "id language dialogue step last_number link_seed result_count link_count seen_at",
        "results": "user_id number title created_at company_code year months form kved edition z "
        "borrower_class report",
        "links": "token user_id number with_amounts with_name expires_at opens created_at title report",
        "inbox": "update_id user_id payload set_aside starts received_at",
    }


@promise(
    "Ваш номер користувача в Telegram, обрану мову й час, коли ви востаннє зверталися до мене.",
    "Your Telegram user ID, your chosen language and when you last used me.",
)
async def test_nothing_else_of_the_profile_is_kept(owner, rows, on_disk):
    profile = {"first_name": "Одарка", "last_name": "Пшенична", "username": "odarka_p"}
    owner.user, began = owner.user.model_copy(update=profile), now()
    await owner.assess()
    await owner.send("/language")
    await owner.press("English")
    [row] = await rows(users)
    assert (row["id"], row["language"]) == (owner.user.id, "en")
    assert began < row["seen_at"] <= now()
    assert not any(map(on_disk, profile.values()))


@promise(
    "Готові оцінки (до 100): цифри, результат, назву й код підприємства — доки ви їх не видалите.",
    "Finished assessments (up to 100): the figures, the result, the firm's name and code, "
    "until you delete them.",
)
async def test_an_assessment_stays_until_it_is_deleted_and_then_nothing_of_it_does(owner, database, on_disk):
    await assess_from_a_file(owner)
    await share(owner)
    await owner.press("До результату")
    account, saved = await database.account(owner.user.id), await owner.saved()
    for _ in range(99):
        account.add_result(saved.report, "")
    with pytest.raises(LimitReached):
        account.add_result(saved.report, "")
    await database.purge(days(10_000))
    assert all(map(on_disk, (FIRM, FIGURE, CODE)))
    await owner.more("Видалити")
    await owner.press("Так")
    await database.purge()
    assert not any(map(on_disk, (FIRM, FIGURE, CODE)))


@promise(
    "Незавершену оцінку — 30 днів після останнього звернення.",
    "An unfinished assessment, for 30 days after you last used me.",
)
async def test_a_draft_lasts_thirty_days(owner, database, on_disk):
    await owner.reach_amounts()
    await owner.send("7171,7")
    await database.purge(days(29.99))
    assert on_disk("7171.7")
    await database.purge(days(30.01))
    assert not on_disk("7171.7")


@promise(
    "Посилання з копією оцінки й кількість їх відкриттів — доки ви їх не відкличете або не мине строк.",
    "Links, each with a copy of its assessment, and how often they were opened, "
    "until you revoke them or they expire.",
)
async def test_a_link_goes_when_it_is_revoked_or_expires(owner, database, rows, on_disk):
    await owner.assess()
    revoked = await share(owner)
    await owner.press("Відкликати")
    await owner.press("До результату")
    expired = await share(owner)
    await owner.press("7 днів")
    await database.purge(days(6.99))
    assert [row["token"] for row in await rows(links)] == [expired]
    await database.purge(days(7.01))
    assert not any(map(on_disk, (revoked, expired)))
    assert "минув строк" in await owner.press("30 днів")


@promise("Хто відкривав, не записую.", "I do not record who opened them.")
async def test_nothing_ties_a_viewer_to_a_link(owner, stranger, rows):
    await owner.assess()
    token = await share(owner)
    [link], [before] = await rows(links), await rows(users)
    await stranger.send(f"/start {token}")
    await stranger.press("Деталі")
    assert await rows(links) == [dict(link) | {"opens": 1}]
    after, *viewer = await rows(users)
    assert after == before
    assert token not in str(viewer)


async def through_the_inbox(world, speak):
    """`speak` makes updates at the stand-in, and the real worker handles them."""
    async with Telegram(rate_limits=False) as telegram, open_bot(telegram) as bot:
        worker = Worker(bot, build_dispatcher(world.services), world.services.database, Health())
        await worker.accept([taken for raw in speak(telegram) if (taken := incoming(raw))])
        await worker.drain(30)
        return telegram.counts


@promise(
    "Ваше повідомлення — лише доки його не оброблено; якщо обробити не вдалося — 7 днів.",
    "Your message, only until it is handled; if handling fails, for 7 days.",
)
async def test_a_message_is_wiped_once_handled_or_a_week_after_it_failed(world, database, rows, on_disk):
    def speak(telegram):
        user = telegram.user(7)
        return [
            user.send("handled-text"),
            telegram.push(7, message=user.message(text="failed-text", date="?")),
        ]

    await through_the_inbox(world, speak)
    assert [(row["user_id"], bool(row["payload"])) for row in await rows(inbox)] == [(None, False), (7, True)]
    await database.purge(days(6.99))
    assert (on_disk("handled-text"), on_disk("failed-text")) == (False, True)
    await database.purge(days(7.01))
    assert not on_disk("failed-text")


@promise(
    "Номери останніх повідомлень, запитання до них і контрольні числа без тексту, "
    "щоб розуміти редагування й відповіді, — 30 днів після останнього звернення.",
    "The numbers of the latest messages, with their questions, check values and no text, "
    "to follow edits and replies, for 30 days after you last used me.",
)
async def test_of_a_user_who_saved_nothing_nothing_is_left_in_thirty_days(owner, database, rows):
    await owner.send("some words")
    await database.purge(days(29.99))
    [row] = await rows(users)
    assert list(json.loads(row["dialogue"])["recent"]) == [str(owner.last_message.message_id)]
    assert "words" not in row["dialogue"]
    await database.purge(days(30.01))
    assert await rows(users) == []


@promise(
    "Стільки ж — кнопки моїх останніх повідомлень, щоб їх можна було натиснути словами.",
    "For as long, the buttons of my latest messages, so that words can press them.",
)
async def test_only_the_latest_buttons_are_kept_and_not_for_ever(owner, database, rows):
    await assess_from_a_file(owner)
    await owner.send("/history")
    assert FIRM in (await rows(users))[0]["dialogue"]
    await owner.send("/start")
    [row] = await rows(users)
    assert [label for label, _, _ in json.loads(row["dialogue"])["buttons"]] == list(owner.buttons)
    await database.purge(days(30.01))
    assert (await rows(users))[0]["dialogue"] is None


@promise(
    "Файлів і фото звітності та імен людей із них я не зберігаю.",
    "I do not keep statement files, photos or the names of people in them.",
)
async def test_a_file_and_its_directors_name_never_reach_the_disk(owner, on_disk):
    assert DIRECTOR in filing(Form.SMALL)
    await assess_from_a_file(owner)
    await owner.send_photo(b"\xff\xd8\xff pixels-of-a-photo")
    assert on_disk(FIRM)
    assert not any(map(on_disk, (DIRECTOR, "DECLARBODY", "pixels-of-a-photo")))


@promise(
    "З декларації ФОП я не зберігаю ні імені, ні адреси, ні податкового номера.",
    "From a sole proprietor's declaration I keep no name, address or tax number.",
)
async def test_nothing_of_a_declarations_author_is_kept_or_logged(owner, world, on_disk, caplog):
    def speak(telegram):
        """The tax service names the file after the tax number."""
        named = {
            "file_id": "a",
            "file_unique_id": "a",
            "file_name": f"2650{declarations.TAX_NUMBER}F0103309.xml",
        }
        return [telegram.push(7, message=telegram.user(7).message(document=named | {"file_size": 2**30}))]

    assert (await through_the_inbox(world, speak))["sendMessage"] == 1
    caplog.set_level("DEBUG")
    personal = (declarations.NAME, declarations.ADDRESS, declarations.TAX_NUMBER)
    for write in (declarations.as_xml, declarations.typeset):
        await owner.send_file(write(declarations.cells()))
    await owner.finish()
    assert on_disk("62.01")
    assert not any(on_disk(text) or text in caplog.text for text in personal)


@promise(
    "Фото я читаю сам і стороннім сервісам не передаю.",
    "I read photos myself and pass them to no outside service.",
)
def test_the_readers_import_nothing_that_speaks_to_a_network():
    imported = {
        name.partition(".")[0]
        for path in (Path(__file__).parents[2] / "scoring/readers").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in (
            [node.module] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
        )
    }
    assert "onnxruntime" in imported
    # rapidocr's own code would download its models.
    assert imported.isdisjoint(
        {"socket", "ssl", "http", "urllib", "aiohttp", "httpx", "requests", "rapidocr"}
    )


@promise(
    "Про тих, хто лише пише в групі чи згадує мене в іншому чаті, не зберігаю нічого.",
    "I keep nothing of people who only speak in a group or mention me in another chat.",
)
async def test_a_passer_by_leaves_no_row(world, rows):
    def speak(telegram):
        user = telegram.user(7)
        return [
            telegram.push(7, message=user.message(text="/new") | {"chat": {"id": -1001, "type": "group"}}),
            telegram.push(7, inline_query={"id": "1", "from": user.profile, "query": "", "offset": ""}),
        ]

    calls = await through_the_inbox(world, speak)
    assert (calls["sendMessage"], calls["answerInlineQuery"]) == (1, 1)
    assert (await rows(users), await rows(inbox)) == ([], [])


@promise(
    "Звітність підприємств із державних відкритих даних публічна: це не ваші особисті дані, "
    "і /delete її не стирає.",
    "Companies' statements from the state's open data are public: they are not your personal data, "
    "and /delete does not erase them.",
)
async def test_open_data_outlasts_an_erasure(owner, database, rows):
    published = {column.name: column.type.python_type() for column in filings.c} | {"code": int(CODE)}
    await assess_from_a_file(owner)
    await database.engine.execute(insert(filings).values(published))
    await erase(owner)
    assert (await rows(results), await rows(filings)) == ([], [published])


@promise(
    "Сам чат лишається в Telegram, а стерте може якийсь час лишатися в журналі бази даних "
    "і резервних копіях оператора бота.",
    "The chat itself stays in Telegram, and erased data may remain for a while in the database's log "
    "and the operator's backups.",
)
async def test_erasing_reaches_neither_the_chat_nor_a_backup(owner, world, tmp_path):
    await assess_from_a_file(owner)
    await back_up(world.services.settings.database_url, tmp_path / "backup")
    await erase(owner)
    assert not [call for call in owner.calls if type(call).__name__.startswith("Delete")]
    assert FIRM.encode() in (tmp_path / "backup").read_bytes()


@pytest.fixture
async def everything(owner, database):
    """A mark of each kind of data, once all are stored."""
    await assess_from_a_file(owner)
    token = await share(owner)
    await owner.reach_amounts()
    await owner.send("7171,7")
    await database.inbox.add([Incoming(1, owner.user.id, json.dumps({"text": "failed-text \ud83d"}))])
    await database.inbox.set_aside(1)
    return FIRM, FIGURE, CODE, token, "7171.7", "failed-text"


@promise("/export — отримати всі свої дані", "/export: get all your data")
async def test_the_export_holds_every_kind(owner, stranger, everything):
    await owner.send("/export")
    exported = json.loads(owner.files[0].data)
    assert all(mark in json.dumps(exported, ensure_ascii=False) for mark in everything)
    assert exported["user_id"] == owner.user.id
    assert exported["last_seen"]
    await stranger.send("/export")
    assert not any(mark.encode() in stranger.files[0].data for mark in everything)


@promise("/delete — стерти їх", "/delete: erase it")
async def test_erasing_leaves_no_kind_on_the_disk(owner, rows, on_disk, everything):
    assert all(map(on_disk, everything))
    await erase(owner)
    assert not any(map(on_disk, everything))
    assert [await rows(table) for table in (users, results, links)] == [[], [], []]
    assert {row["user_id"] for row in await rows(inbox)} == {None}
