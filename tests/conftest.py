import datetime as dt
from itertools import islice
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bot.cli.batch import rows_with_progress
from scoring.reg351 import clock, load_editions

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    """No test depends on the clock: it is 18 December 2026 unless the test calls this with another day."""

    def set_day(day):
        monkeypatch.setattr(clock, "today", lambda: dt.date.fromisoformat(day))

    set_day("2026-12-18")
    return set_day


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference data in ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def editions():
    return load_editions()


@pytest.fixture(scope="session")
def population(shared):
    rows = rows_with_progress(shared / "population" / "companies-2022.csv.gz")
    statements = [row.company.statement for row in islice(rows, 2000)]
    rows.close()
    return statements


@pytest.fixture
async def world(tmp_path, editions):
    # Imported here because aiogram takes seconds to load, and most tests do without it.
    from tests.support.owner import open_world

    async with open_world(tmp_path, editions) as opened:
        yield opened


@pytest.fixture
def owner(world):
    return world.owner(1001)


@pytest.fixture
def stranger(world):
    return world.owner(2002)


def pytest_make_parametrize_id(val, argname):
    """Keep files' contents out of test names: archives hold the time, and workers must agree on the names."""
    if isinstance(val, bytes) or (isinstance(val, str) and "\n" in val):
        return argname
    return None
