"""One user's data for one update. Writes are held until the commit, and reads see them."""

import json
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Executable, delete, func, insert, select, update

from bot.storage.engine import Engine
from bot.storage.limits import MAX_LINKS, MAX_RESULTS, LimitReached
from bot.storage.links import count_open, draw_token, is_token, read_shared
from bot.storage.records import Link, ResultSummary, SavedResult, SharedResult, now
from bot.storage.tables import inbox, links, results, users
from scoring.report import AnyReport, SoleReport, load_report

_SUMMARY = [column for column in results.c if column.name != "report"]
_LINK = [column for column in links.c if column.name not in ("title", "report")]


def _storable(text: str) -> str:
    """PostgreSQL takes no NUL, and neither engine half a surrogate pair."""
    return text.replace("\0", "").encode(errors="replace").decode()


def _report_columns(report: AnyReport) -> dict[str, Any]:
    columns = {
        "edition": report.assessment.edition,
        "borrower_class": report.assessment.borrower_class,
        "report": report.model_dump_json(),
    }
    if isinstance(report, SoleReport):
        # The figures are the last twelve months', and there is no Z.
        own = {"form": report.form, "kved": report.person.kved, "months": 12, "z": ""}
        return columns | own | {"company_code": None, "year": None}
    statement = report.statement
    return columns | {
        "company_code": statement.company_code and _storable(statement.company_code),
        "year": statement.year,
        "months": statement.months,
        "form": statement.form.value,
        "kved": statement.kved,
        "z": str(report.assessment.z),
    }


def _link_options(link: Link) -> dict[str, Any]:
    return {"with_amounts": link.with_amounts, "with_name": link.with_name, "expires_at": link.expires_at}


