"""Telling the operator that the law in use needs reading again."""

import logging

from bot.runtime.logs import log
from scoring.law import overdue_upkeep, texts_in_use
from scoring.reg351 import Editions, clock

_DETAIL = "This may be out of date. `kredytomir law` lists every text; upgrade, or check it yourself."


def warn_of_aged_law(editions: Editions) -> None:
    for day, _, text in overdue_upkeep(texts_in_use(editions), clock.today()):
        log(
            "law_aged",
            logging.WARNING,
            subject=text.subject,
            source=text.source,
            since=str(day),
            detail=_DETAIL,
        )
