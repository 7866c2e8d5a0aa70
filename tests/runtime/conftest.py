import pytest

from bot.app import Services, build_dispatcher
from bot.settings import Settings
from bot.storage import open_database
from tests.runtime.rig import open_rig
from tests.support.databases import database, postgres, report, url  # noqa: F401


@pytest.fixture
async def rig(tmp_path, editions):
    """The real conversation behind the real inbox."""
    async with open_database(f"sqlite:///{tmp_path / 'bot'}") as store:
        dispatcher = build_dispatcher(Services(Settings(_env_file=None), editions, store))
        async with open_rig(store, dispatcher) as opened:
            yield opened
