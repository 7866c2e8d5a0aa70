"""One firm's Z and class over time."""

from aiogram.types import CallbackQuery

from bot.dialogue.screen import Button, Open, Screen, fits_caption, lines, paragraphs
from bot.dialogue.talk import Talk
from bot.documents import TrendPoint, trend_png
from bot.storage import ResultSummary, SavedResult
from bot.topics.history.screens import movement
from bot.wording.assessment import period
from scoring.reg351 import Assessment
from scoring.reg351.sole import SOLE

_MOST_POINTS = 8


def _same_firm(other: ResultSummary, saved: SavedResult) -> bool:
    code = saved.report.statement.company_code
    return other.company_code == code if code and other.company_code else other.title == saved.title


async def _timeline(
    talk: Talk, saved: SavedResult, siblings: list[ResultSummary]
) -> dict[tuple[int, int], Assessment]:
    """(year, months) -> assessment, oldest first. Z is comparable only under one model of one edition."""
    own = saved.report.assessment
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
    firms_own = [
        each for each in await talk.account.results() if each.form != SOLE and _same_firm(each, saved)
    ]
    siblings = [each for each in firms_own if each.edition == saved.report.assessment.edition]
    report, timeline, chart = saved.report, await _timeline(talk, saved, siblings), None
    if len(timeline) > 1:
        points = [
            TrendPoint(str(year) if months == 12 else f"{months:02}.{year}", each.z, each.model_class)
            for (year, months), each in timeline.items()
        ]
        chart = await talk.draw(trend_png(points[-_MOST_POINTS:], t), "trend.png")
    past = [when for when in timeline if when < (report.statement.year or 0, report.statement.months)]
    if past:
        year, months = past[-1]
        text = movement(timeline[year, months], report.assessment, period(months, year, t), t)
    elif report.earlier:
        text = movement(report.earlier, report.assessment, t("chat.trend.last_year"), t)
    else:
        text = lines(t("chat.trend.nothing_before"))
    text = paragraphs(text, t("chat.trend.other_editions") if len(siblings) < len(firms_own) else None)
    # The way back leads to the card, since it is to take the chart's place.
    buttons = [[Button(t("chat.view.result"), Open(view="card", number=number))]]
    if chart and not fits_caption(text):
        talk.note(text)
        text = lines(t("documents.trend"))
    await talk.show(Screen(text, buttons, chart))
