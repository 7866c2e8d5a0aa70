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
from bot.storage import SavedResult
from bot.wording import assessment as say
from bot.wording.advice import margin_section
from bot.wording.summary import summarise
from bot.wording.text import shorten
from scoring.reg351 import is_repealed
from scoring.report import Report

EVERYTHING = Disclosure(amounts=True, name=True)
# What a caption gives up, in this order, to fit. The card above it says it too.
_SPARED = (
    "about",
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


def _buttons(saved: SavedResult, t: Translator) -> list[Sequence[Button]]:
    repealed = is_repealed(saved.report.assessment.edition)
    first = [["again"], ["advice"]] if repealed else [["advice", "loan"]]
    return [
        [view_button(view, t, saved.number) for view in row] for row in (*first, ["pdf", "share"], ["more"])
    ]


def result_screen(saved: SavedResult, t: Translator) -> Screen:
    """Without the card, for a message that already has it or cannot."""
    return Screen(caption(saved.report, saved.title, t, EVERYTHING), _buttons(saved, t), as_caption=True)


async def show_card(talk: Talk, saved: SavedResult) -> None:
    await talk.show(await card_screen(talk, saved.report, saved.title, EVERYTHING, _buttons(saved, talk.t)))


async def card_screen(
    talk: Talk,
    report: Report,
    title: str,
    disclosure: Disclosure,
    buttons: Sequence[Sequence[Button]],
    heading: str | None = None,
) -> Screen:
    picture = await talk.draw(card_png(report, talk.t, title, disclosure), "card.png")
    words = caption if picture else summary
    return Screen(words(report, title, talk.t, disclosure, heading), buttons, picture)


def summary(
    report: Report, title: str, t: Translator, disclosure: Disclosure, heading: str | None = None
) -> Markup:
    return _joined(_parts(report, title, t, disclosure, heading))


def caption(
    report: Report, title: str, t: Translator, disclosure: Disclosure, heading: str | None = None
) -> Markup:
    parts = _parts(report, title, t, disclosure, heading)
    for name in (*_SPARED, "weak 0", "step"):
        if fits_caption(_joined(parts)):
            break
        parts[name] = None
    return _joined(parts)


def _parts(
    report: Report, title: str, t: Translator, disclosure: Disclosure, heading: str | None
) -> dict[str, str | None]:
    said, assessment = summarise(report, t, amounts=disclosure.amounts), report.assessment
    weak: dict[str, str | None] = {f"weak {place}": f"• {text}" for place, text in enumerate(said.weak)}
    return weak | {
        "heading": heading,
        "alerts": lines(*(bold(f"⚠️ {text}") for text in said.alerts)),
        "class": t.html(
            "chat.result.verdict",
            title=say.class_title(assessment.borrower_class, t),
            meaning=say.class_meaning(assessment.borrower_class, t),
        ),
        "outlook": said.outlook,
        "pd": t.html("chat.result.pd", pd=say.pd_range(assessment.pd, t)),
        "notes": lines(*said.notes),
        "peers": said.peers,
        "earlier": said.earlier,
        "weak": bold(said.weak_title),
        "step": t.html("chat.result.step", step=said.step),
        "uncounted": lines(*said.uncounted),
        "explained": t("result.not_counted.meaning") if said.uncounted else None,
        "warnings": warning_lines(said.warnings),
        "about": lines(
            shorten(title) if disclosure.name else None, say.statement_summary(report.statement, t)
        ),
        "edition": Markup("<i>{}</i>").format(say.edition_note(assessment, t)),
    }


def _joined(parts: dict[str, str | None]) -> Markup:
    def block(*names: str) -> Markup:
        return lines(*map(parts.get, names))

    return paragraphs(
        block("heading", "alerts"),
        block("class", "outlook", "pd", "notes", "peers", "earlier"),
        parts.get("weak 0") and block("weak", "weak 0", "weak 1", "weak 2"),
        block("step"),
        block("uncounted", "explained", "warnings"),
        block("about", "edition"),
    )


def menu_screen(saved: SavedResult, t: Translator) -> Screen:
    report, number = saved.report, saved.number
    repealed = is_repealed(report.assessment.edition)
    scaled = not repealed and report.assessment.warns_of("interim")
    views = ["details", "what_if", "opinions", "trend", *(["loan"] if repealed else [])]
    about = [view_button(view, t, number) for view in views]
    about += [view_button("new", t, number)._replace(label=t("chat.view.copy"))]
    about += [view_button(view, t, number) for view in ("follow_ups", "rename", "delete")]
    text = lines(
        bold(shorten(saved.title)),
        say.statement_summary(report.statement, t),
        t("chat.history.saved", date=t.date(saved.created_at.date())),
    )
    return Screen(
        text,
        [
            [view_button("last_year", t, number)] if scaled else [],
            *in_rows(about, 2),
            [view_button("history", t), view_button("new", t)],
            [back_to_result(number, t)],
        ],
        as_caption=True,
    )


def details(report: Report, t: Translator, *, amounts: bool = True) -> Markup:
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
