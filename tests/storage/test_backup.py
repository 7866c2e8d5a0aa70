import asyncio
import errno
import os
import shutil
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import insert, text

from bot.settings import SetupError
from bot.storage import backup, open_database
from bot.storage.backup import back_up, restore
from bot.storage.engine import Engine, sqlite_address
from bot.storage.filings import filings
from bot.storage.migrations import migrate
from bot.storage.tables import metadata
from tests.storage.release import RELEASES
from tests.support.databases import new_role, run_sql

# Written by release 0.1.0: schema 0001, with dialogues in format 1.
FORMAT_1 = [Path(__file__).parents[1] / "chat/first_format.db", RELEASES / "0.1.0.db"]
KEPT = ("users", "results", "links")


def read(file, query):
    with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(query)]


async def assert_holds_all_of(url, file):
    async with open_database(url) as database:
        for table in KEPT:
            expected = read(file, f"SELECT * FROM {table} ORDER BY 1, 2")
            found = await database.engine.rows(text(f"SELECT * FROM {table} ORDER BY 1, 2"))
            assert [{name: row[name] for name in expected[0]} for row in found] == expected
        for row in read(file, "SELECT user_id, number, borrower_class FROM results"):
            saved = await (await database.account(row["user_id"])).result(row["number"])
            assert saved.report.assessment.borrower_class == row["borrower_class"]
        for row in read(file, "SELECT token FROM links"):
            assert await database.shared(row["token"], count=False)


async def fill_unmigrated(url, file):
    """The file's rows under schema 0001, as a release of that time leaves them on this engine."""
    engine = Engine(url)
    async with engine.transaction() as connection:
        await connection.run_sync(migrate, "0001")
        for table in KEPT:
            rows = read(file, f"SELECT * FROM {table}")
            rows = [row | {key: bool(row[key]) for key in row if key.startswith("with_")} for row in rows]
            names = list(rows[0])
            statement = f"INSERT INTO {table} ({', '.join(names)}) VALUES (:{', :'.join(names)})"
            await connection.execute(text(statement), rows)
    await engine.pool.dispose()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("file", FORMAT_1, ids=lambda file: file.stem)
async def test_a_backup_of_format_1_restores_and_is_left_as_it_was(url, file, tmp_path):
    (folder := tmp_path / "backups? 100%").mkdir()
    copy = shutil.copyfile(file, folder / "old.db")
    await restore(copy, url)
    await assert_holds_all_of(url, file)
    assert contents(folder) == {"old.db": file.read_bytes()}


async def test_a_database_of_format_1_is_backed_up_unmigrated_and_both_open_whole(url, postgres, tmp_path):
    await fill_unmigrated(url, FORMAT_1[0])
    await back_up(url, file := tmp_path / "backup")
    assert await run_sql(url, "SELECT version_num FROM alembic_version") == [("0001",)]
    # So the release that wrote the database can restore it too.
    assert read(file, "SELECT version_num FROM alembic_version") == [{"version_num": "0001"}]
    for target in (sqlite_address(tmp_path / "new"), await asyncio.to_thread(postgres.new_database)):
        await restore(file, target)
        await assert_holds_all_of(target, FORMAT_1[0])
    await assert_holds_all_of(url, FORMAT_1[0])


@pytest.mark.parametrize("journal", ["wal", "delete"])
async def test_a_sqlite_source_and_its_folder_are_untouched(tmp_path, journal):
    (folder := tmp_path / "data").mkdir()
    source = shutil.copyfile(FORMAT_1[0], folder / "bot")
    with closing(sqlite3.connect(source)) as connection:
        connection.execute(f"PRAGMA journal_mode={journal}")
    before = contents(folder)
    assert (await back_up(sqlite_address(source), tmp_path / "backup"))["users"] == 9
    assert contents(folder) == before
    assert sorted(os.listdir(tmp_path)) == ["backup", "data"]  # noqa: PTH208
    assert (tmp_path / "backup").stat().st_mode & 0o777 == 0o600


