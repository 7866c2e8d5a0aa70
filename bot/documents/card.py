"""What the card shows: the class, the PD, a few flags, and each ratio in a colour and a word."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from bot.i18n import Translator
from bot.wording import sole
from bot.wording.small_loans import note_beside_the_class
from bot.wording.summary import Summary, summarise
from bot.wording.text import shorten
from bot.wording.weak_spots import topic_name
from bot.wording.zones import Zone, ratio_zone, zone_of
from scoring.loan.room import firm_room, sole_has_room
from scoring.reg351 import is_repealed
from scoring.reg351.cautions import LEADING
from scoring.report import AnyReport, Report, SoleReport


class Disclosure(NamedTuple):
    amounts: bool
    name: bool


def card_content(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    said = summarise(report, t, amounts=disclosure.amounts)
    flags = _sole_flags(report, t) if isinstance(report, SoleReport) else _firm_flags(report, said, t)
    no_room = [t("documents.flag.no_room")] if disclosure.amounts and _has_no_room(report) else []
    return card_fields(report, said, t, title, disclosure) | {
        "flags": [*dict.fromkeys(flags), *no_room],
        "small_loan": note_beside_the_class(report, t, "small_loan.note.short"),
    }


def card_fields(
    report: AnyReport, said: Summary, t: Translator, title: str, disclosure: Disclosure
) -> dict[str, Any]:
    """Those that the PDFs and the page open with too."""
    if isinstance(report, SoleReport):
        sides = _sole_sides(report, t)
    else:
        form = report.statement.form
        counted = (each for each in report.assessment.indicators if each.band is not None)
        sides = [
            _side(topic_name(each, t), ratio_zone(each), t)
            for each in counted
            if each.points < 0 or not each.ratio.is_off_form(form)
        ]
        sides.sort(key=lambda side: -get_args(Zone).index(side["zone"]))
    return {
        "language": t.language,
        "brand": t("documents.brand"),
        "name": shorten(title) if disclosure.name else "",
        "summary": said.about,
        "number": report.assessment.borrower_class,
        "classes": said.classes,
        "zones": [zone_of(report, number) for number in range(1, said.classes + 1)],
        "verdict": said.title,
        "meaning": said.meaning,
        "pd": said.pd,
        "sides": sides,
        "footer": list(filter(None, [said.edition, said.source, t("documents.unverified")])),
        "labels": {
            "pd": t("documents.pd"),
            "best": t("documents.best"),
            "worst": t("documents.worst", number=said.classes),
            "sides": t("documents.sides.sole" if isinstance(report, SoleReport) else "documents.sides"),
        },
    }


def _has_no_room(report: AnyReport) -> bool:
    if isinstance(report, SoleReport):
        return not sole_has_room(report.person, report.assessment)
    # A loss, or no revenue, says it already.
    is_said = report.loss or report.assessment.warns_of("no_revenue")
    return not is_said and firm_room(report.statement, report.terms) == "none"


def _firm_flags(report: Report, said: Summary, t: Translator) -> Iterator[str]:
    assessment, number = report.assessment, report.assessment.borrower_class
    codes = ["repealed"] if is_repealed(assessment.edition) else []
    codes += [each.code for each in assessment.warnings if each.code in LEADING]
    codes += [each.code for each in report.concerns]
    codes += ["overdue"] if report.standing.overdue_days else []
    codes += ["bankruptcy"] if report.standing.bankrupt else []
    yield from (t(f"documents.flag.{code}") for code in codes)
    if assessment.corrections:
        yield t("documents.flag.corrected", before=assessment.model_class, after=number)
    if (worst := assessment.worst_class_named) > number:
        yield t("documents.flag.other_class", number=worst)
    if said.warnings or assessment.warns_of("interest_uncovered"):
        yield t("documents.flag.warning")


def _sole_flags(report: SoleReport, t: Translator) -> Iterator[str]:
    if report.person.bankrupt:
        yield t("documents.flag.bankruptcy")
    if sole.register_note(report, t) or "register" in report.assessment.held_by:
        yield t("documents.flag.warning")


def _sole_sides(report: SoleReport, t: Translator) -> list[dict[str, Any]]:
    person, scale = report.person, report.assessment.scale
    share = t("sole.side.no_income")
    if person.income > 0:
        share = t("sole.side.share", share=sole.share_of_income(person.payments, person.income, t))
    late = t("sole.side.late", days=sole.overdue_span(person.overdue_days, scale, t))
    tests = {
        share: scale.class_by_payments(person.payments, person.income),
        late if person.overdue_days else t("sole.side.on_time"): scale.class_by_overdue(person.overdue_days),
    }
    return [_side(name, zone_of(report, number), t) for name, number in tests.items()]


def _side(name: str, zone: Zone, t: Translator) -> dict[str, Any]:
    return {"name": name, "zone": zone, "word": t(f"documents.strength.{zone}")}
