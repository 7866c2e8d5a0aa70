from collections.abc import Sequence
from typing import NamedTuple


class Section(NamedTuple):
    """Plain text under a heading, for any medium to lay out."""

    title: str
    paragraphs: Sequence[str]
