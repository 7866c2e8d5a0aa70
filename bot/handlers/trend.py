"""One firm's Z and class over time."""

from aiogram import Router
from aiogram.types import CallbackQuery

from bot.conversation.filters import opens
from bot.conversation.results import send_drawing
from bot.conversation.screen import Screen, lines
from bot.conversation.talk import Talk
from bot.documents import TrendPoint, trend_png
from bot.storage import ResultSummary, SavedResult
from bot.views.history import movement
from bot.views.result import back_to_result
from bot.wording.assessment import period
from scoring.reg351 import Assessment

_MOST_POINTS = 8


def _same_firm(other: ResultSummary, saved: SavedResult) -> bool:
    code = saved.report.statement.company_code
    return other.company_code == code if code and other.company_code else other.title == saved.title


async def _timeline(talk: Talk, saved: SavedResult) -> dict[tuple[int, int], Assessment]:
    """(year, months) -> assessment, oldest first. Z is comparable only under one model of one edition."""
    own = saved.report.assessment
    siblings = [each for each in await talk.account.results() if _same_firm(each, saved)]
    reports = [(await talk.result(each.number)).report for each in reversed(siblings[: 2 * _MOST_POINTS])]
    timeline: dict[tuple[int, int], Assessment] = {}
    for report in [*(each for each in reports if not each.statement.scenario), saved.report]:
        assessment, statement = report.assessment, report.statement
        if statement.year and (assessment.edition, assessment.model) == (own.edition, own.model):
            timeline[statement.year, statement.months] = assessment
            if report.earlier:
                timeline.setdefault((statement.year - 1, 12), report.earlier)
    return dict(sorted(timeline.items()))


async def show_trend(_: CallbackQuery, talk: Talk, number: int) -> None:
    t, saved = talk.t, await talk.result(number)
    report, timeline = saved.report, await _timeline(talk, saved)
    if len(timeline) > 1:
        points = [
            TrendPoint(str(year) if months == 12 else f"{months:02}.{year}", each.z, each.model_class)
            for (year, months), each in timeline.items()
        ]
        await send_drawing(talk, trend_png(points[-_MOST_POINTS:], t), "trend.png")
    past = [when for when in timeline if when < (report.statement.year or 0, report.statement.months)]
    if past:
        year, months = past[-1]
        text = movement(timeline[year, months], report.assessment, period(months, year, t), t)
    elif report.earlier:
        text = movement(report.earlier, report.assessment, t("chat.trend.last_year"), t)
    else:
        text = lines(t("chat.trend.nothing_before"))
    await talk.show(Screen(text, [[back_to_result(number, t)]]))


def router() -> Router:
    routes = Router(name=__name__)
    routes.callback_query.register(show_trend, opens("trend"))
    return routes
