"""What the storage hands out. Times are in UTC."""

from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Self

from sqlalchemy import RowMapping

from scoring.report import Report
from scoring.statement import Form


def now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class SavedResult:
    number: int
    title: str
    created_at: datetime
    report: Report


@dataclass(frozen=True)
class ResultSummary:
    number: int
    title: str
    created_at: datetime
    company_code: str | None
    year: int | None
    months: int
    form: Form
    kved: str
    edition: str
    z: Decimal
    borrower_class: int

    @classmethod
    def from_row(cls, row: dict[str, Any]) -> Self:
        values = {each.name: row[each.name] for each in fields(cls)}
        return cls(**(values | {"form": Form(row["form"]), "z": Decimal(row["z"])}))


@dataclass(frozen=True)
class Link:
    """Change one with `dataclasses.replace` and `Account.update_link`."""

    token: str
    number: int
    with_amounts: bool = False
    with_name: bool = False
    expires_at: datetime | None = None
    opens: int = 0
    created_at: datetime = field(default_factory=now)

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= now()

    @classmethod
    def from_row(cls, row: RowMapping) -> Self:
        return cls(**{each.name: row[each.name] for each in fields(cls)})


@dataclass(frozen=True)
class SharedResult:
    link: Link
    title: str
    report: Report
