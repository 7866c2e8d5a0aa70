"""The day whose rules apply, unless another is named."""

import datetime as dt
from zoneinfo import ZoneInfo


def today() -> dt.date:
    """In Kyiv, where the law's days begin and end."""
    return dt.datetime.now(ZoneInfo("Europe/Kyiv")).date()
