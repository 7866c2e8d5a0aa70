"""The commands that compose.yaml gives, run with each mount put back where the host has it."""

import errno
import re
import shlex
from pathlib import Path

from bot.cli import peers
from tests.open_data.test_dumps import SMALL
from tests.support.dumps import changed, flat

ROOT = Path(__file__).parents[2]


def on_the_host(command, folder):
    """The arguments of the bot's command, and whether its mount may be written to."""
    volume, arguments = re.search(
        rf'docker compose run .*--volume "(\S+)" bot ({command} .*)', (ROOT / "compose.yaml").read_text()
    ).groups()
    source, target, *options = volume.replace("$PWD", str(folder)).split(":")
    working = Path(re.findall(r"^WORKDIR (\S+)", (ROOT / "Dockerfile").read_text(), re.M)[-1])
    words = []
    for word in shlex.split(arguments):
        # The host's shell expands a wildcard, and the container then looks for those names.
        for name in [path.relative_to(folder) for path in folder.glob(word)] if "*" in word else [word]:
            words.append(Path(source, (working / name).relative_to(target)) if "/" in word else name)
    return words, "ro" not in options


def test_a_dump_is_imported_and_the_peers_land_where_the_bot_reads_them(shell, tmp_path, monkeypatch):
    firms = [changed(SMALL, code=f"{n:08}", B2050_3=9000 + 20 * n) for n in range(1, 211)]
    for name in ("dumps", "editions"):
        (tmp_path / name).mkdir()
    (tmp_path / "dumps" / "2025.zip").write_bytes(flat(firms))
    monkeypatch.setenv("EDITIONS_DIR", "./editions")
    assert "Taken: 210\n" in shell(*on_the_host("import", tmp_path)[0])[1]
    arguments, writable = on_the_host("peers", tmp_path)
    assert writable
    assert shell(*arguments)[0] == 0
    assert "(дані 2025 року)" in shell("score", "--code", "00000100")[1]


def test_peers_on_a_read_only_mount_are_refused_before_any_work(shell, tmp_path, monkeypatch):
    def read_only(dir):
        raise OSError(errno.EROFS, "Read-only file system")

    # Permissions do not bind root.
    monkeypatch.setattr(peers, "TemporaryFile", read_only)
    monkeypatch.setenv("EDITIONS_DIR", str(tmp_path))
    code, _, errors = shell("peers")
    assert code == 2
    assert errors.endswith("peers: Read-only file system; name a writable folder with --output\n")
