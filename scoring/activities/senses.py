"""What a word can mean, as the data files say it."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any


class Grammar(Enum):
    PURPOSE = "purpose"
    CIRCUMSTANCE = "circumstance"
    JOINING = "joining"
    DENIAL = "denial"
    FILLER = "filler"


@dataclass(frozen=True)
class Trade:
    """Names the activity outright: «перукарня». A hint only suggests it."""

    code: str
    hint: bool


@dataclass(frozen=True)
class Action:
    name: str
    codes: tuple[str, ...]
    unknown_thing: tuple[str, ...]
    like: tuple[str, ...]
    overrides: tuple[str, ...]
    plain: bool
    light: bool
    trade_share: float | None


@dataclass(frozen=True)
class Thing:
    name: str
    codes: Mapping[str, list[str]]
    alone: tuple[str, ...]
    weak: bool
    generic: bool

    def codes_for(self, action: Action) -> list[str]:
        return next((self.codes[name] for name in (action.name, *action.like) if name in self.codes), [])


Sense = Grammar | Trade | Action | Thing


def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("data") / f"{name}.toml").read_text("utf-8"))


def entries(trades: Mapping[str, Any]) -> Iterator[tuple[str, Sense]]:
    """Every sense, after the space-separated entries that have it."""
    for name, words in read_data("grammar").items():
        yield words, Grammar(name)
    for code, row in trades.items():
        yield row.get("names", ""), Trade(code, hint=False)
        yield row.get("hints", ""), Trade(code, hint=True)
    for name, row in read_data("actions").items():
        action = Action(
            name,
            codes=tuple(row.get("codes", "").split()),
            unknown_thing=tuple(row.get("unknown_thing", row.get("codes", "")).split()),
            like=tuple(row.get("like", "").split()),
            overrides=tuple(row.get("overrides", "").split()),
            plain=row.get("plain", False),
            light=row.get("light", False),
            trade_share=row.get("trade_share"),
        )
        yield row["words"], action
    for name, row in read_data("things").items():
        codes = {done: listed.split() for done, listed in row["codes"].items()}
        alone = tuple(row["alone"].split())
        yield row["words"], Thing(name, codes, alone, row.get("weak", False), row.get("generic", False))
