"""Fixtures that run a test on each engine. A conftest imports them."""

import re
import secrets
from decimal import Decimal

import pytest

from bot.storage import open_database
from bot.storage.engine import Engine
from scoring.reg351 import Standing
from scoring.report import build_report
from scoring.statement import Statement
from tests.support.postgres import running_postgres
from tests.support.typist import RENTAL_LINES


async def run_sql(url, *statements):
    """As an operator would, with no migration first. Gives the last statement's rows."""
    engine = Engine(url)
    try:
        async with engine.transaction() as connection:
            for statement in statements:
                outcome = await connection.exec_driver_sql(statement)
            return outcome.all() if outcome.returns_rows else None
    finally:
        await engine.pool.dispose()


async def new_role(url, rights):
    """A PostgreSQL role with these rights on the bot's tables, and its address."""
    role, password = f"role{secrets.token_hex(4)}", secrets.token_hex(8)
    async with open_database(url):
        await run_sql(
            url,
            f"CREATE ROLE {role} LOGIN PASSWORD '{password}'",
            f"GRANT {rights} ON ALL TABLES IN SCHEMA public TO {role}",
        )
    return role, re.sub("//.*@", f"//{role}:{password}@", url)


@pytest.fixture(scope="session")
def postgres():
    # No test cuts the power, and flushing dozens of databases takes seconds.
    with running_postgres("-c fsync=off") as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'bot.sqlite3'}"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
async def database(url):
    async with open_database(url) as opened:
        yield opened


@pytest.fixture(scope="session")
def report(editions):
    lines = {line: Decimal(text.replace(",", ".").replace(" ", "")) for line, text in RENTAL_LINES.items()}
    lines |= {2295: -lines.pop(2290), 2355: -lines.pop(2350)}
    return build_report(Statement(form="small", kved="68.20", lines=lines), Standing(), editions)
