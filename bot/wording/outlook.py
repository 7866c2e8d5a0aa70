"""The one sentence on whether to apply. It follows from the record, the concerns and the class together."""

from bot.i18n import Translator
from bot.wording.zones import zone_of
from scoring.loan import LoanCheck
from scoring.loan.room import firm_room, sole_has_room
from scoring.reg351 import Proprietor, Standing, is_repealed
from scoring.reg351.cautions import LIKELY_SLIPS
from scoring.reg351.model import WORST_MODEL_CLASS
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport

_BOUND_THE_EARNINGS = ("no_room", "no_profit_to_spare", "little_profit")


def outlook(report: AnyReport, t: Translator, *, amounts: bool) -> str | None:
    """Where amounts are hidden, so are the loan check and whatever would give the earnings away."""
    if is_repealed(report.assessment.edition):
        return None
    check = report.loan_check if amounts else None
    case = _of_sole(report, check) if isinstance(report, SoleReport) else _of_firm(report, check)
    return t(f"result.outlook.{case}") if amounts or case not in _BOUND_THE_EARNINGS else None


def _by_record(record: Standing | Proprietor, listed_from: int) -> str | None:
    if record.bankrupt:
        return "bankruptcy"
    if record.overdue_days:
        return "overdue"
    return "register" if (record.register_class or 0) >= listed_from else None


def _asks_too_much(check: LoanCheck | None) -> bool:
    return bool(check and check.amount_sought and check.verdict != "comfortable")


def _nothing_fits(check: LoanCheck | None) -> bool:
    return bool(check and check.largest < check.assumptions.least_loan)


def _of_sole(report: SoleReport, check: LoanCheck | None) -> str:
    if by_record := _by_record(report.person, WORST_SOLE_CLASS):
        return by_record
    if not sole_has_room(report.person, report.assessment):
        return "no_room"
    if _nothing_fits(check):
        return "nothing_fits"
    return "too_much" if _asks_too_much(check) else "good"


def _of_firm(report: Report, check: LoanCheck | None) -> str:
    assessment, number = report.assessment, report.assessment.borrower_class
    concerns, zone = [each.code for each in report.concerns], zone_of(report, number)
    if by_record := _by_record(report.standing, WORST_MODEL_CLASS):
        return by_record
    if assessment.warns_of("no_revenue", "no_assets"):
        return "idle"
    if report.loss:
        return "loss" if zone == "weak" else "loss_despite_class"
    if assessment.warns_of("interest_uncovered"):
        return "interest"
    room = firm_room(report.statement, check.terms if check else None)
    if room == "none":
        return "no_profit_to_spare"
    if _nothing_fits(check):
        return "nothing_fits"
    if zone == "weak":
        if "negative_equity" in concerns or number >= WORST_MODEL_CLASS:
            return "very_hard"
        return "hard_after_a_fall" if concerns else "hard"
    if concerns:
        return f"explain.{'both' if len(concerns) > 1 else concerns[0]}"
    if assessment.warns_of(*LIKELY_SLIPS):
        return "check_figures"
    if _asks_too_much(check):
        return "too_much"
    if room == "little":
        return "little_profit"
    # A class that may turn out worse is advised on as that one.
    worst = zone_of(report, assessment.worst_class_named)
    return "unsettled" if worst == "weak" else worst
