import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.activities import Guess, find_activities, guess_activity
from scoring.activities.senses import entries, read_data
from scoring.statement import parse_kved, section_of

LISTED_WORDS = sorted(
    {
        word.rstrip("*")
        for written, _ in entries(read_data("trades"))
        for word in written.replace("_", " ").replace("|", " ").split()
    }
)


def sections(text):
    return "".join(map(section_of, find_activities(text)))


def run_afresh(program):
    return subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2]).returncode


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("кав'ярня", "56.30"), ("coffee shop", "56.30"), ("вантажні перевезення", "49.41"), ("СТО", "45.20"),
        ("аптека", "47.73"), ("виробництво меблів", "31"), ("магазин меблів", "47.59"),
        ("меблі оптом", "46.47"), ("ремонт меблів", "95.24"), ("делаем мебель на заказ", "31.09"),
        ("оренда офісів", "68.20"), ("здаю склад", "68.20"), ("оренда спецтехніки", "77.32"),
        ("торгівля зерном", "46.21"), ("вирощуємо зерно", "01.11"), ("возимо зерно своїми фурами", "49.41"),
        ("стоматологія", "86.23"), ("барбершоп", "96.02"), ("ремонт квартир", "43.39"),
        ("курси манікюру", "85.59"), ("продаю обладнання для кафе", "46.69"), ("працюю в таксі", "49.32"),
    ],
)  # fmt: skip
def test_plain_words_need_no_question(text, code):
    guess = guess_activity(text)
    assert (guess.codes[0], guess.sure) == (code, True)


@pytest.mark.parametrize(
    ("text", "likeliest"),
    [
        ("меблі", "CG"), ("оренда", "LN"), ("кафе і магазин", "IG"), ("ремонт телефонів і авто", "SG"),
        ("продаємо і вирощуємо квіти", "AG"), ("здаю в оренду кафе", "L"), ("медичний одяг", "GCQ"),
        ("не магазин, а кафе", "I"), ("ресторанний критик", "I"), ("таксі для тварин і зоомагазин", "HG"),
        ("47.11", "G"),
    ],
)  # fmt: skip
def test_doubtful_words_are_left_to_the_owner(text, likeliest):
    assert sections(text).startswith(likeliest)
    assert not guess_activity(text).sure


@pytest.mark.parametrize(
    "text",
    ["Кав’ярня", "КАВʼЯРНЯ", "кав`ярня", 'кав"ярня', "кавярня", "кaв'яpня", "кав'я\u0301рня", "☕кав'ярня\0"],
)
def test_spelling_variants_are_the_same_word(text):
    assert guess_activity(text) == Guess(["56.30"], sure=True)


@pytest.mark.parametrize(
    ("text", "section"),
    [
        ("перкуарня", "S"), ("resturant", "I"), ("perukarnya", "S"), ("CTO", "G"), ("fgntrf", "G"),
        ("велоремонт", "S"),
    ],
)  # fmt: skip
def test_a_repaired_word_is_offered_but_not_trusted(text, section):
    assert sections(text)[0] == section
    assert not guess_activity(text).sure


def test_a_compound_typed_apart_is_joined():
    assert guess_activity("шино монтаж") == guess_activity("шиномонтаж")


@pytest.mark.parametrize(
    "text", ["", " \n", "щось", "asdfgh", "\0", "🙂" * 4096, "я" * 4096, "what is it", "\ud800"]
)
def test_no_activity_gives_no_codes(text):
    assert guess_activity(text) == Guess([], sure=False)


@pytest.mark.parametrize("padding", ["дуже " * 100, " " * 2000])
def test_a_text_too_long_to_read_through_is_not_trusted(padding):
    assert guess_activity(f"кафе {padding} і магазин") == Guess(["56.10"], sure=False)


@settings(deadline=None, max_examples=300)
@given(st.text(max_size=200) | st.lists(st.sampled_from([*LISTED_WORDS, ","]), max_size=8).map(" ".join))
def test_any_text_gives_up_to_four_codes_of_different_divisions(text):
    guess = guess_activity(text)
    assert [parse_kved(code) for code in guess.codes] == guess.codes
    assert len({code[:2] for code in guess.codes}) == len(guess.codes) <= 4
    assert guess.codes or not guess.sure


def test_importing_loads_no_dictionary():
    check = "import sys, scoring.activities; sys.exit(bool({'pymorphy3', 'rapidfuzz'} & set(sys.modules)))"
    assert run_afresh(check) == 0


def test_threads_that_start_together_share_one_load():
    check = """
from concurrent.futures import ThreadPoolExecutor
from scoring.activities import find_activities, guess
assert list(ThreadPoolExecutor(8).map(find_activities, ["аптека"] * 8)) == [["47.73"]] * 8
assert guess._matcher.cache_info().misses == 1
"""
    assert run_afresh(check) == 0
