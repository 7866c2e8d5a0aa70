"""A typed text may be read in several ways. Each way says how sure it is, and the surest is acted on."""

from collections.abc import Awaitable, Callable
from enum import IntEnum, StrEnum, auto
from typing import NamedTuple

from prometheus_client import Counter

TEXTS = Counter("kredytomir_texts", "Typed texts by what they were understood as", ["understood_as"])


class Sureness(IntEnum):
    NONE = auto()
    # It can only lead to a question back.
    DOUBTFUL = auto()
    # A subject that an opening sentence may touch on in passing.
    IN_PASSING = auto()
    # A business or a wish for a loan, with no figure.
    NAMED = auto()
    # A subject, though not put as a question.
    MENTIONED = auto()
    # An answer among other words.
    LIKELY = auto()
    # Sums, with what they are.
    STATED = auto()
    ASKED = auto()
    # An answer and nothing else.
    PLAIN = auto()


class Understood(StrEnum):
    ANSWER = auto()
    BUTTON = auto()
    OPENING = auto()
    SUBJECT = auto()
    # The owner was asked which of several things was meant.
    IN_PART = auto()
    NOTHING = auto()


class Reading(NamedTuple):
    sureness: Sureness
    understood: Understood
    # Until this is called, nothing has changed.
    act: Callable[[], Awaitable[None]]
