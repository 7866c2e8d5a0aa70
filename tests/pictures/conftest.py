import pytest

from scoring.readers import Sandbox
from tests.support.camera import BLANK_SHEET


@pytest.fixture
def show(owner, monkeypatch):
    """Sends a photo that reads as these parts, for the tests of what follows the reading."""

    async def send(parts, **fields):
        async def read(*_):
            return parts

        monkeypatch.setattr(Sandbox, "read", read)
        return await owner.send_photo(BLANK_SHEET, **fields)

    return send
