"""A dated change to a table of law. It names only the figures that it changes."""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import Field, model_validator

from scoring.reg351.rules import Dated
from scoring.reg351.schema import Day


class Temporary(Dated):
    last_day: Day | None = None

    def holds(self, on: dt.date) -> bool:
        return on <= (self.last_day or on)


class Amendment(Temporary):
    of: str
    first_day: Day
    # Keys of that table. A list of named rows takes a table of names.
    sets: dict[str, Any] = Field(min_length=1)

    @model_validator(mode="after")
    def _ends_after_it_begins(self) -> Self:
        if not self.holds(self.first_day):
            raise ValueError("last_day is before first_day")
        return self

    def holds(self, on: dt.date) -> bool:
        return self.first_day <= on and super().holds(on)

    def applied_to(self, tables: Mapping[str, Any]) -> dict[str, Any]:
        """Raises ValueError for a table or a row that is not there."""
        if not tables.get(self.of):
            raise ValueError(f"there is no table {self.of!r}")
        own = _merged(tables[self.of], self.sets)
        return {**tables, self.of: own | {"text_of": max(own["text_of"], self.text_of)}}

    def settings(self) -> list[str]:
        """As they are written in the data."""
        return list(_settings("", self.sets))


def _merged(old: Any, new: Any) -> Any:
    if not isinstance(new, dict):
        return new
    if isinstance(old, dict):
        return old | {key: _merged(old.get(key), value) for key, value in new.items()}
    if not (isinstance(old, tuple | list) and all(isinstance(row, dict) for row in old)):
        return new
    if unknown := new.keys() - {row["name"] for row in old}:
        raise ValueError(f"there is no row {min(unknown)!r}")
    return [_merged(row, new.get(row["name"], {})) for row in old]


def _settings(path: str, value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _settings(f"{path}.{key}".lstrip("."), inner)
    else:
        yield f"{path} = [{', '.join(map(str, value))}]" if isinstance(value, list) else f"{path} = {value}"


def differs(stored: Dated, current: Dated) -> bool:
    """In a figure. What an earlier release did not store is no difference."""
    figures = stored.model_dump(exclude_unset=True, exclude={"text_of", "source"})
    return not _is_within(figures, current.model_dump())


def _is_within(part: Any, whole: Any) -> bool:
    if isinstance(part, dict) and isinstance(whole, dict):
        return all(_is_within(value, whole.get(key)) for key, value in part.items())
    if isinstance(part, tuple) and isinstance(whole, tuple):
        return len(part) == len(whole) and all(map(_is_within, part, whole))
    return bool(part == whole)
