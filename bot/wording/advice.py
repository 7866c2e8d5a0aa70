"""Plans, headroom and peers in plain words."""

from decimal import Decimal
from math import inf

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording.section import Section
from scoring.advice import Action, Advice, Headroom, Plan, margins, moves_for, shortlist
from scoring.reg351 import Indicator
from scoring.reg351.model import WORST_MODEL_CLASS
from scoring.report import Report
from scoring.statement import Form, Statement

_DEBT_CAPS = ("negative_equity", "heavy_debt", "long_losses")


def advice_sections(report: Report, t: Translator, *, amounts: bool) -> list[Section]:
    """Plans first. Headroom is nothing but amounts, so it goes with them."""
    if not report.advice:
        return []
    sections = [_plans_section(report, report.advice, t, amounts), _margin_section(report, t)]
    if amounts and report.advice.headroom:
        sections.append(headroom_section(report, t))
    return sections


def peer_line(report: Report, t: Translator) -> str | None:
    peers, assessment = report.advice and report.advice.peers, report.assessment
    # The peers all have revenue; a firm without any cannot fairly be ranked among them.
    if not peers or any(caution.code == "no_revenue" for caution in assessment.warnings):
        return None
    size = t("advice.peers.large") if assessment.form is Form.FULL else t("advice.peers.small")
    if len(peers.sections) > 1:
        firms = t("advice.peers.of_model", size=size)
    elif (key := f"advice.peers.of.{peers.sections}") in t:
        firms = t(key, size=size)
    else:
        firms = t("advice.peers.of_section", size=size, section=t(f"section.{peers.sections}"))
    if peers.percentile < 1:
        return t("advice.peers.last", firms=firms, year=peers.year)
    key = "advice.peers.below" if peers.percentile < 50 else "advice.peers.better"
    return t(key, percent=int(peers.percentile), firms=firms, year=peers.year)


def peer_median(report: Report, indicator: Indicator, t: Translator) -> str | None:
    peers = report.advice and report.advice.peers
    if not peers or indicator.ratio.is_off_form(report.statement.form):
        return None
    if (median := peers.medians.get(indicator.id)) is None:
        return None
    if indicator.ratio.times_365:
        value = t("result.days", number=t.number(median / 100))
    else:
        value = f"{t.number(median)}%"
    return t("advice.peers.median", value=value)


def move_name(move: str, t: Translator) -> str:
    return t(f"advice.name.{move}")


def action_text(action: Action, statement: Statement, t: Translator, *, amounts: bool = True) -> str:
    """An imperative that can stand inside a sentence."""
    if not amounts:
        name = move_name(action.move, t)
        return name[0].lower() + name[1:]
    amount = t.money(action.amount)
    if moves_for(statement.form)[action.move].changes_results:
        whole_year = statement.months == 12
        span = t("advice.span.year") if whole_year else t.plural("result.period.months", statement.months)
        amount = t("advice.span.over", amount=amount, span=span)
    return t(f"advice.do.{action.move}", amount=amount)


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def headroom_section(report: Report, t: Translator) -> Section:
    model_class = report.assessment.model_class
    if model_class == WORST_MODEL_CLASS:
        rows = [t("advice.headroom.bottom")]
    else:
        rooms = report.advice.headroom if report.advice else ()
        rows = [t("advice.headroom.intro", number=model_class), *(_room_text(room, t) for room in rooms)]
    held = say.correction_texts(report.assessment, t)
    rows += _caps_that_may_hold(report, t)
    return Section(t("advice.headroom.title"), [*held, *rows, t("advice.headroom.no_offer")])


def _caps_that_may_hold(report: Report, t: Translator) -> list[str]:
    return [say.warning_text(each, t) for each in report.assessment.warnings if each.code in _DEBT_CAPS]


def _room_text(room: Headroom, t: Translator) -> str:
    purpose = t(f"advice.purpose.{room.move}")
    if not room.amount:
        key = "advice.headroom.no_assets" if room.at_limit else "advice.headroom.none"
        return t(key, purpose=purpose)
    key = "advice.headroom.at_least" if room.at_limit else "advice.headroom.up_to"
    return t(key, purpose=purpose, amount=t.money(room.amount))


def _plans_section(report: Report, advice: Advice, t: Translator, amounts: bool) -> Section:
    rows = _what_holds_the_class(report, t)
    if report.assessment.model_class == 1:
        rows.append(t("advice.plans.top"))
    elif advice.plans:
        if len(advice.plans[0].actions) > 1:
            rows.append(t("advice.plans.pairs"))
        plans = shortlist(advice.plans, report.statement.form)
        rows += [f"• {_plan_text(plan, report, t, amounts)}" for plan in plans]
        rows += _caps_that_may_hold(report, t)
        rows.append(t("advice.plans.assumptions"))
    else:
        rows.append(t("advice.plans.none_yet") if advice.unasked else t("advice.plans.none"))
        rows += filter(None, [_nearest_band(report, advice, t, amounts)])
    if advice.unasked:
        rows.append(t("advice.plans.unasked", lines=", ".join(map(str, advice.unasked))))
    return Section(t("advice.plans.title"), rows)


def _what_holds_the_class(report: Report, t: Translator) -> list[str]:
    assessment = report.assessment
    rows = [t(f"advice.held.{code}") for code in report.obstacles]
    if assessment.corrections:
        rows.append(t("advice.held.without", now=assessment.borrower_class, number=assessment.model_class))
    return rows


def _plan_text(plan: Plan, report: Report, t: Translator, amounts: bool) -> str:
    steps = [action_text(action, report.statement, t, amounts=amounts) for action in plan.actions]
    what = sentence(t("advice.plans.and").join(steps))
    reached = report.class_after(plan)
    key = "advice.plans.plan"
    if reached >= report.assessment.borrower_class:
        key, reached = "advice.plans.plan_once_cleared", plan.model_class
    return t(key, what=what, number=reached, pd=say.pd_range(report.assessment.pd_scale[reached - 1], t))


def _nearest_band(report: Report, advice: Advice, t: Translator, amounts: bool) -> str | None:
    assessment, nearest = report.assessment, advice.nearest_band
    if nearest and nearest.band is not None:
        indicator = next(each for each in assessment.indicators if each.id == nearest.ratio)
        band, gain = nearest.band, nearest.z - assessment.z
        what = action_text(nearest.action, report.statement, t, amounts=amounts)
        how = t("advice.nearest.how", what=what)
    else:
        movable = (each for each in assessment.indicators if not each.ratio.is_off_form(assessment.form))
        targets = ((each, each.better_band()) for each in movable)
        if not (found := [(each, band) for each, band in targets if band is not None]):
            return None
        indicator, band = min(found, key=lambda target: _relative_gap(*target))
        gain, how = indicator.term.weight * (indicator.term.x[band] - indicator.x), ""
    aim = t(
        "advice.nearest.band",
        name=say.indicator_name(indicator, t),
        value=say.indicator_value(indicator, t),
        band=say.band_range(indicator, band, t),
        gain=_points(gain, t),
    )
    return f"{aim} {how}".strip()


def _relative_gap(indicator: Indicator, band: int) -> float:
    if indicator.value is None or indicator.band is None:
        return inf
    edge = float(indicator.term.edges[band - 1 if band > indicator.band else band])
    return abs(edge - indicator.value) / (max(abs(edge), abs(indicator.value)) or 1)


def _margin_section(report: Report, t: Translator) -> Section:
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
