"""The phrases that the data files list. data/common.toml explains how they are written."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from scoring.activities.spelling import fold

# The keys of its words, in order.
Phrase = tuple[str, ...]
# Any one of its phrases will do.
Term = frozenset[Phrase]
# All of its terms are needed, in any order.
Cue = tuple[Term, ...]


@cache
def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("data") / f"{name}.toml").read_text("utf-8"))


@cache
def group(name: str) -> Term:
    return _term(read_data("common")[name])


@cache
def cue(written: str) -> Cue:
    return tuple(map(_term, written.split(" + ")))


def _term(written: str) -> Term:
    phrases: set[Phrase] = set()
    for entry in written.split():
        if entry.startswith("@"):
            phrases |= group(entry[1:])
        else:
            phrases |= set(product(*(part.split("|") for part in fold(entry).split("_"))))
    return frozenset(phrases)


def listed_phrases() -> Iterator[Phrase]:
    lists: Mapping[str, list[str]] = read_data("buttons") | read_data("amounts")
    written = [
        *(words for name, words in read_data("common").items() if name != "units"),
        *(each for own in lists.values() for each in own),
    ]
    for subject in read_data("subjects").values():
        written += [*subject.get("words", ()), *subject.get("hints", ())]
    return (phrase for each in written for term in cue(each) for phrase in term)