class Account:
    def __init__(self, engine: Engine, user_id: int, row: Mapping[Any, Any] | None) -> None:
        self._engine = engine
        self.user_id = user_id
        self.erased = False
        self.seen_at: datetime | None = row["seen_at"] if row else None
        self._load(row)

    def _load(self, row: Mapping[Any, Any] | None) -> None:
        self.language: str | None = row["language"] if row else None
        self.dialogue: str | None = row["dialogue"] if row else None
        # The open question's label, beside the dialogue so that it can be counted.
        self.step: str | None = row["step"] if row else None
        self._last_number: int = row["last_number"] if row else 0
        self._link_seed: str = row["link_seed"] if row else secrets.token_hex(32)
        self._result_count: int = row["result_count"] if row else 0
        self._link_count: int = row["link_count"] if row else 0
        self._writes: list[Executable] = []
        self._new_results: dict[int, dict[str, Any]] = {}
        self._changed_results: dict[int, dict[str, Any]] = {}
        self._deleted_results: set[int] = set()
        self._new_links: dict[str, SharedResult] = {}
        self._changed_links: dict[str, dict[str, Any]] = {}
        self._refreshed_links: dict[str, dict[str, Any]] = {}
        self._revoked_links: set[str] = set()

    def add_result(self, report: AnyReport, title: str) -> int:
        if self._result_count + len(self._new_results) - len(self._deleted_results) >= MAX_RESULTS:
            raise LimitReached(MAX_RESULTS)
        self._last_number += 1
        row = {"number": self._last_number, "title": _storable(title), "created_at": now()}
        row |= _report_columns(report)
        self._new_results[self._last_number] = row
        self._writes.append(insert(results).values(user_id=self.user_id, **row))
        return self._last_number

    def update_result(self, number: int, report: AnyReport | None = None, title: str | None = None) -> None:
        changes = _report_columns(report) if report else {}
        if title is not None:
            changes["title"] = _storable(title)
        if changes and self._issued(number):
            self._changed_results.setdefault(number, {}).update(changes)
            self._writes.append(
                update(results).filter_by(user_id=self.user_id, number=number).values(changes)
            )

    def delete_result(self, number: int) -> None:
        """Its links go with it."""
        if self._issued(number):
            self._deleted_results.add(number)
            for table in (links, results):
                self._writes.append(delete(table).filter_by(user_id=self.user_id, number=number))

    async def result(self, number: int) -> SavedResult[AnyReport] | None:
        if not self._issued(number) or number in self._deleted_results:
            return None
        if (row := self._new_results.get(number)) is None:
            stored = await self._engine.rows(select(results).filter_by(user_id=self.user_id, number=number))
            if not stored:
                return None
            row = dict(stored[0])
        row = row | self._changed_results.get(number, {})
        return SavedResult(number, row["title"], row["created_at"], load_report(row["report"]))

    async def results(self) -> list[ResultSummary]:
        """Newest first."""
        query = select(*_SUMMARY).filter_by(user_id=self.user_id)
        stored = await self._engine.rows(query) if self._result_count else []
        rows = {row["number"]: dict(row) for row in stored} | self._new_results
        return [
            ResultSummary.from_row(rows[number] | self._changed_results.get(number, {}))
            for number in sorted(rows.keys() - self._deleted_results, reverse=True)
        ]

    def add_link(self, number: int, report: AnyReport, title: str) -> Link:
        """The link keeps its own copy of the report, so later changes do not reach it.

        Call `links` first: that is what stops expired ones from counting toward the limit.
        """
        if self._link_count + len(self._new_links) - len(self._revoked_links) >= MAX_LINKS:
            raise LimitReached(MAX_LINKS)
        token, self._link_seed = draw_token(self._link_seed)
        link, title = Link(token, number), _storable(title)
        self._new_links[token] = SharedResult(link, title, report)
        row = asdict(link) | {"user_id": self.user_id, "title": title, "report": report.model_dump_json()}
        self._writes.append(insert(links).values(row))
        return link

    def update_link(self, link: Link) -> None:
        """Stores what the link discloses and when it expires."""
        options = self._changed_links[link.token] = _link_options(link)
        self._writes.append(update(links).filter_by(user_id=self.user_id, token=link.token).values(options))

    def refresh_link(self, token: str, report: AnyReport, title: str) -> None:
        title = _storable(title)
        self._refreshed_links[token] = {"title": title, "report": report}
        snapshot = {"title": title, "report": report.model_dump_json()}
        self._writes.append(update(links).filter_by(user_id=self.user_id, token=token).values(snapshot))

    def revoke_link(self, token: str) -> None:
        if is_token(token):
            self._revoked_links.add(token)
            self._writes.append(delete(links).filter_by(user_id=self.user_id, token=token))

    async def links(self, number: int | None = None) -> list[Link]:
        """Own links, newest first. An expired one is as good as gone, though it may not be purged yet."""
        query = select(*_LINK).filter_by(user_id=self.user_id).order_by(links.c.created_at)
        stored = await self._engine.rows(query) if self._link_count else []
        live = [link for link in map(Link.from_row, stored) if not link.expired]
        self._link_count = len(live)
        known = [*live, *(shared.link for shared in self._new_links.values())]
        return [
            replace(link, **self._changed_links.get(link.token, {}))
            for link in reversed(known)
            if link.token not in self._revoked_links
            and link.number not in self._deleted_results
            and number in (None, link.number)
        ]

    async def shared(self, token: str, *, count: bool = True) -> SharedResult | None:
        """Any user's link, its settings as last committed; None if it is unknown, expired or revoked."""
        shared = self._new_links.get(token) or await read_shared(self._engine, token)
        if shared is None or shared.link.expired:
            return None
        if count:
            self._writes.append(count_open(token))
        return replace(shared, **self._refreshed_links.get(token, {}))

    async def export(self) -> dict[str, Any]:
        """Everything committed about the user, ready for `json.dumps`."""
        exported: dict[str, Any] = {
            "user_id": self.user_id,
            "language": self.language,
            "last_seen": self.seen_at and self.seen_at.isoformat(),
            "dialogue": self.dialogue and json.loads(self.dialogue),
        }
        queries = {
            "results": select(*results.c["number", "title", "created_at", "report"]).order_by("number"),
            "links": select(links).order_by("created_at"),
            "unhandled_messages": select(*inbox.c["received_at", "payload"]).where(inbox.c.set_aside),
        }
        for name, query in queries.items():
            rows = await self._engine.rows(query.filter_by(user_id=self.user_id))
            exported[name] = [{key: _exported(key, value) for key, value in row.items()} for row in rows]
        return exported

    def finish_updates(self, update_ids: Sequence[int]) -> None:
        """Later updates of this user's that the present one has answered. They are done with its commit."""
        answered = update(inbox).filter_by(user_id=self.user_id).where(inbox.c.update_id.in_(update_ids))
        self._writes.append(answered.values(user_id=None, payload=None))

    def erase(self) -> None:
        """Messages sent after this one are still answered; handled ones were wiped as they were handled."""
        self._load(None)
        self.erased = True
        self._writes = [
            delete(links).filter_by(user_id=self.user_id),
            delete(results).filter_by(user_id=self.user_id),
            delete(users).filter_by(id=self.user_id),
            update(inbox).filter_by(user_id=self.user_id, set_aside=True).values(user_id=None, payload=None),
        ]

    def held_writes(self) -> tuple[list[Executable], dict[str, Any] | None, list[Executable]]:
        """Statements, then the user's row (None once erased), then statements that need the row."""
        if self.erased and not (self.language or self.dialogue or self._last_number):
            return self._writes, None, []
        row = {
            "id": self.user_id,
            "language": self.language,
            "dialogue": self.dialogue,
            "step": self.step,
            "last_number": self._last_number,
            "link_seed": self._link_seed,
            "result_count": self._result_count,
            "link_count": self._link_count,
            "seen_at": now(),
        }
        if not self._writes:
            return [], row, []
        counts = {
            name: select(func.count()).where(table.c.user_id == self.user_id).scalar_subquery()
            for name, table in (("result_count", results), ("link_count", links))
        }
        return self._writes, row, [update(users).filter_by(id=self.user_id).values(counts)]

    def _issued(self, number: int) -> bool:
        # A button can be forged, and a number beyond 32 bits is an error to PostgreSQL.
        return 0 < number <= self._last_number


def _exported(key: str, value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat()
    return json.loads(value) if key in ("report", "payload") else value
