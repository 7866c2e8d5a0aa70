"""The second opinions' screen, and the questions that each still needs."""

from bot.conversation.screen import Button, Once, Open, Screen, lines, paragraphs, sections_text
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.views.follow_ups import change_answers_button
from bot.views.result import back_to_result
from bot.wizard.inquiry import LOAN_PROMPT, Ask, asks_for
from bot.wording.opinions import opinion_sections
from scoring.opinions import Express, Needs
from scoring.report import Report

METHODS = ("express", "staged", "edition_2018")
_CASH_PROMPTS = {3195: "opinions.ask.operating", 3350: "opinions.ask.repaid", 3000: "opinions.ask.received"}


class AnswerFor(Once, prefix="!view"):
    number: int
    method: str
    # None until the owner has said whether the firm existed last year.
    first_year: bool | None = None


def questions_for(report: Report, method: str) -> list[Ask]:
    opinion = getattr(report.opinions, method, None) if method in METHODS else None
    statement, asks = report.statement, []
    if isinstance(opinion, Needs):
        asks = asks_for(statement.form, opinion.lines) + asks_for(
            statement.form, opinion.previous, previous=True
        )
    if method == "express" and opinion:
        if report.loan is None:
            asks.append(Ask(prompt=LOAN_PROMPT, optional=True, positive=True, fact=True))
        # Form 3 leaves "loans repaid" empty where there were none.
        known = {*statement.lines, *([3350] if 3195 in statement.lines else [])}
        asks += [
            Ask(line=line, prompt=key, optional=True, fact=True)
            for line, key in _CASH_PROMPTS.items()
            if line not in known
        ]
    return asks


def opinions_screen(saved: SavedResult, t: Translator) -> Screen:
    report, waiting, buttons = saved.report, [], []
    for method in METHODS:
        if count := len(questions_for(report, method)):
            title, questions = t(f"opinions.title.{method}"), t.plural("opinions.questions", count)
            if isinstance(getattr(report.opinions, method), Express):
                title = t("opinions.narrow")
            else:
                waiting.append(t("opinions.needs", title=title, questions=questions))
            buttons.append([Button(f"{title}: {questions}", AnswerFor(number=saved.number, method=method))])
    text = paragraphs(t("opinions.intro"), sections_text(opinion_sections(report, t)), lines(*waiting))
    return Screen(
        text, [*buttons, [change_answers_button(saved.number, t)], [back_to_result(saved.number, t)]]
    )


def last_year_question(saved: SavedResult, method: str, t: Translator) -> Screen:
    number = saved.number
    answers = [
        [Button(t(f"opinions.last_year.{answer}"), AnswerFor(number=number, method=method, first_year=first))]
        for answer, first in (("yes", False), ("no", True))
    ]
    where = None if saved.report.statement.sole_proprietor else t("opinions.last_year.where")
    back = Button(t("chat.button.back"), Open(view="opinions", number=number))
    return Screen(lines(t("opinions.last_year"), where), [*answers, [back]])
