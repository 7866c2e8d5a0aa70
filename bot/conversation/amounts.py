"""Taking an amount from a message or a button."""

import re
from decimal import Decimal

from bot.conversation.screen import Screen, lines
from bot.conversation.talk import Talk
from bot.views.amount import which_reading
from scoring.statement import AmbiguousAmount, AmountError, parse_amount

_UNSURE = re.compile(r"не зна|не пам|де (це|взяти|знайти)|know|not sure|where", re.IGNORECASE)


async def typed_amount(talk: Talk, text: str) -> Decimal | None:
    """The amount, or None after telling the user what is unclear. The question stays open."""
    try:
        return parse_amount(text)
    except AmbiguousAmount as doubt:
        talk.state.readings = doubt.readings
        await talk.show(which_reading(doubt.readings, talk.t))
    except AmountError as error:
        t = talk.t
        unsure = t("chat.amount.unsure") if _UNSURE.search(text[:100]) else None
        await talk.show(
            Screen(lines(t(f"chat.amount.error.{error.code}"), unsure, t.html("chat.amount.examples")))
        )
    return None


def pressed_amount(talk: Talk, value: str) -> Decimal | None:
    offered = {f"reading{index}": amount for index, amount in enumerate(talk.state.readings)}
    return (offered | {"zero": Decimal(0)}).get(value)
