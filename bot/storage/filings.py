"""Filings imported from the state's open data."""

from sqlalchemy import BigInteger, Column, Integer, MetaData, Table, Text

from bot.storage.engine import Engine

# Apart from the users' tables, since a backup leaves out what can be imported again.
open_data = MetaData()

filings = Table(
    "filings",
    open_data,
    Column("code", Integer, primary_key=True),
    Column("year", Integer, primary_key=True),
    Column("months", Integer, primary_key=True),
    Column("blank", Text, primary_key=True),
    Column("version", Text, nullable=False),
    Column("name", Text),
    Column("kved", Text),
    Column("figures", Text, nullable=False),
    Column("run", BigInteger, nullable=False),
)


class Filings:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
