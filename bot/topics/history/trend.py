"""One firm's Z and class over time, from the user's results and the years that it has published."""

from typing import NamedTuple

from aiogram.types import CallbackQuery

from bot.dialogue.screen import Button, Open, Screen, bold, fits_caption, lines, paragraphs
from bot.dialogue.talk import Talk
from bot.documents import TrendPoint, trend_png
from bot.i18n import Translator
from bot.storage import ResultSummary, SavedResult
from bot.topics.history.screens import movement
from bot.wording.assessment import class_title, period
from bot.wording.text import sentence
from scoring.open_data.record import Period
from scoring.reg351 import Assessment, assess
from scoring.reg351.sole import SOLE
from scoring.report import Report

_MOST_POINTS = 8
_Timeline = dict[Period, Assessment]


class _Published(NamedTuple):
    """Under the edition in force."""

    # The latest period of each year; None where only one of its forms was filed.
    filed: dict[Period, Assessment | None]
    # From the earlier column of the next year's statement.
    implied: _Timeline


def _same_firm(other: ResultSummary, saved: SavedResult) -> bool:
    code = saved.report.statement.company_code
    return other.company_code == code if code and other.company_code else other.title == saved.title


async def _published(talk: Talk, report: Report) -> _Published:
    record = await talk.services.database.filings.record(report.statement.company_code)
    found = _Published({}, {})
    by_year = {each.year: each for each in record.statements(report.statement.kved)} if record else {}
    for year, statement in by_year.items():
        assert year
        model = talk.services.editions.model_for(statement.form, statement.section)
        found.filed[year, statement.months] = assess(statement, model) if statement.complete else None
        if statement.complete and (earlier := statement.year_before()):
            found.implied[year - 1, 12] = assess(earlier, model)
    return found


async def _timeline(
    talk: Talk, saved: SavedResult, siblings: list[ResultSummary], published: _Published
) -> _Timeline:
    """Oldest first. The user's results outrank a published year, and either outranks an earlier column."""
    own = saved.report.assessment
    reports = [(await talk.result(each.number)).report for each in reversed(siblings[: 2 * _MOST_POINTS])]
    scored: _Timeline = {}
    implied = dict(published.implied)
    for report in [*(each for each in reports if not each.statement.scenario), saved.report]:
        assessment, statement = report.assessment, report.statement
        if statement.year and assessment.model == own.model:
            scored[statement.year, statement.months] = assessment
            if report.earlier:
                implied[statement.year - 1, 12] = report.earlier
    filed = {when: each for when, each in published.filed.items() if each}
    timeline = implied | filed | scored
    return {when: timeline[when] for when in sorted(timeline) if timeline[when].edition == own.edition}


def _years(published: _Published, report: Report, t: Translator) -> str | None:
    if not published.filed:
        return None
    rows, editions = [], set()
    for (year, months), assessment in published.filed.items():
        said = t("lookup.trend.half")
        if assessment:
            editions.add(assessment.edition)
            said = class_title(assessment.model_class, t).lower()
            said = t("lookup.trend.idle", said=said) if assessment.warns_of("no_revenue") else said
        rows.append(f"{sentence(period(months, year, t))}: {said}")
    # The result's own caption goes by its statement's earlier column.
    before = published.filed.get(((report.statement.year or 0) - 1, 12))
    restated = (
        before
        and (earlier := report.earlier)
        and earlier.edition == before.edition
        and earlier.model_class != before.model_class
        and t("lookup.trend.restated", number=earlier.model_class)
    )
    return lines(
        bold(t("lookup.trend.title")),
        *rows,
        restated or None,
        t("lookup.trend.edition", edition=", ".join(sorted(editions))) if editions else None,
        t("lookup.trend.source", source=t("lookup.source")),
    )


def _movement(timeline: _Timeline, report: Report, t: Translator) -> str | None:
    now, own = (report.statement.year or 0, report.statement.months), report.assessment
    past = [when for when in timeline if when < now]
    if past and timeline[past[-1]].model == own.model:
        year, months = past[-1]
        return movement(timeline[year, months], own, period(months, year, t), t)
    return movement(report.earlier, own, t("chat.trend.last_year"), t) if report.earlier else None


async def show_trend(_: CallbackQuery, talk: Talk, number: int) -> None:
    t, saved = talk.t, await talk.result(number)
    firms_own = [
        each for each in await talk.account.results() if each.form != SOLE and _same_firm(each, saved)
    ]
    siblings = [each for each in firms_own if each.edition == saved.report.assessment.edition]
    report, published, chart = saved.report, await _published(talk, saved.report), None
    timeline = await _timeline(talk, saved, siblings, published)
    if len(timeline) > 1:
        points = [
            TrendPoint(str(year) if months == 12 else f"{months:02}.{year}", each.z, each.model_class)
            for (year, months), each in timeline.items()
        ]
        # Z is comparable only under one model, and a firm that changed its size has had two.
        by_class = len({each.model for each in timeline.values()}) > 1
        chart = await talk.draw(trend_png(points[-_MOST_POINTS:], t, by_class=by_class), "trend.png")
    moved = _movement(timeline, report, t)
    text = paragraphs(
        _years(published, report, t),
        moved or (None if len(published.filed) > 1 else t("chat.trend.nothing_before")),
        t("chat.trend.other_editions") if len(siblings) < len(firms_own) else None,
    )
    # The way back leads to the card, since it is to take the chart's place.
    buttons = [[Button(t("chat.view.result"), Open(view="card", number=number))]]
    if chart and not fits_caption(text):
        talk.note(text)
        text = lines(t("documents.trend"))
    await talk.show(Screen(text, buttons, chart))
