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
from bot.wording.summary import summarise
from bot.wording.text import shorten
from scoring.reg351 import is_repealed
from scoring.reg351.sole import SOLE
from scoring.report import AnyReport, Report, SoleReport

EVERYTHING = Disclosure(amounts=True, name=True)
# What a caption gives up, in this order, to fit. The card above it says it too.
_SPARED = (
    "about",
    "loan",
    "earlier",
    "peers",
    "weak 2",
    "explained",
    "weak 1",
    "outlook",
    "uncounted",
    "warnings",
    "notes",
)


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
    return Screen(caption(saved.report, saved.title, t, EVERYTHING), _buttons(saved, t), as_caption=True)


async def show_card(talk: Talk, saved: SavedResult[AnyReport]) -> None:
    await talk.show(await card_screen(talk, saved.report, saved.title, EVERYTHING, _buttons(saved, talk.t)))


async def card_screen(
    talk: Talk,
    report: AnyReport,
    title: str,
    disclosure: Disclosure,
    buttons: Sequence[Sequence[Button]],
    heading: str | None = None,
) -> Screen:
    picture = await talk.draw(card_png(report, talk.t, title, disclosure), "card.png")
    words = caption if picture else summary
    return Screen(words(report, title, talk.t, disclosure, heading), buttons, picture)


def summary(
    report: AnyReport, title: str, t: Translator, disclosure: Disclosure, heading: str | None = None
) -> Markup:
    return _joined(_parts(report, title, t, disclosure, heading))


def caption(
    report: AnyReport, title: str, t: Translator, disclosure: Disclosure, heading: str | None = None
) -> Markup:
    parts = _parts(report, title, t, disclosure, heading)
    for name in (*_SPARED, "weak 0", "step"):
        if fits_caption(_joined(parts)):
            break
        parts[name] = None
    return _joined(parts)


def _parts(
    report: AnyReport, title: str, t: Translator, disclosure: Disclosure, heading: str | None
) -> dict[str, str | None]:
    said = summarise(report, t, amounts=disclosure.amounts)
    weak: dict[str, str | None] = {f"weak {place}": f"• {text}" for place, text in enumerate(said.weak)}
    verdict = "sole.verdict" if isinstance(report, SoleReport) else "chat.result.verdict"
    return weak | {
        "heading": heading,
        "alerts": lines(*(bold(f"⚠️ {text}") for text in said.alerts)),
        "class": t.html(verdict, title=said.title, meaning=said.meaning),
        "outlook": said.outlook,
        "pd": t.html("chat.result.pd", pd=said.pd),
        "notes": lines(*said.notes),
        "peers": said.peers,
        "earlier": said.earlier,
        "weak": bold(said.weak_title),
        "step": t.html("chat.result.step", step=said.step),
        "loan": said.loan,
        "uncounted": lines(*said.uncounted),
        "explained": t("result.not_counted.meaning") if said.uncounted else None,
        "warnings": warning_lines(said.warnings),
        "about": lines(shorten(title) if disclosure.name else None, said.about),
        "edition": Markup("<i>{}</i>").format(" ".join(filter(None, [said.edition, said.source]))),
    }


def _joined(parts: dict[str, str | None]) -> Markup:
    def block(*names: str) -> Markup:
        return lines(*map(parts.get, names))

    return paragraphs(
        block("heading", "alerts"),
        block("class", "outlook", "pd", "notes", "peers", "earlier"),
        parts.get("weak 0") and block("weak", "weak 0", "weak 1", "weak 2"),
        block("step"),
        block("loan"),
        block("uncounted", "explained", "warnings"),
        block("about", "edition"),
    )


def menu_screen(saved: SavedResult[AnyReport], t: Translator) -> Screen:
    report, number = saved.report, saved.number
    top: list[Button] = []
    if isinstance(report, SoleReport):
        about, views = sole.about(report, t), [view_button(view, t, number) for view in ("details", "sole")]
    else:
        about, (top, views) = say.statement_summary(report.statement, t), _firms_menu(report, number, t)
    views += [view_button(view, t, number) for view in ("rename", "delete")]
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
    assessment = report.assessment
    total = t.html(
        "chat.details.total",
        intercept=t.number(assessment.intercept, 4),
        z=t.number(assessment.z, 4),
        number=assessment.model_class,
        bounds="; ".join(f"{n}: {t.number(bound, 3)}" for n, bound in enumerate(assessment.class_bounds, 1)),
    )
    before, after = (
        say.warning_texts(assessment, t, leading=leads, amounts=amounts) for leads in (True, False)
    )
    return paragraphs(
        warning_lines([*before, *after]),
        sections_text(say.workings(assessment, report.statement, t, amounts=amounts)),
        lines(total, *say.class_notes(assessment, t)),
        sections_text([margin_section(report, t)]),
        t("chat.details.terms"),
        sections_text([say.method_section(assessment, t)]),
    )
