"""The schema. A change here needs a migration; a test compares the two."""

from datetime import UTC, datetime

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Dialect,
    Double,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    text,
)


class Moment(TypeDecorator[datetime]):
    """Seconds since the epoch, since SQLite has no time zones."""

    impl = Double
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> float | None:
        return None if value is None else value.timestamp()

    def process_result_value(self, value: float | None, dialect: Dialect) -> datetime | None:
        return None if value is None else datetime.fromtimestamp(value, UTC)


# SQLite keys a table by its own 64-bit row id only under the name INTEGER.
_ID = BigInteger().with_variant(Integer, "sqlite")
_OWNED = text("user_id IS NOT NULL")

metadata = MetaData()

users = Table(
    "users",
    metadata,
    Column("id", _ID, primary_key=True, autoincrement=False),
    Column("language", Text),
    Column("dialogue", Text),
    Column("step", Text),
    Column("last_number", Integer, nullable=False),
    Column("link_seed", Text, nullable=False),
    Column("result_count", Integer, nullable=False),
    Column("link_count", Integer, nullable=False),
    Column("seen_at", Moment, nullable=False),
)

results = Table(
    "results",
    metadata,
    Column("user_id", BigInteger, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("title", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("company_code", Text),
    Column("year", Integer),
    Column("months", Integer, nullable=False),
    Column("form", Text, nullable=False),
    Column("kved", Text, nullable=False),
    Column("edition", Text, nullable=False),
    Column("z", Text, nullable=False),
    Column("borrower_class", Integer, nullable=False),
    Column("report", Text, nullable=False),
)

links = Table(
    "links",
    metadata,
    Column("token", Text, primary_key=True),
    Column("user_id", BigInteger, nullable=False, index=True),
    Column("number", Integer, nullable=False),
    Column("with_amounts", Boolean, nullable=False),
    Column("with_name", Boolean, nullable=False),
    Column("expires_at", Moment),
    Column("opens", Integer, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("title", Text, nullable=False),
    Column("report", Text, nullable=False),
)

# A handled update loses its user and its payload; the id stays, to recognise a repeat.
inbox = Table(
    "inbox",
    metadata,
    Column("update_id", _ID, primary_key=True, autoincrement=False),
    Column("user_id", BigInteger),
    Column("payload", Text),
    Column("set_aside", Boolean, nullable=False),
    Column("starts", Integer, nullable=False),
    Column("received_at", Moment, nullable=False),
    Index("ix_inbox_user_id", "user_id", sqlite_where=_OWNED, postgresql_where=_OWNED),
)
