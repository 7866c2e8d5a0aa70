"""What the PDF for a bank says: facts in the third person, the bad ones too, and no advice."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_FLOOR, Decimal
from typing import Any, get_args

from bot.documents.card import Disclosure, card_fields
from bot.documents.content import plain_sections, scored_lines, total_sentence
from bot.i18n import Translator
from bot.wording import assessment as say
from bot.wording import sole
from bot.wording.blanks import merged_notes
from bot.wording.concerns import concern_sentences
from bot.wording.lines import line_caption
from bot.wording.loan import assumed_sentences, loan_terms
from bot.wording.open_data import source_note
from bot.wording.section import Section
from bot.wording.small_loans import route_note
from bot.wording.speech import monthly_sum
from bot.wording.summary import summarise
from scoring.loan import LoanCheck
from scoring.loan.check import Covers
from scoring.reg351 import Indicator, Proprietor, Standing
from scoring.reg351.cautions import LEADING
from scoring.reg351.rules import Fact
from scoring.reg351.small_loans import routes
from scoring.reg351.sole import sole_scale
from scoring.report import AnyReport, Report, SoleReport
from scoring.statement import Statement
from scoring.statement.forms import INCOME_LINES
from scoring.statement.pairs import as_questions, signed_answer

# Revenue, its cost, the results; then cash, current assets, assets, equity and the debts.
_MAIN_LINES = (2000, 2050, 2190, 2290, 2350, 1165, 1195, 1300, 1495, 1595, 1600, 1610, 1695)


def bank_content(report: AnyReport, t: Translator, title: str, disclosure: Disclosure) -> dict[str, Any]:
    amounts, assessment = disclosure.amounts, report.assessment
    said = summarise(report, t, amounts=amounts)
    code = report.statement.company_code if isinstance(report, Report) and disclosure.name else None
    about = [
        code and t("bank.code", code=code),
        said.about,
        assessment.on and t("bank.made", day=t.date(assessment.on)),
    ]
    own = _of_sole(report, t, amounts) if isinstance(report, SoleReport) else _of_firm(report, t, amounts)
    return (
        card_fields(report, said, t, title, disclosure)
        | own
        | {
            "title": t("bank.title"),
            "about": list(filter(None, about)),
            "alerts": said.alerts,
            "verdict": t("bank.class", number=assessment.borrower_class, classes=said.classes),
            "meaning": t("bank.class.how"),
            "under_class": list(
                filter(None, [t("documents.unverified"), route_note(report, t, "bank.route")])
            ),
            "loan": _loan(report, t) if amounts else None,
        }
    )


def _table(
    title: str, rows: Iterable[Sequence[str]], notes: Iterable[str | None], head: Sequence[str] = ()
) -> dict[str, Any]:
    return {"title": title, "head": head, "rows": list(rows), "notes": list(filter(None, notes))}


def _of_sole(report: SoleReport, t: Translator, amounts: bool) -> dict[str, Any]:
    person, scale = report.person, report.assessment.scale
    facts = [sole.payments_sentence(report, t, amounts), *_record(person, t), *sole.register_note(report, t)]
    method = [
        t("sole.method.how"),
        t("sole.method.source", day=t.date(scale.text_of)),
        t("bank.limits.sole"),
    ]
    declared = sole.source_note(person, t)
    source = t("declaration.source.bank", declared=declared) if declared else t("bank.source.sole")
    return {
        "facts": Section(t("bank.facts"), facts)._asdict(),
        "figures": _table(
            t("bank.figures.sole"),
            sole.monthly_figures(person, t) if amounts else (),
            [source, None if amounts else t("bank.hidden")],
        ),
        "working": None,
        "sections": plain_sections([sole.scale_section(scale, t), Section(t("result.method.title"), method)]),
    }


def _of_firm(report: Report, t: Translator, amounts: bool) -> dict[str, Any]:
    assessment, statement = report.assessment, report.statement
    facts = [
        *(concern_sentences(report, t, amounts=amounts) or [t("bank.facts.none")]),
        *([] if any(map(statement.previous.get, INCOME_LINES)) else [t("bank.facts.no_past")]),
        *_record(report.standing, t),
        *say.correction_texts(assessment, t),
        *_warnings(report, t),
    ]
    source = source_note(statement, t) or t(
        "bank.source.filed" if statement.complete else "bank.source.typed"
    )
    main = [line for line in _MAIN_LINES if statement.askable([line]) and not statement.missing([line])]
    scored = scored_lines(report)
    # A split line may be filled in an earlier column alone, and is shown only where it counts.
    shown = scored.intersection([*statement.askable(scored), *statement.split_lines()])
    others = [line for line in as_questions(statement.form, shown) if line not in main]
    method = [say.edition_source(assessment, t), t("bank.limits")]
    return {
        "facts": Section(t("bank.facts"), facts)._asdict(),
        "figures": _lines(t("bank.figures"), statement, main, source, t)
        if amounts
        else _table(t("bank.figures.hidden"), (), [source, t("bank.hidden")]),
        "working": {
            "title": t("bank.working"),
            "head": [t(f"bank.column.{name}") for name in ("ratio", "value", "band", "points")],
            "rows": [_ratio(each, statement, t) for each in assessment.indicators],
            "paragraphs": [
                total_sentence(assessment, t),
                t("bank.bounds", bounds=say.class_bounds(assessment, t)),
                *say.correction_texts(assessment, t),
                *merged_notes(statement, t),
            ],
        },
        "inputs": _lines(t("bank.inputs"), statement, others, None, t) if amounts and others else None,
        "sections": plain_sections([Section(t("result.method.title"), method)]),
    }


def _record(record: Standing | Proprietor, t: Translator) -> Iterator[str]:
    """What the owner said, whether or not it moves the class."""
    # The chat keeps the top of a sole proprietor's band of days, and the bottom of a firm's.
    if record.overdue_days and isinstance(record, Proprietor):
        yield t("sole.held.overdue", days=sole.overdue_span(record.overdue_days, sole_scale(), t))
    elif record.overdue_days:
        yield t("bank.record.overdue", span=t.plural("speech.days", record.overdue_days))
    if record.register_class:
        yield t("bank.record.register", number=record.register_class)
    if record.bankrupt:
        yield t("bank.record.bankrupt")
    if not (record.overdue_days or record.register_class or record.bankrupt):
        route = routes().firm if isinstance(record, Standing) else routes().sole
        yield t("bank.record.clean", days=route.classes[0].overdue_up_to)
    yield from (t(f"bank.record.{fact}") for fact in get_args(Fact) if getattr(record, fact, None))


def _warnings(report: Report, t: Translator) -> Iterator[str]:
    warnings = [each for each in report.assessment.warnings if each.code not in LEADING]
    if totals := dict.fromkeys(each.mismatch.total[:4] for each in warnings if each.mismatch):
        yield t("bank.warning.does_not_add_up", lines=", ".join(totals))
    for each in warnings:
        if not each.mismatch:
            key = f"bank.warning.{each.code}"
            yield say.warning_text(each, t, key=key if key in t else None)


def _lines(
    title: str, statement: Statement, lines: list[int], source: str | None, t: Translator
) -> dict[str, Any]:
    columns = {"lines": statement.lines}
    if any(statement.previous.values()):
        columns["previous"] = statement.previous
    if any(map(statement.rolls, lines)):
        columns["last_year"] = statement.last_year

    def figure(name: str, line: int) -> str:
        filled = statement.complete and (name != "last_year" or line in INCOME_LINES)
        return t.amount(signed_answer(columns[name], line)) if filled or line in columns[name] else ""

    rows = (
        [line_caption(line, statement.form, t), str(line), *(figure(name, line) for name in columns)]
        for line in lines
    )
    note = t("bank.column.previous.note") if "previous" in columns and source else None
    return _table(
        title, rows, [source, note], ["", *(t(f"bank.column.{name}") for name in ("line", *columns))]
    )


def _ratio(indicator: Indicator, statement: Statement, t: Translator) -> dict[str, str]:
    weight, x, points = (t.number(each, 4) for each in (indicator.term.weight, indicator.x, indicator.points))
    return {
        "name": f"{indicator.id}. {say.indicator_name(indicator, t)}",
        "formula": say.indicator_formula(indicator, statement, t, amounts=False),
        "value": say.indicator_value(indicator, t),
        "band": "" if indicator.band is None else say.band_range(indicator, indicator.band, t),
        "points": points if indicator.band is None else f"{weight} × {x} = {points}",
    }


def _loan(report: AnyReport, t: Translator) -> dict[str, Any]:
    check = report.loan_check
    if not check or not check.loan.amount:
        return _table(t("bank.loan"), (), [t("bank.loan.nothing" if check else "bank.loan.none")])
    figures = {
        "payment.interest" if check.is_interest_only else "payment": monthly_sum(check.payment, t),
        "owed": monthly_sum(check.owed, t),
        **(_firm_covers(check, check.covers, t) if check.covers else _sole_covers(check, t)),
        "class_after": str(check.class_after),
    }
    rolled = isinstance(report, Report) and report.statement.lines.get(1600) and check.terms.payments is None
    notes = [
        None if check.amount_sought else t("bank.loan.largest"),
        t("bank.loan.default_rule") if check.covers and not check.covers.interest_is_covered else None,
        *assumed_sentences(report, check, t),
        t("bank.loan.short_loans") if rolled else None,
        t("bank.loan.basis"),
    ]
    rows = [(t(f"bank.loan.{name}"), value) for name, value in figures.items()]
    return _table(t("loan.title", **loan_terms(check.loan, t)), rows, notes)


def _firm_covers(check: LoanCheck, covers: Covers, t: Translator) -> dict[str, str]:
    return {
        "earnings": monthly_sum(check.earnings, t),
        **({"depreciation": monthly_sum(covers.depreciation, t)} if covers.depreciation else {}),
        "cover": _cover(check.earnings, check.owed + check.payment, t),
        "operating": monthly_sum(covers.earned_for_interest, t),
        "interest_cover": _cover(covers.earned_for_interest, covers.interest, t),
    }


def _sole_covers(check: LoanCheck, t: Translator) -> dict[str, str]:
    due = check.owed + check.payment
    share = {"share": sole.share_of_income(due, check.earnings, t)} if check.earnings > 0 else {}
    return {**share, "cover": _cover(check.earnings, due, t), "left": monthly_sum(check.earnings - due, t)}


def _cover(means: Decimal, due: Decimal, t: Translator) -> str:
    """Rounded down, so that a cover just short of 1 is not shown as 1."""
    if means <= 0 or due <= 0:
        return t("bank.loan.no_cover") if means <= 0 else "—"
    times = (100 * means / due).to_integral_value(ROUND_FLOOR) / 100
    return t("bank.loan.times" if times >= 1 else "bank.loan.short", number=t.number(times, 2))
