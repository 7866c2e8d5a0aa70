"""The wizard's steps: a stage, or one figure of the statement."""

from enum import StrEnum

from bot.dialogue.cells import Cell
from bot.words.buttons import OVER_A_YEAR, UNDER_A_YEAR, Span


class Stage(StrEnum):
    SIZE = "size"
    # Only in stored drafts: the notice that once stood before a sole proprietor's questions.
    SOLE = "sole"
    SIZE_REVENUE = "size.revenue"
    SIZE_ASSETS = "size.assets"
    SIZE_EMPLOYEES = "size.employees"
    ACTIVITY = "activity"
    ALL_ACTIVITIES = "activity.all"
    PERIOD = "period"
    LAST_YEAR = "last_year"
    REVIEW = "review"
    STANDING = "standing"
    OVERDUE = "overdue"
    REGISTER = "register"
    BANKRUPT = "bankrupt"
    # The facts behind the caps, named as in Standing.
    FIRST_YEAR = "first_year"
    NEGATIVE_THREE_YEARS = "negative_three_years"
    HEAVY_DEBT_BEFORE_WAR = "heavy_debt_before_war"
    LOSSES_TWELVE_MONTHS = "losses_twelve_months"


Step = Stage | Cell
ACTIVITIES = (Stage.ACTIVITY, Stage.ALL_ACTIVITIES)
SIZE_MEASURES = (Stage.SIZE_REVENUE, Stage.SIZE_ASSETS, Stage.SIZE_EMPLOYEES)
FACTS = (
    Stage.FIRST_YEAR,
    Stage.NEGATIVE_THREE_YEARS,
    Stage.HEAVY_DEBT_BEFORE_WAR,
    Stage.LOSSES_TWELVE_MONTHS,
)
# Stages with fixed answers, the usual one first; each label is in the catalogue under the stage's key.
CHOICES: dict[Step, tuple[str, ...]] = {
    Stage.SIZE: ("micro", "small", "full", "sole", "unsure"),
    Stage.SOLE: ("go",),
    Stage.LAST_YEAR: ("skip", "type"),
    Stage.STANDING: ("none", "some"),
    Stage.OVERDUE: ("0", "31", "61", "91"),
    Stage.REGISTER: ("0", "9", "10"),
    Stage.BANKRUPT: ("no", "yes"),
    **dict.fromkeys(FACTS, ("no", "yes")),
}
# The typed figures that stand for those answers.
SPANS: dict[Step, dict[str, Span]] = {
    Stage.OVERDUE: {
        "0": Span("days", -1, 30),
        "31": Span("days", 30, 60),
        "61": Span("days", 60, 90),
        "91": Span("days", 90),
    },
    Stage.FIRST_YEAR: {"no": OVER_A_YEAR, "yes": UNDER_A_YEAR},
}
# Where Back leads from a stage off the main line.
DETOURS: dict[Step, Stage] = {
    Stage.SIZE_REVENUE: Stage.SIZE,
    Stage.SIZE_ASSETS: Stage.SIZE_REVENUE,
    Stage.SIZE_EMPLOYEES: Stage.SIZE_ASSETS,
    Stage.SOLE: Stage.SIZE,
    Stage.ALL_ACTIVITIES: Stage.ACTIVITY,
    Stage.OVERDUE: Stage.STANDING,
    Stage.REGISTER: Stage.OVERDUE,
    Stage.BANKRUPT: Stage.REGISTER,
    **dict.fromkeys(FACTS, Stage.STANDING),
}
