"""Seeded properties, on made-up firms and sole proprietors, and the wording on real firms."""

import random
import re
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.i18n import LANGUAGES, translator
from bot.wording.loan import answer, loan_sections
from scoring.loan import Purpose, Terms
from scoring.reg351 import Proprietor, Standing, load_editions
from scoring.report import build_report, build_sole_report
from scoring.statement import Form, Statement

WORSE = ["comfortable", "tight", "not_covered"].index
STEP = Decimal("0.1")
amounts = st.decimals("0.1", 20_000, places=1)
small = st.decimals(0, 400, places=1)
results = st.decimals(-200, 5000, places=1)
kveds = st.sampled_from(["01.11", "10.71", "47.11", "62.01", "68.20"])
firms = st.builds(
    Statement,
    form=st.sampled_from(Form),
    kved=kveds,
    months=st.sampled_from([12, 12, 9, 3]),
    lines=st.fixed_dictionaries(
        dict.fromkeys((1300, 2000), amounts)
        | dict.fromkeys((1012, 1600, 1610, 2050, 2180, 2250, 2515), small)
        | dict.fromkeys((1495, 2190, 2350), results)
    ),
    previous=st.fixed_dictionaries({1012: small}),
)
people = st.builds(
    Proprietor, kved=kveds, income=results, payments=small, overdue_days=st.sampled_from([0, 0, 40, 95])
)
terms = st.builds(
    Terms,
    purpose=st.sampled_from(Purpose),
    months=st.integers(1, 360),
    rate=st.decimals("0.5", 60, places=1),
    payments=st.none() | st.decimals(0, 20, places=1),
)


def reported(who, amount, terms):
    if isinstance(who, Proprietor):
        return build_sole_report(who, load_editions(), loan=amount, terms=terms)
    return build_report(
        who, Standing(), load_editions(), loan=amount, terms=terms, with_advice=False, with_opinions=False
    )


def verdict(who, amount, terms):
    return reported(who, amount, terms).loan_check.verdict


@settings(max_examples=200)
@given(firms | people, terms, amounts, amounts)
def test_a_larger_loan_never_gets_a_better_verdict(who, terms, amount, more):
    assert WORSE(verdict(who, amount + more, terms)) >= WORSE(verdict(who, amount, terms))


@settings(max_examples=200)
@given(firms | people, terms)
def test_the_largest_loan_is_comfortable_and_a_step_more_is_not(who, terms):
    largest = reported(who, None, terms).loan_check.largest
    assert not largest or verdict(who, largest, terms) == "comfortable"
    assert verdict(who, largest + STEP, terms) != "comfortable"


def test_every_remedy_fits():
    seen = set()

    @settings(max_examples=200)
    @given(firms | people, terms, st.sampled_from([3, 6, 12, 24]), st.decimals("1.01", 3, places=2))
    def each_fits(who, terms, months, times):
        terms = terms.changed(months=months)
        amount = (reported(who, None, terms).loan_check.largest + STEP) * times
        for remedy in reported(who, amount, terms).loan_check.remedies:
            seen.add(remedy.change)
            changed = terms.changed(months=remedy.loan.months, rate=remedy.loan.rate)
            after = reported(who, remedy.loan.amount, changed).loan_check
            assert (after.verdict, after.payment) == ("comfortable", remedy.payment)

    each_fits()
    assert seen == {"amount", "months", "programme"}


def test_no_real_firm_is_encouraged_beyond_its_means_and_each_refusal_has_a_reason(population):
    dice, tones = random.Random(1), []
    for statement in population[:600]:
        amount = dice.choice([None, Decimal(10), Decimal(200), Decimal(3000)])
        report = reported(
            statement, amount, Terms(purpose=dice.choice(list(Purpose)), months=dice.choice([12, 36]))
        )
        check, t = report.loan_check, translator(dice.choice(LANGUAGES))
        said = answer(report, check, t)
        tones.append(said.tone)
        if said.tone == "yes":
            assert statement.amount(2350) >= statement.amount(2355)
            assert check.covers.revenue >= check.earnings > check.owed + check.payment
            assert max(report.assessment.borrower_class, check.class_after) < 9
            assert check.loan.months * (check.earnings - check.owed) > check.loan.amount >= 10
        assert said.reasons or check.verdict == "comfortable"
        text = " ".join(row for section in loan_sections(report, t) for row in section.paragraphs)
        assert not re.search(r"None|[{}]|\.\.|−|E\+", text)
    assert min(map(tones.count, ("yes", "doubt", "no"))) > 20
