"""Good, middling and weak: the three words, and colours, for a class and for a ratio."""

from typing import Literal

from scoring.advice.assumptions import assumptions
from scoring.reg351 import Indicator
from scoring.report import AnyReport, SoleReport

Zone = Literal["good", "middling", "weak"]


def zone_of(report: AnyReport, number: int) -> Zone:
    """Of a class on the report's scale."""
    zones = assumptions().zones
    good, middling = zones.sole_classes if isinstance(report, SoleReport) else zones.firm_classes
    return "good" if number <= good else "middling" if number <= middling else "weak"


def ratio_zone(indicator: Indicator) -> Zone:
    if indicator.points < 0:
        return "weak"
    return (
        "good" if indicator.x >= assumptions().zones.good_ratio_share * max(indicator.term.x) else "middling"
    )
