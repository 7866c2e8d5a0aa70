import asyncio
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from bot.runtime.terminal import converse
from bot.settings import Settings, SetupError
from tests.storage.release import RELEASES
from tests.support.databases import run_sql
from tests.support.owner import RENTAL, RENTAL_ASKED


def test_the_terminal_holds_the_conversation_and_resumes_it(tmp_path):
    def run(*typed):
        env = os.environ | {
            "DATABASE_URL": f"sqlite:///{tmp_path}/db",
            "BOT_TOKEN": "",
            "TMPDIR": str(tmp_path),
        }
        env["PYTHONPATH"] = str(Path(__file__).parents[2])
        done = subprocess.run(
            [sys.executable, "-m", "bot"],
            input="\n".join(typed),
            capture_output=True,
            text=True,
            env=env,
            cwd=tmp_path,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    answers = [RENTAL[line] if RENTAL[line] != "0" else "#1" for line in RENTAL_ASKED]
    assert "[2] Мале" in run("1", "2", "68.20", "1", *answers[:5])
    assert "Клас 9" in run("1", *answers[5:], "1", "1")


async def test_the_terminal_purges_bears_broken_input_and_ends_an_outage_with_a_line(
    tmp_path, editions, monkeypatch
):
    url = f"sqlite:///{shutil.copyfile(RELEASES / '0.3.0.db', tmp_path / 'db')}"
    await run_sql(
        url, "UPDATE users SET seen_at = 0", "UPDATE users SET id = 1 WHERE id = 1001", "DROP TABLE results"
    )
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"\xd0\n/history\n"), "utf-8"))
    with pytest.raises(SetupError, match="Cannot use the database: no such table: results"):
        await asyncio.to_thread(converse, Settings(_env_file=None, database_url=url), editions)
    assert await run_sql(url, "SELECT id FROM users WHERE id > 1 AND dialogue IS NOT NULL") == []
