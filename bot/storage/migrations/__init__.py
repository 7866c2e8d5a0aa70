"""Brings a database to this release's schema. A migration's file name begins with its revision."""

from pathlib import Path

from sqlalchemy import Connection, inspect

from bot.settings import SetupError

_FOLDER = Path(__file__).parent


def migrate(connection: Connection) -> None:
    # Replicas that start together migrate one after another. The two-key lock cannot meet a user's.
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(351, 0)")
    else:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    known = sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))
    current = None
    if inspect(connection).has_table("alembic_version"):
        current = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if current and current not in known:
        raise SetupError(
            f"The database was written by a newer release of Kredytomir (schema {current}; this release "
            f"knows up to {known[-1]}). Upgrade Kredytomir, or restore a backup made by this release."
        )
    if current != known[-1]:
        _upgrade(connection)


def _upgrade(connection: Connection) -> None:
    # Imported only when there is work, since it would stay in memory for good.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, "head")
