import os
import subprocess
import sys
from pathlib import Path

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
