"""What an answer to a question may quote: `{law.NAME}` from the dated data, and `{own.NAME}` from a result.

A fact that does not hold is None.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from bot.i18n import Translator
from bot.wording import loan
from bot.wording.assessment import correction_texts
from bot.wording.programmes import (
    aged_text,
    background_sections,
    bar_text,
    guarantee_prospects,
    is_superseded,
    large_text,
    pledge_section,
)
from bot.wording.small_loans import route_note
from bot.wording.speech import exact_money, in_hryvnias, rate_text, term_text
from bot.wording.summary import Summary, summarise
from bot.wording.text import short_title
from scoring.loan import LoanCheck
from scoring.loan.data import ages_on, assumptions, programme_rules, regulation
from scoring.loan.programmes import Programmes, firm_applicant, screen_applicant, sole_applicant
from scoring.loan.terms import rounded_down
from scoring.reg351 import Editions, clock
from scoring.reg351.corrections import DEFAULT_CLASS
from scoring.reg351.rules import Dated
from scoring.reg351.small_loans import routes
from scoring.reg351.sole import WORST_SOLE_CLASS, sole_scale
from scoring.report import AnyReport, SoleReport
from scoring.statement import Form
from scoring.statement.size import SIZE_LIMITS


class Law:
    def __init__(self, editions: Editions, t: Translator) -> None:
        model, today = editions.model_for(Form.SMALL, "G"), clock.today()
        rules, programmes, pledges = model.rules, programme_rules(today), regulation().pledges
        cheap, guarantee = programmes.cheap_loans, programmes.guarantee

        def per_cent(share: Decimal) -> str:
            return rate_text(100 * share, t)

        def spread(values: list[Decimal]) -> str:
            low, high = (rate_text(each(values), t) for each in (min, max))
            return high if low == high else f"{low.removesuffix('%')}–{high}"

        def dated(programme: Dated, key: str) -> str:
            aged = [f"⚠️ {aged_text(t)}"] if today >= ages_on(programme) else []
            return " ".join([t(key, day=t.date(programme.text_of)), *aged])

        self.edition = model.edition.id
        self.text_of = model.edition.text_of and t.date(model.edition.text_of)
        self.classes, self.sole_classes = DEFAULT_CLASS, WORST_SOLE_CLASS
        self.sole_share = per_cent(sole_scale().classes[0].payments_up_to)
        self.small_loan = exact_money(routes().firm.limit, t)
        self.sole_small_loan = exact_money(routes().sole.limit, t)
        self.overdue_days = min((each.from_days - 1 for each in rules.overdue), default=None)
        self.overdue_class = min((each.best_class for each in rules.overdue), default=None)
        self.young_class = next((cap.best_class for cap in rules.caps if cap.code == "first_year"), None)
        pause = rules.credit_register.suspended_until(today)
        self.register_pause = pause and t.date(pause)
        self.pledge_flat, self.pledge_goods = (
            per_cent(pledges.counted[each]) for each in ("flat_or_car", "goods")
        )
        self.pledge_premises, self.pledge_equipment = (
            per_cent(pledges.counted[each]) for each in ("premises", "equipment")
        )
        self.cheap_investment = spread(
            [
                cheap.investment_rate,
                cheap.investment_rate_with_jobs,
                cheap.investment_rate_medium,
                cheap.investment_rate_first_year,
            ]
        )
        self.cheap_investment_term = term_text(cheap.investment_months, t)
        lasting = [each for each in cheap.activities if today <= (each.last_day or today)]
        self.cheap_working = spread([each.working_capital_rate for each in lasting])
        self.cheap_working_term = term_text(cheap.working_capital_months, t)
        self.cheap_young = rate_text(cheap.investment_rate_first_year, t)
        self.cheap_source = dated(cheap, "programme.cheap.source")
        self.guaranteed = spread([100 * each.share for each in guarantee.activities])
        self.guarantee_class, self.guarantee_sole_class = guarantee.worst_class, guarantee.worst_sole_class
        self.guarantee_days = guarantee.days_without_overdue
        self.guarantee_restricted = guarantee.restricted_share and per_cent(guarantee.restricted_share)
        arrears = guarantee.repaid_arrears
        self.guarantee_arrears = arrears.days if arrears and arrears.holds(today) else None
        self.guarantee_source = dated(guarantee, "programme.guarantee.source")
        self.usual_rate = rate_text(assumptions().rate, t)
        self.micro, self.small = (
            t(
                "faq.size.limits",
                people=limits.employees,
                revenue=t.number(limits.revenue / 1000),
                assets=t.number(limits.assets / 1000),
            )
            for limits in (SIZE_LIMITS[Form.MICRO], SIZE_LIMITS[Form.SMALL])
        )


class Own:
    def __init__(self, report: AnyReport, title: str, t: Translator) -> None:
        self._report, self._t, self.title = report, t, short_title(title)

    @cached_property
    def _summary(self) -> Summary:
        return summarise(self._report, self._t, amounts=True)

    @property
    def verdict(self) -> str:
        said, t = self._summary, self._t
        key = "sole.verdict" if isinstance(self._report, SoleReport) else "chat.result.verdict"
        return t.html(key, title=said.title, meaning=said.meaning)

    @property
    def pd(self) -> str:
        return self._summary.pd

    @property
    def reasons(self) -> str:
        said = self._summary
        report = self._report
        corrections = [] if isinstance(report, SoleReport) else correction_texts(report.assessment, self._t)
        rows = [f"• {each}" for each in said.weak.paragraphs]
        return "\n".join([*said.alerts, *corrections, f"{said.weak.title}:", *rows])

    @property
    def step(self) -> str:
        return self._summary.step

    @property
    def outlook(self) -> str | None:
        return self._summary.outlook

    @property
    def loan(self) -> str | None:
        check, t = self._report.loan_check, self._t
        if not (check and check.amount_sought and check.largest >= check.assumptions.least_loan):
            return loan.one_line(self._report, t)
        largest = t("loan.largest", amount=in_hryvnias(rounded_down(check.largest), t))
        return f"{loan.one_line(self._report, t)} {largest}"

    @property
    def small_loan(self) -> str | None:
        return route_note(self._report, self._t, "faq.own.small_loan") or self._t("small_loan.closed")

    @property
    def pledge(self) -> str | None:
        check = self._report.loan_check
        section = check and pledge_section(check, self._t)
        return (
            "\n".join([f"{section.title}:", *section.paragraphs]) if section and section.paragraphs else None
        )

    @cached_property
    def _current_check(self) -> LoanCheck | None:
        """An answer tells of today's terms, so a check that was made under others is not quoted."""
        if not (check := self._report.loan_check):
            return None
        found, rules = check.programmes, check.programmes.rules
        is_changed = any(is_superseded(check, each) for each in (rules.cheap_loans, rules.guarantee))
        has_lapsed = found.has_ended(clock.today()) and not found.has_ended(check.on)
        return None if found.bar or is_changed or has_lapsed else check

    @cached_property
    def _programmes(self) -> Programmes:
        if self._current_check:
            return self._current_check.programmes
        report, number = self._report, self._report.assessment.borrower_class
        if isinstance(report, SoleReport):
            return screen_applicant(sole_applicant(report.person, number), clock.today())
        return screen_applicant(firm_applicant(report.statement, number, report.standing), clock.today())

    def _unless_barred(self, prospects: Sequence[str]) -> str:
        found, t = self._programmes, self._t
        if found.bar:
            return bar_text("bar", found.bar, found.rules.bars, t)
        return " ".join(
            [*prospects, *(bar_text("doubt", each, found.rules.bars, t) for each in found.doubts)]
        )

    @property
    def cheap(self) -> str:
        found, t = self._programmes, self._t
        if check := self._current_check:
            return self._unless_barred(background_sections(self._report, check, t)[0].paragraphs[:1])
        return self._unless_barred([large_text(found, t) if found.size == "large" else t("faq.own.cheap")])

    @property
    def guarantee(self) -> str:
        found = self._programmes
        said = guarantee_prospects(self._report, found, found.guarantee, self._t) if found.guarantee else ()
        return self._unless_barred(list(said)[:1])
