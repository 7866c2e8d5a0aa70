"""Where a firm stands among others of its size and section, from tables of aggregates."""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from math import ceil
from pathlib import Path
from statistics import median

from pydantic import Field, ValidationError

from scoring.reg351 import EditionError, Editions, Model, NoModel
from scoring.statement import Frozen, Statement
from scoring.statement.sums import add_up

MIN_PEERS = 200
# The folder, inside that of the operator's editions, whose tables outrank the built-in ones.
PEERS_FOLDER = "peers"
_BUILT_IN = Path(__file__).with_name("peer_tables")
_QUANTILES = 200
_Z = "Z"
# Each firm's Z, and each ratio's values where it has one. Arrays, since a year has 435,000 firms.
_Values = defaultdict[str, "array[float]"]


class PeerGroup(Frozen):
    model: str
    # One section, or all those of the model.
    sections: str
    firms: int
    # Z at each half per cent of the firms, ascending.
    z: tuple[float, ...] = Field(min_length=1)
    medians: dict[str, float]


class PeerTable(Frozen):
    edition: str
    year: int
    groups: tuple[PeerGroup, ...]


class Peers(Frozen):
    year: int
    sections: str
    firms: int
    # The share with a strictly lower Z, rounded down to half a per cent.
    percentile: float
    medians: dict[str, float]


@cache
def load_peer_tables(editions_dir: Path | None = None) -> dict[str, PeerTable]:
    """The tables by edition."""
    tables = {}
    for folder in (_BUILT_IN, editions_dir / PEERS_FOLDER) if editions_dir else (_BUILT_IN,):
        for path in sorted(folder.glob("[!.]*.json")):
            try:
                table = PeerTable.model_validate_json(path.read_bytes())
            except (OSError, ValidationError):
                raise EditionError(
                    f"{path}: not a table of peers; rebuild it with `kredytomir peers`"
                ) from None
            tables[table.edition] = table
    return tables


def find_peers(model: Model, section: str, z: Decimal, editions_dir: Path | None = None) -> Peers | None:
    if not (table := load_peer_tables(editions_dir).get(model.edition.id)):
        return None
    groups = [group for group in table.groups if group.model == model.name and section in group.sections]
    if not groups:
        return None
    group = min(groups, key=lambda group: len(group.sections))
    return Peers(
        year=table.year,
        sections=group.sections,
        firms=group.firms,
        percentile=100 * bisect_left(group.z, float(z)) / len(group.z),
        medians=group.medians,
    )


def build_peer_tables(statements: Iterable[Statement], editions: Editions, year: int) -> list[PeerTable]:
    """A table for each edition, but the cross-checks, that has a group of enough firms with revenue."""
    wanted = [edition for edition in editions.by_id.values() if not edition.cross_check_only]
    scored: dict[tuple[str, str, str], _Values] = defaultdict(lambda: defaultdict(lambda: array("d")))
    for statement in statements:
        if add_up("2000+2010", statement.lines) <= 0:
            continue
        for edition in wanted:
            try:
                model = editions.model_for(statement.form, statement.section, edition.id)
            except NoModel:
                continue
            readings = model.read(statement.on_annual_basis())
            values = scored[edition.id, model.name, statement.section]
            values[_Z].append(float(model.z(readings)))
            for (term, ratio), reading in zip(model.terms, readings, strict=True):
                # A zero for want of the line says nothing of what is usual.
                if reading.value is not None and not ratio.is_off_form(model.form):
                    values[term.ratio].append(reading.value)
    tables = []
    for edition in wanted:
        groups = []
        for name, card in edition.models.items():
            members = {section: [scored[edition.id, name, section]] for section in card.sections}
            if any(_count(firms) < MIN_PEERS for firms in members.values()):
                members[card.sections] = [own for firms in members.values() for own in firms]
            groups += [
                _summarise(name, sections, [term.ratio for term in card.terms], firms)
                for sections, firms in members.items()
                if _count(firms) >= MIN_PEERS
            ]
        if groups:
            tables.append(PeerTable(edition=edition.id, year=year, groups=tuple(groups)))
    return tables


def _count(firms: list[_Values]) -> int:
    return sum(len(own[_Z]) for own in firms)


def _summarise(model: str, sections: str, ratios: list[str], firms: list[_Values]) -> PeerGroup:
    ranked = sorted(z for own in firms for z in own[_Z])
    medians = {}
    for ratio in ratios:
        if values := [value for own in firms for value in own[ratio]]:
            medians[ratio] = round(median(values), 2)
    return PeerGroup(
        model=model,
        sections=sections,
        firms=len(ranked),
        z=tuple(ranked[ceil(len(ranked) * rank / _QUANTILES) - 1] for rank in range(1, _QUANTILES + 1)),
        medians=medians,
    )
