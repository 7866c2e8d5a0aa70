import re

import pytest

from bot.i18n import LANGUAGES, translator
from bot.wording.advice import action_text, advice_sections, peer_line
from scoring.advice import Action, moves_for
from scoring.reg351 import Standing
from scoring.report import build_report
from tests.advice.test_moves import SHOP, shop

UK = translator("uk")


def plans_text(editions, statement, **standing):
    report = build_report(statement, Standing(**standing), editions, with_opinions=False)
    return report, advice_sections(report, UK, amounts=True)[0].paragraphs


def test_overdue_debt_is_named_before_any_plan(editions):
    _, rows = plans_text(editions, shop(), overdue_days=70)
    assert "прострочений борг" in rows[0]
    assert all("лише коли" in row for row in rows if row.startswith("•"))


def test_a_cap_that_only_blocks_the_next_class_is_named_too(editions):
    report, rows = plans_text(editions, shop(SHOP | {2180: 175, 1600: 800}), overdue_days=40)
    assert report.assessment.model_class == 5
    assert report.assessment.corrections == ()
    assert "прострочений борг" in rows[0]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_move_has_words_and_a_gain_names_its_period(language):
    t, statement = translator(language), shop(months=9)
    for name, move in moves_for(statement.form).items():
        text = action_text(Action(move=name, amount=12), statement, t)
        assert t.money(12) in text
        assert ("9 " in text) == move.changes_results


def test_no_sum_of_money_appears_without_amounts(population, editions):
    seen = ""
    for statement in population[:300]:
        report = build_report(statement, Standing(), editions, with_opinions=False)
        text = str(advice_sections(report, UK, amounts=False))
        assert "грн" not in text.replace("до 20 млн грн", "")
        seen += text
    assert all(part in seen for part in ("і клас стане", "двох разом", "найбільший крок", "найкращий клас"))


def test_the_peer_line_names_share_group_and_year_but_not_without_revenue(editions):
    line = peer_line(plans_text(editions, shop())[0], UK)
    assert re.search(r"\d+ зі 100 малих торговельних підприємств .*\(дані 2022 року\)", line)
    assert peer_line(plans_text(editions, shop(SHOP | {2000: 0}))[0], UK) is None
