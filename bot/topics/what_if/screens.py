"""Choosing a change, and the assessment before and after it."""

from decimal import Decimal

from aiogram.filters.callback_data import CallbackData
from markupsafe import Markup

from bot.dialogue.screen import Button, Once, Open, Screen, bold, lines, paragraphs, warning_lines
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.topics.result.screens import back_to_result
from bot.wording import assessment as say
from bot.wording.advice import class_change, move_name, new_warnings
from bot.wording.lines import line_caption, line_label
from bot.wording.small_loans import note_beside_the_class
from bot.wording.weak_spots import change_in_words
from scoring.advice import Move, moves_for
from scoring.reg351 import Assessment
from scoring.statement import LINES, Statement
from scoring.statement.pairs import as_questions, signed_answer

_PAGE = 20


class Try(CallbackData, prefix="w"):
    number: int
    # A move's name or a line's code.
    change: str


class LinesPage(CallbackData, prefix="wl"):
    number: int
    page: int = 0


class Keep(Once, prefix="!w"):
    number: int
    change: str
    amount: Decimal


def moves_screen(number: int, moves: list[Move], t: Translator) -> Screen:
    choices = [[Button(move_name(move.name, t), Try(number=number, change=move.name))] for move in moves]
    by_line = Button(t("advice.button.change_line"), LinesPage(number=number))
    return Screen(
        t.html("advice.what_if.choose"), [*choices, [by_line], [back_to_result(number, t)]], as_caption=True
    )


def lines_screen(saved: SavedResult, model_lines: frozenset[int], page: int, t: Translator) -> Screen:
    """The model's lines on the first page, and the rest of the form after it."""
    form, number = saved.report.statement.form, saved.number
    lines_of_form = set(saved.report.statement.askable(LINES[form]))
    first = as_questions(form, model_lines & lines_of_form)
    rest = [line for line in as_questions(form, lines_of_form) if line not in first]
    pages = [first, *(rest[start : start + _PAGE] for start in range(0, len(rest), _PAGE))]
    page = page if 0 <= page < len(pages) else 0
    choices = [
        [Button(line_label(line, form, t), Try(number=number, change=str(line)))] for line in pages[page]
    ]
    turns = [
        Button(t(f"advice.button.lines.{way}"), LinesPage(number=number, page=to))
        for way, to in (("previous", page - 1), ("next", page + 1))
        if 0 <= to < len(pages)
    ]
    text = t.html("advice.what_if.other_lines") if page else t.html("advice.what_if.choose_line")
    return Screen(text, [*choices, turns, [_another(number, t)]], as_caption=True)


def line_change_text(before: Statement, after: Statement, line: int, t: Translator) -> Markup:
    def change(code: int) -> str:
        old, new = (signed_answer(statement.lines, code) for statement in (before, after))
        return f"{line_caption(code, before.form, t)}: {t.amount(old)} → {t.money(new)}"

    moved = {code for code in after.lines if after.lines[code] != before.lines.get(code, 0)}
    return lines(
        bold(change(line)), *(change(code) for code in as_questions(before.form, moved) if code != line)
    )


def comparison_screen(saved: SavedResult, after: Assessment, what: str, keep: Keep, t: Translator) -> Screen:
    before = saved.report.assessment
    earlier = {indicator.id: indicator for indicator in before.indicators}
    ratios = []
    for new in after.indicators:
        said, gain = change_in_words(earlier[new.id], new, t), new.points - earlier[new.id].points
        if said["before"] != said["after"]:
            ratios.append(
                t("advice.what_if.ratio", mark="▲" if gain > 0 else "▼" if gain < 0 else "•", **said)
            )
    verdict = t.html(
        "advice.what_if.verdict",
        before=before.borrower_class,
        after=after.borrower_class,
        verdict=class_change(before, after, t),
        pd_before=say.pd_range(before.pd, t),
        pd_after=say.pd_range(after.pd, t),
    )
    move = moves_for(before.form).get(keep.change)
    flattered = move and move.is_loan and after.z > before.z
    caveat = t("advice.what_if.one_line") if keep.change.isdecimal() else t("advice.plans.assumptions")
    text = paragraphs(
        what,
        lines(verdict, *say.correction_texts(after, t)),
        t("advice.loan.better_is_no_reason") if flattered else None,
        lines(*ratios) or t("advice.what_if.no_ratio"),
        warning_lines(new_warnings(before, after, t)),
        note_beside_the_class(
            saved.report.model_copy(update={"assessment": after}), t, "small_loan.note.of_class"
        ),
        lines(caveat, t("advice.what_if.untouched")),
    )
    again = Button(t("advice.button.other_amount"), Try(number=saved.number, change=keep.change))
    save = Button(t("advice.button.save"), keep)
    return Screen(text, [[again, _another(saved.number, t)], [save], [back_to_result(saved.number, t)]])


def _another(number: int, t: Translator) -> Button:
    return Button(t("advice.button.other_change"), Open(view="what_if", number=number))
