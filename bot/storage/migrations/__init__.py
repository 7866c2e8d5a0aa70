"""Brings a database to this release's schema. A migration's file name begins with its revision."""

import re
from pathlib import Path

from sqlalchemy import Connection, inspect

from bot.settings import SetupError

VERSION_TABLE = "alembic_version"
_FOLDER = Path(__file__).parent


def _known() -> list[str]:
    return sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def revision_of(connection: Connection) -> str | None:
    """None where the bot has never been. Only reads, and refuses a schema that it does not know."""
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    current: str | None = connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()
    if current is None or current in _known():
        return current
    if not re.fullmatch("[0-9]{4}", str(current)):
        raise SetupError("The database belongs to another application. Check DATABASE_URL.")
    raise SetupError(
        f"The database was written by a newer release of Kredytomir (schema {current}; this release "
        f"knows up to {_known()[-1]}). Upgrade Kredytomir, or restore a backup made by this release."
    )


def migrate(connection: Connection, revision: str | None = None) -> None:
    """To the newest revision, unless another is named."""
    revision = revision or _known()[-1]
    # With nothing to do, no lock is needed, so an import or a read-only role does not hinder the start.
    if revision_of(connection) == revision:
        return
    # Replicas that start together migrate one after another. The two-key lock cannot meet a user's.
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(351, 0)")
    else:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    if revision_of(connection) != revision:
        _upgrade(connection, revision)


def _upgrade(connection: Connection, revision: str) -> None:
    # Imported only when there is work, since it would stay in memory for good.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)
