import sys

import pytest

from bot.cli.main import main
from tests.support.databases import database, postgres, url  # noqa: F401


@pytest.fixture
def shell(monkeypatch, capsys, tmp_path):
    """Runs a command in this process, and gives its exit code, output and errors. Bytes become files."""

    def run(*arguments, into=f"sqlite:///{tmp_path / 'bot.sqlite3'}"):
        words = []
        for each in arguments:
            if isinstance(each, bytes):
                (path := tmp_path / f"file{len(words)}").write_bytes(each)
                each = path
            words.append(str(each))
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("DATABASE_URL", into)
        monkeypatch.setattr(sys, "argv", ["kredytomir", *words])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def real(shared):
    return {path.stem: path.read_bytes() for path in sorted((shared / "filings" / "xml").glob("*.xml"))}
