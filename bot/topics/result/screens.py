"""The result's first screen, its menu and its details."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.dialogue.screen import (
    Button,
    Screen,
    bold,
    fits_caption,
    in_rows,
    lines,
    paragraphs,
    sections_text,
    view_button,
    warning_lines,
)
from bot.dialogue.talk import Talk
from bot.documents import Disclosure, card_png
from bot.i18n import Translator
from bot.storage import ResultSummary, SavedResult
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.advice import margin_section
from bot.wording.blanks import blank_sections
from bot.wording.section import Section
from bot.wording.small_loans import routes_sections
from bot.wording.summary import Summary, context_sections, summarise, weak_section
from bot.wording.text import shorten
from scoring.reg351 import is_repealed
from scoring.reg351.sole import SOLE
from scoring.report import AnyReport, Report, SoleReport

EVERYTHING = Disclosure(amounts=True, name=True)


def back_to_result(number: int, t: Translator) -> Button:
    return view_button("result", t, number)


def when_and_class(result: ResultSummary, t: Translator) -> tuple[str, str]:
    """For a list of results."""
    if result.form == SOLE:
        return f"{result.created_at:%d.%m.%Y}", sole.sole_class(result.borrower_class, t)
    return say.period(result.months, result.year, t), say.class_title(result.borrower_class, t)


def _buttons(saved: SavedResult[AnyReport], t: Translator) -> list[Sequence[Button]]:
    report = saved.report
    if isinstance(report, SoleReport):
        first = [["loan"]]
    elif report.statement.sole_proprietor:
        first = [["as_sole"], ["advice"]]
    else:
        first = [["again"], ["advice"]] if is_repealed(report.assessment.edition) else [["loan"], ["advice"]]
    return [
        [view_button(view, t, saved.number) for view in row] for row in (*first, ["pdf", "share"], ["more"])
    ]


def result_screen(saved: SavedResult[AnyReport], t: Translator) -> Screen:
    """Without the card, for a message that already has it or cannot."""
    text = summary(saved.report, saved.title, t, EVERYTHING)
    if not fits_caption(text) and fits_caption(shorter := caption(saved.report, t, EVERYTHING)):
        text = shorter
    return Screen(text, _buttons(saved, t), as_caption=True)


async def show_card(talk: Talk, saved: SavedResult[AnyReport]) -> None:
    await show_with_picture(talk, saved.report, saved.title, EVERYTHING, _buttons(saved, talk.t))


async def show_with_picture(
    talk: Talk,
    report: AnyReport,
    title: str,
    disclosure: Disclosure,
    buttons: Sequence[Sequence[Button]],
    heading: str | None = None,
) -> None:
    """A text too long for a caption follows the card as a message."""
    t = talk.t
    picture = await talk.draw(card_png(report, t, title, disclosure), "card.png")
    text = (
        caption(report, t, disclosure, heading) if picture else summary(report, title, t, disclosure, heading)
    )
    if picture and not fits_caption(text):
        await talk.show(Screen(lines(t("chat.result.follows")), picture=picture))
        picture = None
    await talk.show(Screen(text, buttons, picture))


def summary(
    report: AnyReport, title: str, t: Translator, disclosure: Disclosure, heading: str | None = None
) -> Markup:
    """For where there is no card to say whose result it is."""
    said = summarise(report, t, amounts=disclosure.amounts)
    return _first_screen(
        report, said, t, heading, lines(shorten(title) if disclosure.name else None, said.about)
    )


def caption(report: AnyReport, t: Translator, disclosure: Disclosure, heading: str | None = None) -> Markup:
    """For room it gives up the comparisons with similar firms, and nothing else. It may still not fit."""
    said = summarise(report, t, amounts=disclosure.amounts)
    text = _first_screen(report, said, t, heading, None)
    if fits_caption(text) or isinstance(report, SoleReport):
        return text
    briefer = said._replace(weak=weak_section(report, t, amounts=disclosure.amounts, peers=False))
    return _first_screen(report, briefer, t, heading, None)


def _first_screen(
    report: AnyReport, said: Summary, t: Translator, heading: str | None, about: str | None
) -> Markup:
    def listed(section: Section) -> Markup | None:
        rows = [f"• {text}" for text in section.paragraphs]
        return lines(bold(section.title), *rows) if rows else None

    verdict = "sole.verdict" if isinstance(report, SoleReport) else "chat.result.verdict"
    return paragraphs(
        lines(heading, *(bold(f"⚠️ {text}") for text in said.alerts)),
        lines(
            t.html(verdict, title=said.title, meaning=said.meaning),
            t.html("chat.result.pd", pd=said.pd),
            *said.notes,
        ),
        said.outlook,
        listed(said.concerns),
        listed(said.weak),
        t.html("chat.result.step", step=said.step),
        said.loan,
        warning_lines(said.warnings),
        lines(about, Markup("<i>{}</i>").format(" ".join(filter(None, [said.edition, said.source])))),
    )


def menu_screen(saved: SavedResult[AnyReport], t: Translator) -> Screen:
    report, number = saved.report, saved.number
    top: list[Button] = []
    if isinstance(report, SoleReport):
        about, views = sole.about(report, t), [view_button(view, t, number) for view in ("details", "sole")]
    else:
        about, (top, views) = say.statement_summary(report.statement, t), _firms_menu(report, number, t)
    views += [view_button(view, t, number) for view in ("own_pdf", "rename", "delete")]
    text = lines(
        bold(shorten(saved.title)), about, t("chat.history.saved", date=t.date(saved.created_at.date()))
    )
    return Screen(
        text,
        [
            top,
            *in_rows(views, 2),
            [view_button("history", t), view_button("new", t)],
            [back_to_result(number, t)],
        ],
        as_caption=True,
    )


def _firms_menu(report: Report, number: int, t: Translator) -> tuple[list[Button], list[Button]]:
    """The row on top, and the rest."""
    repealed, was_sole = is_repealed(report.assessment.edition), report.statement.sole_proprietor
    scaled = not repealed and report.assessment.warns_of("interim")
    views = ["details", "what_if", "opinions", "trend", *(["loan"] if repealed and not was_sole else [])]
    copy = view_button("new", t, number)._replace(label=t("chat.view.copy"))
    rest = [*(view_button(view, t, number) for view in views), copy, view_button("follow_ups", t, number)]
    return [view_button("last_year", t, number)] if scaled else [], rest


def details(report: AnyReport, t: Translator, *, amounts: bool = True) -> Markup:
    if isinstance(report, SoleReport):
        return sections_text(sole.method_sections(report, t, amounts=amounts))
    assessment, statement = report.assessment, report.statement
    total = t.html(
        "chat.details.total",
        intercept=t.number(assessment.intercept, 4),
        z=t.number(assessment.z, 4),
        number=assessment.model_class,
        bounds=say.class_bounds(assessment, t),
    )
    before, after = (
        say.warning_texts(assessment, t, leading=leads, amounts=amounts) for leads in (True, False)
    )
    return paragraphs(
        warning_lines([*before, *after]),
        sections_text(
            [*say.workings(assessment, statement, t, amounts=amounts), *blank_sections(statement, t)]
        ),
        lines(total, *say.class_notes(assessment, t)),
        sections_text([margin_section(report, t), *context_sections(report, t), *routes_sections(report, t)]),
        t("chat.details.terms"),
        sections_text([say.method_section(assessment, t)]),
    )
