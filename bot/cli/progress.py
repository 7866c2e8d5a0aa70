"""A progress bar on standard error, if that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(total: float, *, shown: bool = True) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with how much is done."""
    if not (shown and sys.stderr.isatty()):
        yield lambda _: None
        return
    # The bot shares this command line, and should not carry rich in its memory.
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task("", total=total)
        yield lambda done: bar.update(task, completed=done)
