"""The second opinions' screen."""

from aiogram.filters.callback_data import CallbackData

from bot.dialogue.screen import Button, Screen, lines, paragraphs, sections_text, view_button
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.topics.opinions.questions import METHODS, next_round, questions_for
from bot.topics.result.screens import back_to_result
from bot.wording.opinions import opinion_sections, sections_so_far
from scoring.opinions import Express


class AnswerFor(CallbackData, prefix="op"):
    number: int
    method: str


def opinions_screen(saved: SavedResult, t: Translator) -> Screen:
    report, number, waiting, buttons = saved.report, saved.number, [], []
    for method in METHODS:
        if asks := questions_for(report, method):
            title = t(f"opinions.title.{method}")
            if isinstance(getattr(report.opinions, method), Express):
                title = t("opinions.narrow")
            else:
                waiting.append(
                    t("opinions.needs", title=title, questions=t.plural("opinions.questions", len(asks)))
                )
            label = f"{title}: {t.plural('opinions.questions', len(next_round(asks)))}"
            buttons.append([Button(label, AnswerFor(number=number, method=method))])
    sections = [*opinion_sections(report, t), *sections_so_far(report, t)]
    return Screen(
        paragraphs(t("opinions.intro"), sections_text(sections), lines(*waiting)),
        [*buttons, [view_button("follow_ups", t, number)], [back_to_result(number, t)]],
        as_caption=True,
    )
