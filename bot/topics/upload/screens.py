"""Screens between a file's arrival and the wizard."""

from aiogram.filters.callback_data import CallbackData

from bot.dialogue.cells import amount_said
from bot.dialogue.screen import (
    Button,
    Open,
    Screen,
    accountant_button,
    bold,
    lines,
    paragraphs,
    reply,
    warning_lines,
)
from bot.i18n import Translator
from bot.wording.assessment import activity, form_name, period
from bot.wording.files import (
    column_labels,
    dispute_notes,
    gap_question,
    gap_text,
    mismatch_text,
    order_labels,
    page_lacking,
    papers_text,
    stray_text,
)
from bot.wording.open_data import age_note
from bot.wording.text import shorten
from scoring.readers import Dossier
from scoring.readers.part import UNITS
from scoring.reg351 import clock
from scoring.statement import Form, section_of

_ASSETS = 1300
_KEY_LINES = {_ASSETS: "assets", 2000: "revenue"}
_MAX_MISMATCHES = 4


class Template(CallbackData, prefix="tpl"):
    form: Form


def _choice(label: str, action: str, value: str = "") -> list[Button]:
    return [reply(label, f"{action}.{value}")]


def upload_screen(dossier: Dossier, t: Translator, *, awaits_more: bool = True) -> Screen:
    """The next thing to settle: a column, the form, a missing half, a guess, or the confirmation."""
    drop = _choice(t("files.button.drop"), "drop")
    if part := dossier.undecided:
        columns = [_choice(label, "column", str(index)) for index, label in enumerate(column_labels(part, t))]
        return Screen(lines(t(f"files.which_column.{part.kind}")), [*columns, drop])
    if len(dossier.forms) > 1:
        forms = [_choice(form_name(form, t), "form", form) for form in dossier.forms]
        return Screen(lines(t("files.which_form")), [*forms, drop])
    form, heading = dossier.forms[0], dossier.heading
    # In a picture, what does not add up is more likely misread, and is asked about instead.
    found = [] if dossier.is_pictured else dossier.mismatches(form)[:_MAX_MISMATCHES]
    warnings = [
        stray_text(dossier, form, t),
        *(mismatch_text(each, t) for each in found),
        *dispute_notes(dossier, t),
    ]
    summary = paragraphs(
        _summary(dossier, form, t),
        papers_text(dossier.beside, t) if dossier.beside else None,
        warning_lines(filter(None, warnings)),
    )
    published = dossier.open_data == "whole"
    if published and heading.year and heading.months:
        summary = paragraphs(summary, age_note(heading.year, heading.months, clock.today(), t))
    without_it = [_choice(t("files.button.type_rest"), "go"), [accountant_button(t)], drop]
    # A page that is yet to come may settle the guesses.
    if dossier.cut_short and awaits_more:
        needs = lines(*(bold(page_lacking(part, t)) for part in dossier.cut_short), t("pictures.send_rest"))
        return Screen(paragraphs(summary, needs), without_it)
    if dossier.lacking and awaits_more:
        needs = lines(*(bold(t(f"files.lacking.{kind}")) for kind in dossier.lacking), t("files.send_next"))
        return Screen(paragraphs(summary, needs), without_it)
    if guess := _guess_screen(dossier, summary, t):
        return guess._replace(buttons=[*guess.buttons, drop])
    if offered := periods_offered(dossier):
        spans = [_choice(period(months, heading.year, t), "months", str(months)) for months in offered]
        other = _choice(t("pictures.button.other_period"), "go", "period")
        return Screen(paragraphs(summary, t("pictures.which_period")), [*spans, other, drop])
    changes = [
        *(_choice(t("files.button.activity"), "go", "activity") if heading.kved else []),
        *(_choice(t("files.button.period"), "go", "period") if heading.months and not published else []),
    ]
    question = t("pictures.confirm" if dossier.is_pictured else "files.confirm")
    return Screen(paragraphs(summary, question), [_choice(t("files.button.go"), "go"), changes, drop])


