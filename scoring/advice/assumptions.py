"""What assumptions.toml holds."""

from decimal import Decimal
from functools import cache
from pathlib import Path

from scoring.reg351.datafiles import read_file
from scoring.reg351.rules import Cited
from scoring.reg351.schema import Day
from scoring.statement import Frozen


class Thresholds(Cited):
    loss_share: Decimal
    revenue_kept: Decimal


class Steps(Frozen):
    prompt_days: int
    curable_loss_share: Decimal


class Zones(Frozen):
    firm_classes: tuple[int, int]
    sole_classes: tuple[int, int]
    good_ratio_share: Decimal


class Assumptions(Frozen):
    as_of: Day
    concerns: Thresholds
    steps: Steps
    zones: Zones


@cache
def assumptions() -> Assumptions:
    return read_file(Path(__file__).with_name("assumptions.toml"), Assumptions)
