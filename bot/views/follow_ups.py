"""The answers given after a result, for its plans and second opinions, each one changeable."""

from decimal import Decimal

from aiogram.filters.callback_data import CallbackData

from bot.conversation.screen import Button, Open, Screen, in_rows, lines, paragraphs
from bot.i18n import Translator
from bot.views.result import back_to_result
from bot.wizard.inquiry import Ask, said_first_year
from bot.wording.assessment import line_caption
from scoring.statement import Statement


class ChangeAnswer(CallbackData, prefix="fix"):
    number: int
    # None for the loan sought.
    line: int | None
    previous: bool


def change_answers_button(number: int, t: Translator) -> Button:
    return Button(t("chat.view.follow_ups"), Open(view="follow_ups", number=number))


def follow_ups_screen(
    number: int, statement: Statement, answers: dict[Ask, Decimal], t: Translator
) -> Screen:
    rows, buttons = [], []
    for ask, amount in answers.items():
        code = str(ask.line) if ask.line else t("chat.follow_ups.loan")
        code = t("chat.follow_ups.previous", line=code) if ask.previous else code
        caption = (
            t(f"opinions.answer.{ask.prompt.rpartition('.')[2]}")
            if ask.prompt
            else line_caption(ask.line or 0, statement.form, t, plain=statement.sole_proprietor)
        )
        rows.append(t.html("chat.review.line", line=code, caption=caption, amount=t.amount(amount)))
        buttons.append(Button(f"✏️ {code}", ChangeAnswer(number=number, line=ask.line, previous=ask.previous)))
    listing = paragraphs(lines(t("chat.review.unit"), *rows), t("chat.review.how"))
    text = paragraphs(
        t.html("chat.follow_ups.title"),
        listing if rows else t("chat.follow_ups.none"),
        t("chat.follow_ups.main"),
    )
    copy = Button(t("chat.view.copy"), Open(view="new", number=number))
    existed = Button(t("chat.follow_ups.not_first_year"), Open(view="not_first_year", number=number))
    return Screen(
        text,
        [
            *in_rows(buttons, 3),
            [existed] if said_first_year(statement) else [],
            [copy],
            [back_to_result(number, t)],
        ],
    )
