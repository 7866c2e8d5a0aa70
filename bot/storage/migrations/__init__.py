"""Brings a database to this release's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from bot.settings import SetupError


def migrate(connection: Connection) -> None:
    # Replicas that start together migrate one after another. The two-key lock cannot meet a user's.
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(351, 0)")
    else:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    current = MigrationContext.configure(connection).get_current_revision()
    if current and current not in known:
        raise SetupError(
            f"The database was written by a newer release of Kredytomir (schema {current}; this release "
            f"knows up to {max(known)}). Upgrade Kredytomir, or restore a backup made by this release."
        )
    command.upgrade(config, "head")
