"""The PDF that an owner hands over."""

import json
import re
from decimal import Decimal

import pytest

from bot.documents import bank_pdf
from bot.documents.bank import bank_content
from bot.i18n import LANGUAGES, translator
from scoring.loan import Terms
from scoring.reg351 import Proprietor, Standing
from scoring.report import build_report, build_sole_report
from tests.documents.firms import FIRMS, HOSTILE
from tests.documents.test_drawing import ALL, NOTHING, UK, fitting_text
from tests.documents.test_first_screen import RETAILER, firm

# The second person, and any imperative.
ADDRESSED = re.compile(r"\b(ви|вас|вам|ваш\w*|you|your)\b|\w+(іть|йте|те)\b", re.IGNORECASE)
EVERY_FACT = Standing(
    overdue_days=45, register_class=9, bankrupt=True, first_year=True, negative_three_years=True
)


def with_loan(statement, editions, standing):
    return build_report(statement, standing, editions, loan=Decimal(500), terms=Terms(), with_opinions=False)


def words(report, t, disclosure=ALL):
    content = bank_content(report, t, "", disclosure)
    return json.dumps(
        {key: own for key, own in content.items() if key not in ("sides", "footer")}, ensure_ascii=False
    )


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", FIRMS)
async def test_it_has_two_pages_whatever_is_wrong(name, language, editions):
    statement = FIRMS[name].statement
    statement = statement.changed(months=9, last_year=statement.lines, scenario=True)
    report = with_loan(statement, editions, EVERY_FACT)
    pages, text = fitting_text(await bank_pdf(report, translator(language), HOSTILE, ALL))
    assert pages == 2
    assert HOSTILE[:20] in text


@pytest.mark.parametrize("language", LANGUAGES)
def test_it_addresses_nobody(population, editions, language):
    reports = [with_loan(each, editions, Standing()) for each in population[:300]]
    reports += [with_loan(each.statement.changed(months=6), editions, EVERY_FACT) for each in FIRMS.values()]
    person = Proprietor(kved="47.71", income=-5, payments=3, register_class=5)
    for report in (*reports, build_sole_report(person, editions, loan=Decimal(50), terms=Terms())):
        assert ADDRESSED.search(words(report, translator(language))) is None


async def test_it_hides_no_bad_fact(editions):
    statement = firm(RETAILER | {1495: -200, 1600: 300}, "47.11", previous={2000: 20000}).statement
    report = with_loan(statement, editions, Standing(overdue_days=10, register_class=10))
    text = " ".join(fitting_text(await bank_pdf(report, UK, "Крамниця", ALL))[1].split())
    facts = (
        "Збиток: 1 млн грн", "Боргів на 200 тис. грн більше", "12 млн грн проти 20 млн грн",
        "записано клас 10", "Звіт не сходиться", "не покриває відсотків", "46 317 грн", "платежів не покрито",
        "ніхто не перевіряв", "Джерело:", "MK15", "щонайменше 10 днів",
    )  # fmt: skip
    assert [fact for fact in facts if fact not in text] == []


def test_without_amounts_a_concern_is_still_named(editions):
    text = words(with_loan(firm(RETAILER, "47.11").statement, editions, Standing()), UK, NOTHING)
    assert "Бізнес має збиток" in text
    assert "грн" not in text.replace("до 20 млн грн", "")


def test_it_claims_no_more_than_is_known(editions):
    late = build_sole_report(Proprietor(kved="47.71", income=40, overdue_days=30), editions)
    assert "від 8 до 30 днів" in words(late, UK)
    one_year = firm(RETAILER, "47.11").statement.changed(previous={})
    text = words(with_loan(one_year, editions, Standing()), UK)
    assert all(part in text for part in ("не порівнювали", "без цього правила"))
