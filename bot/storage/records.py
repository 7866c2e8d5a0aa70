"""What the storage hands out. Times are in UTC."""

from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Generic, Literal, Self

from sqlalchemy import RowMapping
from typing_extensions import TypeVar

from scoring.reg351.sole import SOLE
from scoring.report import AnyReport, Report
from scoring.statement import Form

# Most of the bot deals in firms' results only.
Kind_co = TypeVar("Kind_co", bound=AnyReport, default=Report, covariant=True)


def now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class SavedResult(Generic[Kind_co]):
    number: int
    title: str
    created_at: datetime
    report: Kind_co


@dataclass(frozen=True)
class ResultSummary:
    number: int
    title: str
    created_at: datetime
    company_code: str | None
    year: int | None
    months: int
    form: Form | Literal["sole"]
    kved: str
    edition: str
    # None for a sole proprietor.
    z: Decimal | None
    borrower_class: int

    @classmethod
    def from_row(cls, row: dict[str, Any]) -> Self:
        values = {each.name: row[each.name] for each in fields(cls)}
        if row["form"] == SOLE:
            return cls(**(values | {"z": None}))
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
    report: AnyReport
