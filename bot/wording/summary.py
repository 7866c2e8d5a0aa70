"""A result in plain words: what the caption, the card, the page and the PDF open with."""

from typing import NamedTuple

from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import loan, sole
from bot.wording.advice import next_step, peer_line
from bot.wording.concerns import concern_sentences
from bot.wording.open_data import source_note
from bot.wording.outlook import outlook
from bot.wording.section import Section
from bot.wording.small_loans import note_beside_the_class
from bot.wording.weak_spots import strongest_sentence, uncounted_sentences, weak_sentences
from bot.wording.zones import zone_of
from scoring.reg351.small_loans import INDIVIDUAL_RULES
from scoring.reg351.sole import WORST_SOLE_CLASS
from scoring.report import AnyReport, Report, SoleReport

# Unless one names another class, and so stands beside the class, it changes nothing for the owner.
_FOR_THE_DETAILS = ("not_yet_binding", *INDIVIDUAL_RULES)


class Summary(NamedTuple):
    about: str
    # These go before the class.
    alerts: list[str]
    # How many the scale has.
    classes: int
    title: str
    meaning: str
    pd: str
    # These go right after it.
    notes: list[str]
    outlook: str | None
    concerns: Section
    weak: Section
    step: str
    warnings: list[str]
    loan: str | None
    edition: str
    source: str | None = None


def summarise(report: AnyReport, t: Translator, *, amounts: bool) -> Summary:
    return _of_sole(report, t, amounts) if isinstance(report, SoleReport) else _of_firm(report, t, amounts)


def _of_sole(report: SoleReport, t: Translator, amounts: bool) -> Summary:
    assessment, number = report.assessment, report.assessment.borrower_class
    best_case = t("sole.best_case") if number < WORST_SOLE_CLASS else None
    notes = [note_beside_the_class(report, t), best_case, *sole.register_note(report, t)]
    return Summary(
        about=sole.about(report, t),
        alerts=[],
        classes=WORST_SOLE_CLASS,
        title=sole.sole_class(number, t),
        meaning=t(f"sole.meaning.{number}"),
        pd=say.pd_range(assessment.pd, t),
        notes=list(filter(None, notes)),
        outlook=outlook(report, t, amounts=amounts),
        concerns=Section(t("concern.title"), []),
        weak=Section(t("sole.held"), sole.what_holds_it(report, t, amounts=amounts)),
        step=sole.next_step(report, t, amounts=amounts),
        warnings=[],
        loan=loan.one_line(report, t) if amounts else None,
        edition=t("sole.edition", edition=assessment.edition),
        source=sole.source_note(report.person, t),
    )


def _of_firm(report: Report, t: Translator, amounts: bool) -> Summary:
    assessment, number = report.assessment, report.assessment.borrower_class
    # "A good standing" would be untrue of a firm that loses money, whatever its class.
    flattered = report.concerns or assessment.warns_of("no_revenue", "no_assets")
    by_formula = flattered and zone_of(report, number) != "weak"
    shown = (each for each in say.cautions(assessment, leading=False) if each.code not in _FOR_THE_DETAILS)
    return Summary(
        about=say.statement_summary(report.statement, t),
        alerts=say.warning_texts(assessment, t, leading=True),
        classes=len(assessment.pd_scale),
        title=say.class_title(number, t),
        meaning=t(f"result.by_formula.{number}") if by_formula else say.class_meaning(number, t),
        pd=say.pd_range(assessment.pd, t),
        notes=say.class_notes(assessment, t, small_loan=note_beside_the_class(report, t)),
        outlook=outlook(report, t, amounts=amounts),
        concerns=Section(t("concern.title"), concern_sentences(report, t, amounts=amounts)),
        weak=weak_section(report, t, amounts=amounts),
        step=next_step(report, t, amounts=amounts),
        warnings=list(dict.fromkeys(say.plain_warning(each, t) for each in shown)),
        loan=loan.one_line(report, t) if amounts else None,
        edition=say.edition_note(assessment, t),
        source=source_note(report.statement, t),
    )


def weak_section(report: Report, t: Translator, *, amounts: bool, peers: bool = True) -> Section:
    if weak := weak_sentences(report, t, amounts=amounts, peers=peers):
        return Section(t("chat.result.weak"), weak)
    strongest = strongest_sentence(report, t, amounts=amounts)
    return Section(t("chat.result.nothing_weak"), [strongest or t("weak.nothing_counted")])


def context_sections(report: Report, t: Translator) -> list[Section]:
    """What is worth knowing but changes nothing that the owner should do."""
    assessment = report.assessment
    # The rank is by the figures, and would contradict a class that a correction lowered.
    compared = [None if assessment.corrections else peer_line(report, t), _earlier(report, t)]
    uncounted = uncounted_sentences(assessment, t)
    sections = [
        Section(t("documents.compared"), list(filter(None, compared))),
        Section(t("documents.uncounted"), uncounted and [*uncounted, t("result.not_counted.meaning")]),
    ]
    return [section for section in sections if section.paragraphs]


def _earlier(report: Report, t: Translator) -> str | None:
    if not report.earlier:
        return None
    key = "chat.result.earlier.uncorrected" if report.assessment.corrections else "chat.result.earlier"
    return t(key, now=report.assessment.model_class, number=report.earlier.model_class)