def _guess_screen(dossier: Dossier, summary: str, t: Translator) -> Screen | None:
    if periods := dossier.periods_in_dispute:
        spans = [_choice(period(*each, t), "period", str(index)) for index, each in enumerate(periods)]
        return Screen(paragraphs(summary, bold(t("files.disputed.period"))), spans)
    if guess := dossier.unit_in_doubt:
        figures = (
            own for part in guess.parts for own in (*part.current.values(), *part.previous.values()) if own
        )
        units = sorted(UNITS, key=lambda unit: unit != guess.likelier)
        return Screen(
            lines(t("pictures.which_unit", amount=t.amount(max(figures, default=0)))),
            [_choice(t(f"pictures.unit.{unit}"), "unit", unit) for unit in units],
        )
    for part in dossier.unordered:
        labels = zip(order_labels(part, t), ("taken", "other"), strict=True)
        return Screen(
            lines(t(f"pictures.which_column.{part.kind}")),
            [_choice(label, "order", own) for label, own in labels],
        )
    for place, gap in dossier.unmatched.items():
        return Screen(
            paragraphs(summary, lines(gap_text(dossier, place, t), bold(gap_question(place, gap, t)))),
            [_choice(t(f"files.button.{answer}"), "match", answer) for answer in ("same", "different")],
        )
    return None


def periods_offered(dossier: Dossier) -> list[int]:
    """Where a picture showed the year alone: the lengths, in months, of its periods that have ended."""
    heading, today = dossier.heading, clock.today()
    if not (dossier.is_pictured and heading.year) or heading.months:
        return []
    return [months for months in (12, 9, 6, 3) if (heading.year, months) < (today.year, today.month)]


def _kinds(dossier: Dossier, t: Translator) -> str:
    kinds = (kind for kind in ("balance", "income", "cash") if kind in dossier.parts)
    return ", ".join(t(f"files.kind.{kind}").lower() for kind in kinds)


def _summary(dossier: Dossier, form: Form, t: Translator) -> str:
    heading, seen = dossier.heading, dossier.sightings(form).get("lines")
    figures = seen.trusted() if seen else dossier.lines(form)
    parts = _kinds(dossier, t)
    return lines(
        t("lookup.found", source=t("lookup.source"))
        if dossier.open_data == "whole"
        else t("pictures.read" if seen else "files.read", parts=parts),
        bold(shorten(heading.company_name, 120)) if heading.company_name else None,
        heading.company_code and t("files.summary.code", code=heading.company_code),
        t("files.summary.form", form=form_name(form, t)),
        t("files.summary.period", period=period(heading.months, heading.year, t)) if heading.months else None,
        heading.kved
        and t(
            "files.summary.activity",
            name=activity(heading.kved, section_of(heading.kved), t, nace=bool(heading.nace)),
        ),
        *(
            t(f"files.summary.{name}", amount=amount_said(figures[line], t))
            for line, name in _KEY_LINES.items()
            if line in figures
        ),
        t("files.summary.last_year") if dossier.last_year else None,
        t("lookup.source.part", source=t("lookup.source")) if dossier.open_data == "part" else None,
        t("files.converted") if dossier.converted else None,
    )


def replaces_file(earlier: Dossier, t: Translator) -> str:
    """With enough of the earlier statement to know it by."""
    heading = earlier.heading
    is_plain = earlier.is_settled and not earlier.is_pictured
    assets = earlier.lines(earlier.forms[0]).get(_ASSETS) if is_plain else None
    facts = (
        shorten(heading.company_name, 60) if heading.company_name else heading.company_code,
        period(heading.months, heading.year, t) if heading.months else None,
        t("files.earlier_assets", amount=t.amount(assets)) if assets else None,
    )
    return t("files.replaces_file", facts=", ".join(filter(None, facts)) or _kinds(earlier, t))


def other_ways(t: Translator, *, has_work: bool, sole_first: bool = False) -> Screen:
    """Buttons alone, for under a refusal."""
    wizard = (
        Button(t("files.button.resume"), Open(view="resume"))
        if has_work
        else Button(t("files.button.type"), Open(view="new"))
    )
    sole = Button(t("files.button.sole"), Open(view="sole"))
    ways = [sole, wizard] if sole_first else [wizard, sole]
    ways += [Button(t("files.button.template"), Open(view="template")), accountant_button(t)]
    return Screen("", [[way] for way in ways])


def template_question(t: Translator) -> Screen:
    return Screen(
        lines(t("files.template.which")), [[Button(form_name(form, t), Template(form=form))] for form in Form]
    )