async def test_a_bot_that_starts_under_an_unguarded_backup_spoils_no_file(tmp_path, monkeypatch):
    source, build = shutil.copyfile(FORMAT_1[0], tmp_path / "bot"), backup._users_tables
    os.utime(source, (0, 0))

    def meanwhile(*arguments):
        with closing(sqlite3.connect(source)) as bot, bot:
            bot.execute("DELETE FROM links")
        return build(*arguments)

    monkeypatch.setattr(backup, "_users_tables", meanwhile)
    with pytest.raises(SetupError, match="Try again"):
        await back_up(sqlite_address(source), tmp_path / "backup")
    assert not (tmp_path / "backup").exists()


async def test_a_role_that_may_only_read_takes_a_backup_but_never_a_partial_one(postgres, tmp_path):
    await restore(FORMAT_1[0], admin := postgres.new_database())
    _, url = await new_role(admin, "SELECT")
    assert (await back_up(url, tmp_path / "whole"))["users"] == 9
    await run_sql(admin, "ALTER TABLE results ENABLE ROW LEVEL SECURITY")
    with pytest.raises(SetupError, match=r"Nothing was copied.*row-level security"):
        await back_up(url, tmp_path / "partial")
    assert list(contents(tmp_path)) == ["whole"]


async def test_another_applications_database_is_refused_and_gains_no_table(url, tmp_path):
    listing = (
        "SELECT name FROM sqlite_master"
        if url.startswith("sqlite")
        else "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
    )
    for change, message in (
        ("CREATE TABLE orders (id integer)", "not Kredytomir's"),
        ("CREATE TABLE alembic_version AS SELECT 'ae1027a6acf' AS version_num", "another application"),
        ("UPDATE alembic_version SET version_num = '0001'", "Nothing was copied"),
    ):
        before = await run_sql(url, change, listing)
        with pytest.raises(SetupError, match=message):
            await back_up(url, tmp_path / "backup")
        assert await run_sql(url, listing) == before
        assert not (tmp_path / "backup").exists()


async def test_filings_are_left_out_of_a_backup_and_left_alone_by_a_restore(database, url, tmp_path):
    filing = {column.name: column.type.python_type() for column in filings.c}
    await database.engine.execute(insert(filings).values(filing))
    await restore(FORMAT_1[0], url)
    assert await run_sql(url, "SELECT count(*) FROM filings") == [(1,)]
    assert (await back_up(url, tmp_path / "backup")).keys() == metadata.tables.keys()
    assert read(tmp_path / "backup", "SELECT * FROM filings") == []


async def test_the_file_is_flushed_before_it_is_named_and_its_folder_after(tmp_path, monkeypatch):
    file, flushed = tmp_path / "backup", []
    monkeypatch.setattr(os, "fsync", lambda opened: flushed.append((os.fstat(opened).st_ino, file.exists())))
    await back_up(sqlite_address(FORMAT_1[0]), file)
    assert flushed == [(file.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


async def test_a_backup_that_was_cut_short_restores_nothing(tmp_path):
    (file := tmp_path / "backup").write_bytes(FORMAT_1[0].read_bytes()[:-8192])
    with pytest.raises(SetupError, match="Nothing was copied"):
        await restore(file, sqlite_address(tmp_path / "new"))
    assert list(contents(tmp_path)) == ["backup"]


async def test_a_failed_flush_is_no_backup_unless_the_folder_just_has_none(tmp_path, monkeypatch):
    def fsync(opened):
        if stat.S_ISDIR(os.fstat(opened).st_mode):
            raise OSError(errno.EINVAL, "Invalid argument")
        if faults:
            raise faults.pop()

    file, faults = tmp_path / "backup", [OSError(errno.ENOSPC, "No space left")]
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(SetupError, match="No space left"):
        await back_up(sqlite_address(FORMAT_1[0]), file)
    assert contents(tmp_path) == {}
    await back_up(sqlite_address(FORMAT_1[0]), file)
    assert list(contents(tmp_path)) == ["backup"]


async def test_an_old_sqlite_is_refused_and_still_lets_the_data_move_to_postgresql(
    tmp_path, postgres, monkeypatch
):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 35, 0))
    async with open_database(old := f"sqlite:///{tmp_path / 'old'}") as database:
        await database.commit(await database.account(1))
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(SetupError, match=r"SQLite 3\.34\.1, .* 3\.35 or later"):
        async with open_database(f"sqlite:///{tmp_path / 'new'}"):
            pass
    assert not (tmp_path / "new").exists()
    await back_up(old, tmp_path / "backup")
    assert (await restore(tmp_path / "backup", postgres.new_database()))["users"] == 1
