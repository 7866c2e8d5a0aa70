import sys

import pytest

from bot.cli.main import main


@pytest.fixture
def score(tmp_path, monkeypatch, capsys):
    def run(contents, *options):
        paths = [tmp_path / str(index) for index in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        monkeypatch.setattr(sys, "argv", ["kredytomir", "score", *map(str, paths), *options])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run
