"""A small loan need not be assessed by the class. That is said briefly beside bad news, and in full apart."""

from bot.i18n import Translator
from bot.wording.assessment import pd_range
from bot.wording.section import Section
from bot.wording.speech import exact_money
from bot.wording.zones import zone_of
from scoring.reg351 import Assessment, is_repealed
from scoring.reg351.rules import CAP_CODES
from scoring.reg351.small_loans import routes
from scoring.report import AnyReport, SoleReport


def route_note(report: AnyReport, t: Translator, key: str) -> str | None:
    """None where the routes are closed."""
    return t(key, limit=exact_money(report.small_loan.limit, t)) if report.small_loan else None


def route_escapes(report: AnyReport, number: int) -> bool:
    """Whether that class is a poor one, which a bank need not give for a small loan."""
    route = report.small_loan
    return bool(route and route.borrower_class < number and zone_of(report, number) == "weak")


def states_a_rule(assessment: Assessment) -> bool:
    """A cap or the interest test, neither of which holds on the routes."""
    worse = (each for each in assessment.warnings if (each.borrower_class or 0) > assessment.borrower_class)
    named = {each.code for each in assessment.corrections} | {each.code for each in worse}
    return not named.isdisjoint(CAP_CODES) or assessment.warns_of("interest_uncovered")


def note_beside_the_class(report: AnyReport, t: Translator, key: str | None = None) -> str | None:
    if not isinstance(report, SoleReport) and states_a_rule(report.assessment):
        return route_note(report, t, key or "small_loan.note.of_rules")
    is_poor = route_escapes(report, report.assessment.borrower_class)
    return route_note(report, t, key or "small_loan.note") if is_poor else None


def routes_sections(report: AnyReport, t: Translator) -> list[Section]:
    if is_repealed(report.assessment.edition):
        return []
    law, route, kind = routes(), report.small_loan, "sole" if isinstance(report, SoleReport) else "firm"
    how = t(
        "small_loan.how",
        limit=exact_money(route.limit if route else law.firm.limit, t),
        contracts=t.number(law.pooled_contracts),
        share=t.number(100 * law.simplified_capital_share),
    )
    if route:
        own = t(f"small_loan.{kind}", pd=pd_range(route.pd, t))
        rows = [how, own, t("small_loan.no_promise")]
    else:
        rows = [how, t("small_loan.closed")]
    closed_to = t("small_loan.closed_to", days=law.firm.classes[-1].overdue_up_to) if kind == "firm" else None
    source = t("small_loan.source", day=t.date(law.text_of))
    return [Section(t("small_loan.title"), list(filter(None, [*rows, closed_to, source])))]
