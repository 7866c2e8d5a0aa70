"""The sandbox's lane for pictures, and the shell."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from scoring.readers import Sandbox, Unreadable
from scoring.reg351 import assess
from scoring.statement import Form
from tests.support.blanks import draw, invent_firm
from tests.support.camera import BLANK_SHEET, saved

MICRO = invent_firm(Form.MICRO, 1)
LIBRARIES = {"cv2", "onnxruntime", "numpy"}


def run(code, *arguments, home=None):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("ORT_", "XDG_"))}
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        cwd=Path(__file__).parents[2],
        env=environment | ({"HOME": str(home), "TMPDIR": str(home)} if home else {}),
        capture_output=True,
        text=True,
    )


def score(tmp_path, content, *options):
    """The command, which must itself do without the reader's libraries."""
    (path := tmp_path / "scan").write_bytes(content)
    code = (
        "import atexit, os, sys; from bot.cli.main import main;"
        f"atexit.register(lambda: {LIBRARIES}.isdisjoint(sys.modules) or os._exit(9)); main()"
    )
    return run(code, "score", path, "--json", *options)


def test_the_shell_scores_a_scan_whose_doubts_do_not_matter(tmp_path, editions):
    done = score(tmp_path, saved(draw(MICRO, written={2350: "1,1"}), "PDF", resolution=250))
    assert (done.returncode, "з фото чи скану" in done.stderr) == (0, True)
    expected = assess(MICRO, editions.model_for(MICRO.form, MICRO.section))
    assert json.loads(done.stdout)["z"] == pytest.approx(float(expected.z))


def test_the_shell_names_a_doubtful_line_and_stops(tmp_path):
    done = score(tmp_path, saved(draw(MICRO, written={2000: "777,7"})[0], "WEBP", method=0))
    assert (done.returncode, done.stdout) == (2, "")
    assert "рядок 2000 (прочитано 777,7)" in done.stderr


async def test_a_picture_past_its_time_is_refused():
    with pytest.raises(Unreadable, match="picture_too_slow"):
        await Sandbox(picture_seconds=0.01).read(BLANK_SHEET)


def test_the_bot_does_without_the_readers_libraries():
    code = f"import sys, bot.runtime.service; print(*{LIBRARIES} & sys.modules.keys())"
    done = run(code)
    assert (done.returncode, done.stdout.strip()) == (0, "")


def test_the_recogniser_keeps_no_telemetry(tmp_path):
    code = (
        "import numpy; from scoring.readers.pictures.recogniser import recognise;"
        "recognise(numpy.zeros((20, 40), 'uint8'), 16, 10)"
    )
    assert run(code, home=tmp_path).returncode == 0
    assert list(tmp_path.iterdir()) == []
