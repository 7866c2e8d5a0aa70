"""The list of a user's results, and what moved between two."""

from collections import Counter
from collections.abc import Sequence

from bot.dialogue.screen import Button, Open, Screen, lines, paragraphs, view_button
from bot.i18n import Translator
from bot.storage import ResultSummary
from bot.topics.result.screens import when_and_class
from bot.wording.text import short_title
from bot.wording.weak_spots import change_in_words
from scoring.reg351 import Assessment, is_repealed

_PAGE = 8


def history_screen(results: Sequence[ResultSummary], page: int, t: Translator) -> Screen:
    if not results:
        return Screen(lines(t("chat.history.empty")), [[view_button("new", t)]])
    ordered = sorted(results, key=lambda each: (each.title.casefold(), -(each.year or 0), -each.months))
    pages = (len(ordered) - 1) // _PAGE + 1
    page = min(page, pages - 1)
    shown = ordered[page * _PAGE : (page + 1) * _PAGE]
    labels = {each.number: _label(each, t) for each in shown}
    alike = Counter(labels.values())
    rows = [
        [Button(f"{label} · №{number}" if alike[label] > 1 else label, Open(view="card", number=number))]
        for number, label in labels.items()
    ]
    turns = [
        Button(t(f"chat.history.{way}"), Open(view="history", number=to))
        for way, to in (("previous", page - 1), ("next", page + 1))
        if 0 <= to < pages
    ]
    return Screen(t.html("chat.history.title", page=page + 1, pages=pages), [*rows, turns])


def _label(result: ResultSummary, t: Translator) -> str:
    label = " · ".join((short_title(result.title), *when_and_class(result, t)))
    return t("chat.history.repealed", label=label) if is_repealed(result.edition) else label


def movement(before: Assessment, after: Assessment, since: str, t: Translator) -> str:
    earlier = {indicator.id: indicator for indicator in before.indicators}
    moved = [(now.points - earlier[now.id].points, earlier[now.id], now) for now in after.indicators]
    rows = [
        t(
            "chat.trend.better" if change > 0 else "chat.trend.worse",
            **change_in_words(then, now, t),
            points=t.number(abs(change), 2),
        )
        for change, then, now in sorted(moved, key=lambda move: -abs(move[0]))
        if change
    ]
    heading = t.html(
        "chat.trend.heading",
        since=since,
        class_before=before.model_class,
        class_after=after.model_class,
        z_before=t.number(before.z, 2),
        z_after=t.number(after.z, 2),
    )
    return paragraphs(heading, lines(*rows) or t("chat.trend.still"))
