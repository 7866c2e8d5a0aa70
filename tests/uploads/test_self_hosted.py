"""A self-hosted Bot API server serves no files: they are read from its folder, and from nowhere else."""

import os
from pathlib import Path

import pytest

from tests.support.telegram import TOKEN
from tests.uploads.conftest import FILING, answer

APOLOGY = "збій у мене"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "server" / TOKEN / "documents").mkdir(parents=True)
    return tmp_path / "server"


def kept(folder):
    return [path.name for path in folder.rglob("*") if path.is_file()]


def send_as(rig, path):
    rig.telegram.paths[rig.telegram.send_file(rig.user, FILING)["message"]["document"]["file_id"]] = str(path)


@pytest.mark.parametrize("local", [True, False])
async def test_a_file_is_read_from_the_folder_and_not_left_there(serve, folder, local):
    rig = await serve(folder, folder=folder, local=local)
    # The first copy is gone before it is read.
    rig.telegram.mishaps.append("404")
    rig.telegram.send_file(rig.user, FILING)
    assert "Прочитав" in await answer(rig.user)
    assert kept(folder) == []


async def test_the_folder_may_be_mounted_elsewhere_or_named_with_a_tilde(serve, folder):
    rig = await serve(folder, folder=folder, local=True)
    send_as(rig, f"/elsewhere/{TOKEN}/documents/file_0")
    assert "Прочитав" in await answer(rig.user)
    (photos := folder / TOKEN.replace(":", "~") / "photos").mkdir(parents=True)
    (photos / "one").write_bytes(FILING)
    send_as(rig, "photos/one")
    assert "Прочитав" in await answer(rig.user)
    assert kept(photos) == []


async def test_only_regular_files_under_the_folder_are_read(serve, folder, tmp_path, logged):
    rig, own = await serve(folder, folder=folder, local=True), folder / TOKEN / "documents"
    (neighbour := tmp_path / "server-2").mkdir()
    (outside := neighbour / "filing").write_bytes(FILING)
    (own / "link").symlink_to(outside)
    (own / "way").symlink_to(neighbour)
    (own / "loop").symlink_to(own / "loop")
    os.mkfifo(own / "pipe")
    names = ["link", "way/filing", "loop", "pipe", ".", "../../../server-2/filing", "a\0b"]
    paths = [outside, *(f"{start}/{name}" for name in names for start in (own, "documents"))]
    for path in paths:
        send_as(rig, path)
        assert APOLOGY in await answer(rig.user), path
    assert len(logged("files_unreachable")) == len(paths)
    assert outside.exists()


async def test_the_servers_own_records_are_never_deleted(serve, folder):
    rig = await serve(folder, folder=folder)
    (records := folder / TOKEN / "td.binlog").write_bytes(FILING)
    send_as(rig, records)
    await answer(rig.user)
    assert records.exists()


async def test_the_limit_on_size_holds_where_the_server_has_none(serve, folder):
    rig, huge = await serve(folder, folder=folder, local=True), bytes(21 * 2**20)
    rig.telegram.send_file(rig.user, huge)
    assert "більший за 20 МБ" in await answer(rig.user)
    assert not rig.telegram.counts["getFile"]
    rig.telegram.send_file(rig.user, huge, file_size=100)
    assert "більший за 20 МБ" in await answer(rig.user)
    assert kept(folder) == []


@pytest.mark.parametrize(
    ("named", "local", "advice"),
    [
        (None, True, "Set TELEGRAM_FILES_DIR"),
        (None, False, "Set TELEGRAM_FILES_DIR"),
        ("absent", True, "TELEGRAM_FILES_DIR is not a folder"),
        ("other", True, "not under TELEGRAM_FILES_DIR"),
        ("other", False, "not under TELEGRAM_FILES_DIR"),
    ],
)
async def test_the_log_says_what_to_set(serve, folder, tmp_path, logged, named, local, advice):
    (tmp_path / "other").mkdir()
    rig = await serve(named and tmp_path / named, folder=folder, local=local)
    rig.telegram.send_file(rig.user, FILING)
    assert APOLOGY in await answer(rig.user)
    assert advice in logged("files_unreachable")[0]["advice"]


async def test_a_folder_that_forbids_deleting_still_works_and_is_logged(serve, folder, logged, monkeypatch):
    def forbid(path, **_):
        raise PermissionError(13, "Permission denied", str(path))

    rig = await serve(folder, folder=folder)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", forbid)
        rig.telegram.send_file(rig.user, FILING)
        assert "Прочитав" in await answer(rig.user)
    assert "Let the bot delete" in logged("file_not_deleted")[0]["advice"]
