"""What `make` installs, and on which Pythons."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tools.check_pins import PYTHONS

ROOT = Path(__file__).parents[1]

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def make(tmp_path):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    return lambda *words: subprocess.run(["make", *words], cwd=tmp_path, capture_output=True, text=True)


@pytest.mark.parametrize("target", ["run", "install", "test", "lint"])
def test_only_run_does_without_the_developers_tools(make, target):
    [installing] = [line for line in make("--dry-run", target).stdout.splitlines() if "pip install" in line]
    assert ("[dev]" in installing) == (target != "run")


def test_make_and_the_package_take_just_the_pythons_whose_pins_are_checked(make, tmp_path):
    minors = [int(version.split(".")[1]) for version in PYTHONS]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == f">=3.{minors[0]},<3.{minors[-1] + 1}"
    for minor in range(minors[0] - 1, minors[-1] + 2):
        # Claims that version, and makes no environment.
        (python := tmp_path / "python.py").write_text(
            f"import sys\nsys.version_info = (3, {minor}, 0)\nif sys.argv[1] == '-c': exec(sys.argv[2])"
        )
        made = make(".venv/bin/pip", f"PYTHON={sys.executable} {python}")
        assert (made.returncode == 0, "needs Python" not in made.stderr) == (minor in minors,) * 2
