"""A subject's answer, and the list of subjects."""

from collections.abc import Iterator
from string import Formatter

from aiogram.filters.callback_data import CallbackData
from markupsafe import Markup

from bot.dialogue.screen import Button, Screen, bold, lines, paragraphs, resume_button
from bot.i18n import Translator
from bot.wording.facts import Law, Own
from bot.words.subjects import Subject, subjects


class About(CallbackData, prefix="q"):
    name: str


def _title(subject: Subject, t: Translator) -> str:
    return t(f"faq.{subject.name}.title")


def _listed() -> Iterator[Subject]:
    return (each for each in subjects().values() if each.listed)


def subject_button(subject: Subject, t: Translator) -> Button:
    return Button(_title(subject, t), About(name=subject.name))


def subjects_listed(t: Translator) -> Markup:
    return lines(t.html("faq.help"), *(f"• {_title(each, t)}" for each in _listed()))


def subjects_screen(t: Translator, *, has_work: bool) -> Screen:
    rows = [[subject_button(each, t)] for each in _listed()]
    return Screen(t.html("faq.help"), [*rows, [resume_button(t)] if has_work else []])


def answer_text(subject: Subject, law: Law, own: Own | None, t: Translator) -> Markup:
    """A paragraph that names a fact which does not hold, such as a result's with no result, is left out.

    One that begins with `{no_result}` is only for an owner who has none.
    """
    facts = {"law": law, "own": own, "no_result": ""}

    def holds(name: str) -> bool:
        source, _, fact = name.partition(".")
        return own is None if source == "no_result" else bool(facts[source] and getattr(facts[source], fact))

    def is_said(paragraph: str) -> bool:
        return all(holds(name) for _, name, _, _ in Formatter().parse(paragraph) if name)

    written = t.templates.get(f"faq.{subject.name}", t.templates["faq.needs_result"]).split("\n\n")
    said = paragraphs(*(Markup(each).format(**facts) for each in written if is_said(each)))
    return lines(bold(_title(subject, t)) if subject.listed else None, said)
