"""Plans and peers in plain words."""

from collections.abc import Sequence
from decimal import Decimal

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import speech
from bot.wording.concerns import loss_step
from bot.wording.section import Section
from bot.wording.small_loans import route_note
from bot.wording.text import sentence
from bot.wording.weak_spots import general_step
from bot.wording.zones import zone_of
from scoring.advice import Action, Plan, margins, moves_for, shortlist
from scoring.advice.fit import suits
from scoring.advice.rounding import round_up
from scoring.loan.room import firm_room
from scoring.reg351 import Assessment, Caution
from scoring.reg351.rules import CAP_CODES
from scoring.report import Report
from scoring.statement import Form, Statement

_DUE_THIS_YEAR = 1610


def advice_sections(report: Report, t: Translator, *, amounts: bool) -> list[Section]:
    return [plans_section(report, t, amounts=amounts), margin_section(report, t)] if report.advice else []


def peer_line(report: Report, t: Translator) -> str | None:
    peers, assessment = report.advice and report.advice.peers, report.assessment
    # The peers all have revenue; a firm without any cannot fairly be ranked among them.
    if not peers or report.assessment.warns_of("no_revenue"):
        return None
    size = t("advice.peers.large") if assessment.form is Form.FULL else t("advice.peers.small")
    if len(peers.sections) > 1:
        firms = t("advice.peers.of_model", size=size)
    elif (key := f"advice.peers.of.{peers.sections}") in t:
        firms = t(key, size=size)
    else:
        firms = t("advice.peers.of_section", size=size, section=t(f"section.{peers.sections}"))
    lower = int(peers.percentile)
    if lower < 50:
        return t("advice.peers.below", number=min(100 - lower, 99), firms=firms, year=peers.year)
    return t("advice.peers.better", number=lower, firms=firms, year=peers.year)


def move_name(move: str, t: Translator) -> str:
    return t(f"advice.name.{move}")


def _over_the_period(amount: str, move: str, statement: Statement, t: Translator) -> str:
    if not moves_for(statement.form)[move].changes_results:
        return amount
    span = (
        t("advice.span.year")
        if statement.months == 12
        else t.plural("result.period.months", statement.months)
    )
    return t("advice.span.over", amount=amount, span=span)


def action_text(action: Action, statement: Statement, t: Translator) -> str:
    """An imperative with the exact amount, for a change that the owner chose."""
    return t(
        f"advice.do.{action.move}", amount=_over_the_period(t.money(action.amount), action.move, statement, t)
    )


def _per_cent(action: Action, statement: Statement) -> Decimal:
    return 100 * action.amount / statement.whole_amount(moves_for(statement.form)[action.move].whole)


def steps_text(actions: Sequence[Action], report: Report, t: Translator, *, amounts: bool) -> str:
    """Advice: how much in per cent, and then in money."""
    statement, steps = report.statement, []
    for exact, rounded in zip(actions, round_up(actions, statement, report.assessment), strict=True):
        share = speech.share_at_least(_per_cent(exact, statement), t)
        money = _over_the_period(speech.exact_money(rounded.amount, t), exact.move, statement, t)
        steps.append(t(f"advice.step.{exact.move}", share=share, money=f" ({money})" if amounts else ""))
    return sentence(t("advice.plans.and").join(steps))


def next_step(report: Report, t: Translator, *, amounts: bool) -> str:
    """The one thing to do first. What a lender will ask about comes before a better class."""
    assessment, concerns = report.assessment, [each.code for each in report.concerns]
    held = assessment.corrections[-1].code if assessment.corrections else next(iter(report.obstacles), None)
    if held and held not in CAP_CODES:
        return t(f"advice.held.{held}")
    if assessment.warns_of("no_revenue"):
        return t("weak.without.2000.step")
    if report.loss:
        return loss_step(report.loss, t, amounts=amounts)
    if held:
        return " ".join([t(f"advice.held.{held}"), *_capital_needed(report, t, amounts)])
    if assessment.warns_of("interest_uncovered"):
        return t("advice.plans.interest")
    if "negative_equity" in concerns:
        return t("concern.negative_equity.step")
    plans, moves = _suitable_plans(report), moves_for(report.statement.form)
    if firm_room(report.statement, report.terms if amounts else None) != "enough":
        earning = (plan for plan in plans if all(moves[each.move].changes_results for each in plan.actions))
        plan = next(earning, None)
        repays = report.statement.lines.get(_DUE_THIS_YEAR) or (
            amounts and report.terms and report.terms.payments
        )
        general = t("advice.plans.less_debt" if repays else "advice.plans.more_profit")
        return _plan_text(plan, report, t, amounts) if plan else general
    is_good = zone_of(report, assessment.borrower_class) == "good"
    if is_good and "revenue_fell" in concerns:
        return t("concern.revenue_fell.step")
    if assessment.model_class == 1:
        return t("advice.plans.top")
    plan = next(iter(plans), None)
    if is_good and (not plan or any(moves[action.move].needs_owners_money for action in plan.actions)):
        return t("advice.plans.good_enough")
    if not plan:
        return _step_without_a_plan(report, t, amounts)
    text = _plan_text(plan, report, t, amounts)
    on_the_edge = all(_per_cent(action, report.statement) < 1 for action in plan.actions)
    return t("advice.plans.on_the_edge", plan=text) if on_the_edge else text


