"""The first screen, the card and the advice need no accountant."""

import re
from decimal import Decimal
from itertools import product

import pytest

from benchmarks.first_screen import untold
from bot.dialogue.screen import fits_caption
from bot.documents import Disclosure
from bot.documents.card import card_content
from bot.documents.content import report_content
from bot.i18n import LANGUAGES, translator
from bot.topics.result.screens import EVERYTHING, caption
from bot.wording import speech
from bot.wording.advice import plans_section
from bot.wording.summary import summarise
from bot.wording.weak_spots import weak_sentence, weak_sentences
from scoring.advice import apply_actions
from scoring.advice.rounding import round_up
from scoring.reg351 import Standing, assess
from scoring.report import Report, build_report
from scoring.statement import Form, Statement
from scoring.statement.sums import signed_lines

UK = translator("uk")
JARGON = re.compile(r"\bM?K\d|\bZ\b|медіан|\bбал(и|ів|а|ами)?\b|median|\bpoints?\b|None|[{}]")


def plain(text):
    return str(text).replace("\xa0", " ")


@pytest.fixture(scope="module")
def reports(population, editions):
    return [build_report(each, Standing(), editions, with_opinions=False) for each in population[:400]]


@pytest.mark.parametrize("language", LANGUAGES)
def test_real_firms_are_told_every_concern_weak_spot_and_step_without_jargon(reports, language):
    t, too_long = translator(language), 0
    for report in reports:
        text, card = caption(report, t, EVERYTHING), card_content(report, t, "", EVERYTHING)
        drawn = [*card["flags"], *(side["name"] + side["word"] for side in card["sides"])]
        advice = plans_section(report, t, amounts=True).paragraphs
        assert not JARGON.search(" ".join([text, *drawn, *advice])), text
        assert untold(report, text.unescape(), language) == []
        assert {t(f"documents.flag.{each.code}") for each in report.concerns} <= set(card["flags"])
        assert t.html("chat.result.step", step="") in text
        assert not re.search("не враховується|not counted", text)
        pulling = [each for each in report.assessment.indicators if each.term.weight * each.x < 0]
        assert (t("chat.result.weak") in text, t("chat.result.nothing_weak") in text) == (
            bool(pulling),
            not pulling,
        )
        assert sum(side["zone"] == "weak" for side in card["sides"]) == len(pulling)
        facts = weak_sentences(report, t, amounts=True, peers=False)
        assert all(fact.partition(". ")[0] in text.unescape() for fact in facts)
        too_long += not fits_caption(text)
    assert too_long < len(reports) / 10


def test_a_hidden_amount_is_in_no_sentence(reports):
    for report in reports[:150]:
        page = report_content(report, UK, "", Disclosure(amounts=False, name=False))
        assert not re.search(r"(тис\.|млн|млрд) грн|\(\+?\d+ грн", plain(page["opening"]))


def test_rounded_advice_still_reaches_its_class(reports, editions):
    rounded_at_all = 0
    for report in reports:
        statement = report.statement
        for plan in report.advice.plans[:2]:
            actions = round_up(plan.actions, statement, report.assessment)
            after = assess(
                apply_actions(statement, actions), editions.model_for(statement.form, statement.section)
            )
            assert after.model_class <= plan.model_class
            rounded_at_all += tuple(actions) != plan.actions
    assert rounded_at_all > 100


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_ratio_in_force_has_a_sentence_for_every_sign(editions, language):
    t, told = translator(language), set()
    for form, kved in product(Form, ("01", "10", "47", "68", "49")):
        model = editions.model_for(form, Statement(form=form, kved=kved, lines={}).section)
        for (term, ratio), num, den in product(model.terms, (-5000, -7, 0, 7, 5000), (-100, 0, 100)):
            below = next(line for _, line in signed_lines(ratio.parts[0].den) if line in model.lines)
            above = signed_lines(ratio.parts[0].num)[0][1]
            statement = Statement(form=form, kved=kved, lines={above: num, below: den})
            report = Report(statement=statement, standing=Standing(), assessment=assess(statement, model))
            indicator = next(each for each in report.assessment.indicators if each.id == term.ratio)
            if indicator.band is not None:
                text = weak_sentence([indicator], report, t, amounts=True)
                assert not JARGON.search(text), text
                assert not re.search(r"−\d|^[^.]*: [\d−]", text), text
                told.add(term.ratio)
    assert told == editions.by_id["2026"].ratios.keys()


@pytest.mark.parametrize(
    ("thousands", "said"), [("8294", "8 294 тис. грн"), ("8290", "8,29 млн грн"), ("1.25", "1,25 тис. грн")]
)
def test_an_exact_sum_never_has_three_decimals(thousands, said):
    assert plain(speech.exact_money(Decimal(thousands), UK)) == said


def test_the_rental_firms_sentences(editions):
    lines = {1165: "63.8", 1300: "14358.6", 1495: "-70269.7", 1595: "82323.3", 1615: 2305}
    lines |= {2000: "1346.5", 2050: "1293.4", 2180: 2391, 2290: "-683.6"}
    report = build_report(Statement(form="small", kved="68.20", lines=lines), Standing(), editions)
    said = summarise(report, UK, amounts=True)
    text = plain(" ".join([*said.weak.paragraphs, *plans_section(report, UK, amounts=True).paragraphs]))
    assert "Борг постачальникам (2,3 млн грн) — це закупівлі за 21 місяць." in text
    assert "Схожі підприємства розраховуються за 2 тижні." in text
    assert "Скоротіть накладні витрати на 19% (440 тис. грн за рік)" in text


@pytest.mark.parametrize(
    ("thousands", "said"),
    [("0.64", "640 грн"), ("683.6", "680 тис. грн"), ("999.6", "1 млн грн"), ("1549000", "1,5 млрд грн")],
)
def test_money_is_rounded_as_people_speak(thousands, said):
    assert plain(speech.money(Decimal(thousands), UK)) == said


@pytest.mark.parametrize(
    ("days", "said"),
    [
        (0.2, "менш ніж день"),
        (5.4, "5 днів"),
        (14.3, "2 тижні"),
        (650.5, "21 місяць"),
        (1500, "4 роки"),
        (1e9, "понад 100 років"),
    ],
)
def test_time_is_rounded_as_people_speak(days, said):
    assert speech.span(days, UK) == said
