"""Fixtures that run a test on each engine. A conftest imports them."""

from decimal import Decimal

import pytest

from bot.storage import open_database
from scoring.reg351 import Standing
from scoring.report import build_report
from scoring.statement import Statement
from tests.support.postgres import running_postgres
from tests.support.typist import RENTAL_LINES


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as server:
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
