"""Greeting, help and the choice of language."""

from aiogram.filters.callback_data import CallbackData

from bot.conversation.screen import Button, Once, Open, Screen, lines, paragraphs
from bot.i18n import LANGUAGES, Translator, translator


class StartOver(Once, prefix="!new"):
    """Drop the draft for a new one, empty or with the figures of result `number`."""

    number: int = 0


class Language(CallbackData, prefix="lang"):
    code: str


def begin_button(t: Translator) -> Button:
    return Button(t("chat.view.new"), Open(view="new"))


def _resume_button(t: Translator) -> Button:
    return Button(t("chat.view.resume"), Open(view="resume"))


def _language_button(code: str) -> Button:
    return Button(translator(code)("chat.language.name"), Language(code=code))


def greeting(t: Translator, *, has_draft: bool) -> Screen:
    example = Button(t("chat.view.example"), Open(view="example"))
    resume = [_resume_button(t)] if has_draft else []
    others = [_language_button(code) for code in LANGUAGES if code != t.language]
    return Screen(t.html("chat.greeting"), [resume, [begin_button(t)], [example], others])


def help_screen(t: Translator, *, has_draft: bool) -> Screen:
    return greeting(t, has_draft=has_draft)._replace(
        text=paragraphs(t.html("chat.help"), t("result.method.bank"))
    )


def idle_screen(t: Translator) -> Screen:
    return Screen(lines(t("chat.idle")), [[begin_button(t)]])


def keep_draft_question(number: int, t: Translator) -> Screen:
    start_over = Button(t("chat.button.start_over"), StartOver(number=number))
    return Screen(lines(t("chat.has_draft")), [[_resume_button(t)], [start_over]])


def language_question(t: Translator) -> Screen:
    choices = [_language_button(code) for code in LANGUAGES]
    return Screen(lines(t("chat.language.question")), [choices])
