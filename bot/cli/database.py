"""`kredytomir backup` and `kredytomir restore`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from bot.settings import load_settings


def backup(file: Annotated[Path, typer.Argument(help="The file to write; it must not exist.")]) -> None:
    """Copy the database to a file. The bot may keep running."""
    # Imported here so that the other commands start without SQLAlchemy.
    from bot.storage.backup import back_up

    _report(f"Saved to {file}", asyncio.run(back_up(load_settings().database_url, file)))


def restore(file: Annotated[Path, typer.Argument(help="A file written by `backup`.")]) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup."""
    from bot.storage.backup import restore as restore_backup

    _report(f"Restored from {file}", asyncio.run(restore_backup(file, load_settings().database_url)))


def _report(done: str, counts: dict[str, int]) -> None:
    typer.echo(
        f"{done}. Users: {counts['users']}, assessments: {counts['results']}, links: {counts['links']}."
    )
