"""What the first screen advises, for firms that an accountant can follow."""

import re
from decimal import Decimal

import pytest

from bot.documents import Disclosure
from bot.i18n import translator
from bot.topics.result.screens import EVERYTHING, caption, details
from bot.wording.advice import plans_section
from scoring.loan import Terms
from scoring.reg351 import Proprietor, Standing, load_editions
from scoring.report import build_report, build_sole_report
from scoring.statement import Statement
from tests.documents.firms import FIRMS
from tests.loan.test_check import BAKERY

UK = translator("uk")
ROUTE = "Для кредиту до 20 млн грн"
# The traders' model has no ratio of net profit, so it passes this one.
RETAILER = {
    1100: 2500, 1125: 700, 1165: 400, 1195: 3600, 1300: 3600, 1420: 2600, 1495: 2600, 1615: 1000, 1695: 1000,
    1900: 3600, 2000: 12000, 2280: 12000, 2050: 10000, 2180: 3000, 2285: 13000, 2290: -1000, 2350: -1000,
}  # fmt: skip


def firm(lines, kved="10.71", previous=None, **standing):
    statement = Statement(form="small", kved=kved, lines=lines, previous=previous or lines)
    return build_report(statement, Standing(**standing), load_editions(), with_opinions=False)


def screen(report):
    return caption(report, UK, EVERYTHING).striptags()


def test_a_loss_is_named_and_comes_before_a_good_class():
    report = firm(RETAILER, "47.11")
    text = screen(report)
    assert report.assessment.borrower_class <= 4
    wanted = (
        "Збиток: 1 млн грн за рік, це 8% виручки",
        "Попри клас",
        "витрати на 8% (84 тис. грн на місяць)",
    )
    assert all(part in text for part in wanted)
    assert not re.search("стан|подавати варто|подавати можна|клас стане", text)
    assert re.search("збито?к", " ".join(plans_section(report, UK, amounts=True).paragraphs))


@pytest.mark.parametrize(
    ("report", "advice"),
    [
        (firm(BAKERY), "Заявку подавати варто"),
        (firm(BAKERY, previous={2000: 9000, 1495: 1}), "пояснення, чому впала виручка"),
        (firm(BAKERY | {1495: -10}, negative_three_years=False), "пояснення, чому боргів більше"),
        (firm(BAKERY | {2350: 1}), "заробітку поки не лишається"),
        (firm(BAKERY | {2300: 580, 2350: 20}), "лише на дуже малий"),
        (firm(BAKERY | {1900: 1}), "перевірте цифри"),
        (firm(BAKERY, overdue_days=10), "доки не погасите"),
        (firm(BAKERY, register_class=9), "доки не врегулюєте"),
        (firm(BAKERY, bankrupt=True), "подавати заявку марно"),
        (FIRMS["idle"], "кредит малоймовірний"),
    ],
)
def test_one_sentence_says_what_to_do_about_applying(report, advice):
    [sentence] = [row for row in caption(report, UK, EVERYTHING).splitlines() if re.match(r"[^<•]*аявк", row)]
    assert advice in sentence


@pytest.mark.parametrize(
    ("report", "softened"),
    [
        (firm(BAKERY), False),
        (firm(BAKERY, first_year=True), True),
        (firm(BAKERY | {1495: -10}), True),
        (firm(BAKERY | {1600: 9000}), True),
        (firm(BAKERY | {1495: -10}, negative_three_years=True), True),
        (firm(BAKERY | {1495: -10}, negative_three_years=True, overdue_days=31), False),
    ],
)
def test_a_cap_or_a_poor_class_is_softened_only_where_the_routes_are_open(report, softened):
    assert screen(report).count(ROUTE) == softened
    assert not re.search("не зможе|мусить|відмов", screen(report))
    assert ("обидва шляхи закриті" in details(report, UK)) is (report.small_loan is None)
    assert not re.search(r"клас 1\b", details(report, UK).partition("Малі кредити")[2].partition("Метод")[0])


def test_with_nothing_pulling_down_the_strongest_point_is_named():
    assert "не тягне вниз • Найсильніше — віддача від майна. Прибуток (600 тис." in screen(firm(BAKERY))


def test_no_real_firm_that_is_paid_within_a_month_is_told_to_collect(population, editions):
    spared = 0
    for statement in population[:1500]:
        owed = statement.amount(1155 if statement.form == "micro" else 1125)
        if 0 < 365 * owed <= 30 * statement.amount(2000):
            report = build_report(statement, Standing(), editions, with_opinions=False)
            said = screen(report) + " ".join(plans_section(report, UK, amounts=True).paragraphs)
            assert not re.search(r"\b[Зз]беріть", said)
            spared += any(
                each.move == "collect_receivables" for plan in report.advice.plans for each in plan.actions
            )
    assert spared


@pytest.mark.parametrize(
    ("income", "payments", "parts"),
    [
        (45, 0, ["Заявку подавати варто"]),
        (7, 0, ["доходу поки не вистачає", "мінімальну зарплату (8 647 грн)"]),
        (-10, 0, ["краще зачекати", "Наростіть чистий дохід"]),
        (45, 40, ["краще зачекати", "до 10 млн грн це не заборона"]),
    ],
)
def test_a_sole_proprietor_is_told_whether_to_apply(income, payments, parts, editions):
    text = screen(build_sole_report(Proprietor(kved="47.71", income=income, payments=payments), editions))
    assert all(part in text for part in parts)


def test_a_loan_that_was_too_much_changes_the_advice(editions):
    report = build_report(firm(BAKERY).statement, Standing(), editions, loan=Decimal(5000), terms=Terms())
    assert "просіть менше" in screen(report)


def test_typed_figures_that_show_next_to_no_profit_get_no_invitation(editions):
    lines = {line: amount for line, amount in BAKERY.items() if line != 2350} | {
        2290: 2,
        1595: 0,
        1600: 0,
        1610: 0,
    }
    typed = Statement(form="small", kved="10.71", lines=lines, complete=False)
    text = screen(build_report(typed, Standing(first_year=False), editions))
    assert "заробітку поки не лишається" in text
    assert "нинішні платежі" not in text


def test_hidden_amounts_give_no_bound_on_an_income_away(editions):
    report = build_sole_report(Proprietor(kved="47.71", income=7), editions)
    assert not re.search("грн|не вистачає|варто", caption(report, UK, Disclosure(amounts=False, name=False)))


@pytest.mark.parametrize("loan", [None, Decimal(100)])
def test_where_the_check_finds_no_loan_the_owner_is_not_told_to_apply_or_to_ask_for_less(editions, loan):
    statement = firm(BAKERY | {1595: 5000, 1010: 5500, 1095: 5500, 1300: 7000, 1900: 7000}).statement
    report = build_report(statement, Standing(), editions, loan=loan, terms=Terms())
    assert report.loan_check.largest == 0
    assert "краще зачекати" in screen(report)
