"""The folder where a self-hosted Bot API server puts the files that it fetches. Its calls block."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

# Neither wait for a pipe's writer nor follow a link that has taken the file's place. Windows has neither.
_CAUTIOUS = getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_NOFOLLOW", 0)
_WHAT_TO_SET = "Set it to the Bot API server's working directory (--dir), as the bot sees it."
_NO_RIGHT = "The bot's user may not read the server's files under TELEGRAM_FILES_DIR. Give it that right."
_NOT_REGULAR = "The server named something under TELEGRAM_FILES_DIR that is not a regular file."


class Misplaced(Exception):
    """Only the operator can mend it. The text tells them how, and holds no path."""


class ServerFolder:
    NOT_THERE = f"The file that the server named is not under TELEGRAM_FILES_DIR. {_WHAT_TO_SET}"

    def __init__(self, root: Path, token: str) -> None:
        self._root = root
        # The server names each bot's folder by its token, with a tilde where the disk takes no colon.
        self._own_names = (token, token.replace(":", "~"))

    def find(self, file_path: str) -> Path:
        """With links resolved. Raises Misplaced, or FileNotFoundError."""
        try:
            root = self._root.resolve()
            if not root.is_dir():
                raise Misplaced(f"TELEGRAM_FILES_DIR is not a folder. {_WHAT_TO_SET}")
            paths = [path.resolve() for path in self._candidates(root, Path(file_path))]
            inside = [path for path in paths if path.is_relative_to(root)]
            if not inside:
                raise Misplaced(f"The server named a file outside TELEGRAM_FILES_DIR. {_WHAT_TO_SET}")
            if found := next((path for path in inside if path.exists()), None):
                return found
        except PermissionError:
            raise Misplaced(_NO_RIGHT) from None
        except (ValueError, RuntimeError):
            # A null in the name, or a loop of links.
            raise Misplaced(_NOT_REGULAR) from None
        raise FileNotFoundError

    def read(self, path: Path, most: int) -> bytes:
        try:
            if not stat.S_ISREG(path.lstat().st_mode):
                raise Misplaced(_NOT_REGULAR)
            with open(path, "rb", opener=lambda name, flags: os.open(name, flags | _CAUTIOUS)) as file:
                return file.read(min(most, os.fstat(file.fileno()).st_size))
        except PermissionError:
            raise Misplaced(_NO_RIGHT) from None

    def remove(self, paths: Iterable[Path]) -> bool:
        """Whether all are gone. Only this bot's downloads go: the server's own records lie a level above."""
        try:
            for path in paths:
                if path.parent.parent.name in self._own_names and path.is_file():
                    path.unlink(missing_ok=True)
        except OSError:
            return False
        return True

    def _candidates(self, root: Path, path: Path) -> list[Path]:
        if not path.is_absolute():
            return [*(root / name / path for name in self._own_names), root / path]
        # A server in a container knows the same folder by another path.
        starts = [place for place, name in enumerate(path.parts) if name in self._own_names]
        return [path, *(root.joinpath(*path.parts[start:]) for start in starts)]
