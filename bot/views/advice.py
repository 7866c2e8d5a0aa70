"""The way to a better class, and the loan that the owner has in mind."""

from collections.abc import Mapping
from decimal import Decimal

from bot.conversation.screen import Button, Open, Screen, bold, lines, paragraphs, sections_text
from bot.i18n import Translator
from bot.storage import SavedResult
from bot.views.follow_ups import change_answers_button
from bot.views.result import back_to_result
from bot.wording import assessment as say
from bot.wording.advice import advice_sections, headroom_section
from scoring.reg351 import Assessment
from scoring.report import Report


def advice_screen(saved: SavedResult, t: Translator) -> Screen:
    report, number = saved.report, saved.number
    headroom = headroom_section(report, t)
    sections = [section for section in advice_sections(report, t, amounts=True) if section != headroom]
    unasked = report.advice.unasked if report.advice else ()
    more = Button(t.plural("advice.button.more", len(unasked)), Open(view="advice_lines", number=number))
    related = [Button(t(f"chat.view.{view}"), Open(view=view, number=number)) for view in ("what_if", "loan")]
    doubts = _doubts(report.assessment, t)
    return Screen(
        paragraphs(doubts, sections_text(sections)),
        [
            [more] if unasked else [],
            related,
            [change_answers_button(number, t)] if doubts else [],
            [back_to_result(number, t)],
        ],
    )


def headroom_text(report: Report, t: Translator) -> str:
    return paragraphs(_doubts(report.assessment, t), sections_text([headroom_section(report, t)]))


def _doubts(assessment: Assessment, t: Translator) -> str:
    """The warnings that undermine any amount worked out from the statement."""
    warnings = say.warning_texts(assessment, t, leading=True)
    warnings += [say.warning_text(caution, t) for caution in assessment.warnings if caution.mismatch]
    return lines(*(f"⚠️ {text}" for text in warnings))


def loan_screen(
    saved: SavedResult, amount: Decimal, after: Mapping[str, Assessment], t: Translator
) -> Screen:
    """`after` is the assessment with the loan, by move."""
    now = saved.report.assessment
    outcomes = [
        t(
            "advice.loan.outcome",
            purpose=t(f"advice.purpose.{move}"),
            number=assessment.borrower_class,
            pd=say.pd_range(assessment.pd, t),
            verdict=class_change(now, assessment, t),
        )
        for move, assessment in after.items()
    ]
    text = paragraphs(
        lines(
            bold(t("advice.loan.title", amount=t.money(amount))),
            t("advice.loan.now", number=now.borrower_class, pd=say.pd_range(now.pd, t)),
        ),
        lines(*outcomes),
        lines(t("advice.headroom.no_offer"), t("advice.loan.assumptions")),
    )
    again = Button(t("advice.button.other_amount"), Open(view="loan", number=saved.number))
    return Screen(text, [[again], [back_to_result(saved.number, t)]])


def class_change(before: Assessment, after: Assessment, t: Translator) -> str:
    if after.borrower_class != before.borrower_class:
        better = after.borrower_class < before.borrower_class
        return t("advice.change.better") if better else t("advice.change.worse")
    if after.model_class != before.model_class:
        return t("advice.change.held", before=before.model_class, after=after.model_class)
    return t("advice.change.same")