def _suitable_plans(report: Report) -> list[Plan]:
    statement, plans = report.statement, report.advice.plans if report.advice else ()
    return shortlist(tuple(plan for plan in plans if suits(plan.actions, statement)), statement.form)


def _step_without_a_plan(report: Report, t: Translator, amounts: bool) -> str:
    if report.loss and not report.assessment.warns_of("no_revenue"):
        return loss_step(report.loss, t, amounts=amounts)
    action = report.advice.best_step if report.advice else None
    if action and suits([action], report.statement):
        return t("advice.plans.closer", what=steps_text([action], report, t, amounts=amounts))
    return general_step(report, t)


def doubts(assessment: Assessment, t: Translator) -> list[str]:
    """The warnings that undermine any amount worked out from the statement."""
    texts = say.warning_texts(assessment, t, leading=True)
    if any(caution.mismatch for caution in assessment.warnings):
        texts.append(t("result.plainly.does_not_add_up"))
    return texts


def new_warnings(before: Assessment, after: Assessment, t: Translator) -> list[str]:
    def topic(caution: Caution) -> tuple[str, str | int | None]:
        return caution.code, caution.mismatch.parts if caution.mismatch else caution.borrower_class

    known = set(map(topic, before.warnings))
    return [say.warning_text(each, t) for each in after.warnings if topic(each) not in known]


def class_change(before: Assessment, after: Assessment, t: Translator) -> str:
    if after.borrower_class != before.borrower_class:
        better = after.borrower_class < before.borrower_class
        return t("advice.change.better") if better else t("advice.change.worse")
    if after.model_class != before.model_class:
        return t("advice.change.held", before=before.model_class, after=after.model_class)
    return t("advice.change.same")


def _caps_that_may_hold(report: Report, t: Translator) -> list[str]:
    return [say.warning_text(each, t) for each in report.assessment.warnings if each.code in CAP_CODES]


def plans_section(report: Report, t: Translator, *, amounts: bool) -> Section:
    rows = _what_holds_the_class(report, t, amounts)
    plans, unasked = _suitable_plans(report), report.advice.unasked if report.advice else ()
    if report.assessment.model_class == 1:
        rows = rows or [t("advice.plans.top")]
    elif plans:
        rows += (
            [t("advice.plans.idle")] if report.assessment.warns_of("no_revenue") else _loss_first(report, t)
        )
        if len(plans[0].actions) > 1:
            rows.append(t("advice.plans.pairs"))
        rows += [f"• {_plan_text(plan, report, t, amounts)}" for plan in plans]
        rows += _caps_that_may_hold(report, t)
        rows.append(t("advice.plans.assumptions"))
    else:
        rows.append(t("advice.plans.none_yet") if unasked else t("advice.plans.none"))
        rows.append(f"• {_step_without_a_plan(report, t, amounts)}")
    if unasked:
        rows.append(t("advice.plans.unasked"))
    states_a_cap = any(code in CAP_CODES for code in report.obstacles) or (
        plans and _caps_that_may_hold(report, t)
    )
    rows += filter(None, [route_note(report, t, "small_loan.note.of_caps") if states_a_cap else None])
    return Section(t("advice.plans.title"), rows)


def _loss_first(report: Report, t: Translator) -> list[str]:
    return [t("advice.plans.loss")] if report.loss else []


def _what_holds_the_class(report: Report, t: Translator, amounts: bool) -> list[str]:
    assessment = report.assessment
    rows = [t(f"advice.held.{code}") for code in report.obstacles]
    rows += _capital_needed(report, t, amounts)
    if assessment.corrections:
        rows.append(t("advice.held.without", now=assessment.borrower_class, number=assessment.model_class))
    return rows


def _capital_needed(report: Report, t: Translator, amounts: bool) -> list[str]:
    capital = report.advice.capital_to_lift_caps if report.advice and amounts else None
    return [t("advice.held.capital", amount=speech.money_at_least(capital, t))] if capital else []


def _plan_text(plan: Plan, report: Report, t: Translator, amounts: bool) -> str:
    what = steps_text(plan.actions, report, t, amounts=amounts)
    reached = report.class_after(plan)
    key = "advice.plans.plan"
    if reached >= report.assessment.borrower_class:
        key, reached = "advice.plans.plan_once_cleared", plan.model_class
    elif any(
        each.code in CAP_CODES and (each.borrower_class or 0) > reached for each in report.assessment.warnings
    ):
        key = "advice.plans.plan_unless_capped"
    return t(key, what=what, number=reached, pd=say.pd_range(report.assessment.pd_scale[reached - 1], t))


def margin_section(report: Report, t: Translator) -> Section:
    assessment = report.assessment
    up, down = margins(assessment)
    number = assessment.model_class
    rows = [t("advice.margin.z", z=t.number(assessment.z, 3), number=number)]
    if up is not None:
        rows.append(t("advice.margin.up", number=number - 1, points=_points(up, t)))
    if down is not None:
        rows.append(t("advice.margin.down", number=number + 1, points=_points(down, t)))
    return Section(t("advice.margin.title"), rows)


def _points(points: Decimal, t: Translator) -> str:
    return t.number(points, 3 if points >= Decimal("0.001") else 7)
