import asyncio

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from bot.settings import SetupError
from bot.storage import open_database
from bot.storage.backup import back_up, restore
from bot.storage.filings import open_data
from bot.storage.inbox import Incoming
from bot.storage.tables import metadata
from tests.support.telegram import free_port


async def test_the_migrations_build_the_declared_schema(database):
    async with database.engine.transaction() as connection:
        differences = await connection.run_sync(
            lambda sync: compare_metadata(MigrationContext.configure(sync), [metadata, open_data])
        )
    assert differences == []


async def test_a_database_from_a_newer_release_is_refused(database, url):
    await database.engine.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(SetupError, match=r"newer release.*9999"):
        async with open_database(url):
            pass


async def test_an_unusable_address_gets_one_line_without_the_password(tmp_path, postgres):
    (tmp_path / "text").write_text("not a database" * 100)
    good = postgres.new_database()
    for url in (
        "mysql://bot:hunter2@127.0.0.1/bot",
        "hunter2",
        f"sqlite:///{tmp_path / 'text'}",
        f"sqlite:///{tmp_path}",
        f"postgresql://bot:hunter2@127.0.0.1:{free_port()}/bot",
        f"postgresql://bot:hunter2@{good.partition('@')[2]}",
        f"{good}_absent",
    ):
        with pytest.raises(SetupError) as refusal:
            async with open_database(url):
                pass
        assert "hunter2" not in str(refusal.value)
        assert "\n" not in str(refusal.value)


async def test_a_backup_of_a_live_database_restores_into_either_engine(
    database, url, report, postgres, tmp_path
):
    account = await database.account(1)
    account.dialogue = '{"step": "size"}'
    link = account.add_link(account.add_result(report, "Оренда"), report, "Оренда")
    await database.commit(account)
    await database.inbox.add([Incoming(5, 1, "pending")])
    before = await (await database.account(1)).export()
    file = tmp_path / "backup"
    assert await back_up(url, file) == {"users": 1, "results": 1, "links": 1, "inbox": 1}
    with pytest.raises(SetupError, match="already exists"):
        await back_up(url, file)
    with pytest.raises(SetupError, match="not empty"):
        await restore(file, url)
    for target in (f"sqlite:///{tmp_path / 'restored'}", await asyncio.to_thread(postgres.new_database)):
        await restore(file, target)
        async with open_database(target) as restored:
            assert await (await restored.account(1)).export() == before
            assert (await restored.shared(link.token)).report == report
            assert (await restored.inbox.next_turn(1)).payload == "pending"


async def test_a_missing_database_or_a_file_that_is_no_backup_is_refused(tmp_path):
    url, file = f"sqlite:///{tmp_path / 'absent'}", tmp_path / "backup"
    with pytest.raises(SetupError, match="no database"):
        await back_up(url, file)
    file.touch()
    with pytest.raises(SetupError, match="not a Kredytomir backup"):
        await restore(file, url)
