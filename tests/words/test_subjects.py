import re

import pytest

from bot.i18n import LANGUAGES, translator
from bot.topics.faq.screens import answer_text
from bot.wording import facts
from bot.words import cues
from bot.words.dictionary import dictionary
from bot.words.subjects import subject_of, subjects
from tests.words.scenes import reach

UK = translator("uk")
ANSWERED = [
    each
    for each in subjects().values()
    if not (each.command or each.opens) or each.listed or each.name == "carry"
]
LISTED = [each for each in ANSWERED if each.listed]


def test_the_data_and_the_catalogues_agree():
    written = {key.split(".")[1] for key in UK.templates if key.startswith("faq.")}
    assert written - {"help", "own", "line", "screen", "needs_result"} == {each.name for each in ANSWERED}
    assert [each.name for each in LISTED if f"faq.{each.name}.title" not in UK] == []
    assert [each.view for each in ANSWERED if each.view and f"chat.view.{each.view}" not in UK] == []
    assert [key for key in cues.read_data("buttons") if key not in UK] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_title_in_the_help_leads_to_its_own_subject(language):
    t = translator(language)
    found = {each.name: subject_of(dictionary().read(t(f"faq.{each.name}.title"))).sure for each in LISTED}
    assert {name: own and own.name for name, own in found.items() if not own or own.name != name} == {}


def test_no_answer_spells_out_a_figure_of_the_law():
    examples = (
        r"\{.*?\}|«.*?»|“.*?”|№ 351|No\. 351|\d-(?:мс|ms|м|m)|[12] (?:і|and) 2|(?:код|code is) \d{4}|47\.11"
    )
    # The best class, an example of a PD, and the usual length of a bank statement.
    plain = {"class": ["1"], "pd": ["5"], "papers": ["6", "12"]}
    for t in map(translator, LANGUAGES):
        for each in ANSWERED:
            left = re.sub(examples, "", t.templates[f"faq.{each.name}"])
            assert re.findall(r"\d+", left) == plain.get(each.name, []), each.name


def test_an_answer_follows_the_dated_data(editions, set_today):
    def said(name):
        return answer_text(subjects()[name], facts.Law(editions, UK), None, UK).replace("\xa0", " ")

    assert "20 млн грн (у ФОП — до 10 млн грн)" in said("small_loans")
    assert "31 січня 2027" in said("register")
    assert "могли змінитися" not in said("cheap_loans")
    set_today("2027-06-01")
    assert "призупинено" not in said("register")
    assert "могли змінитися" in said("cheap_loans")


@pytest.mark.parametrize("scene", ["idle", "amount", "result", "sole_result", "loan_answer"])
async def test_every_subject_is_answered_wherever_the_owner_is(owner, scene):
    await reach(owner, scene)
    owner.commits = False
    for each in LISTED:
        said = await owner.press_data(f"q:{each.name}")
        assert said
        assert not re.search(r"None|[{}]", said), said
        assert owner.asked_line == (1160 if scene == "amount" else None)


@pytest.mark.parametrize(
    ("question", "own"),
    [
        ("що означає мій клас?", "Клас 2 з 10"),
        ("що таке PD", "1,1–2,1%"),
        ("скільки мені можуть дати?", "до 143 000 грн"),
        ("5-7-9 підійде?", "відмовляють багатьом крамницям"),
        ("чи дадуть кредит?", "чому впала виручка"),
    ],
)
async def test_an_owner_with_a_result_is_answered_about_it(owner, stranger, question, own):
    await reach(owner, "result")
    before = await owner.saved()
    assert own in await owner.send(question)
    assert await owner.saved() == before
    assert own not in await stranger.send(question)


async def test_a_barred_firm_is_told_so_without_a_loan_check(owner):
    await owner.assess()
    assert "Недоступні" in await owner.send("чи можна мені 5-7-9?")


async def test_help_lists_the_subjects_and_each_can_be_tapped(owner):
    said = await owner.send("/help")
    assert len(LISTED) >= 30
    assert all(UK(f"faq.{each.name}.title") in said for each in LISTED)
    await owner.press("Запитання й відповіді")
    assert "Це база НБУ" in await owner.press("реєстр")


async def test_when_unsure_the_nearest_subjects_and_the_ways_to_begin_are_offered(owner):
    await owner.send("яка гарантія на пральну машину")
    assert {"Почати оцінку", "Що таке державна гарантія?"} <= owner.buttons.keys()


async def test_a_line_is_explained_by_its_name(owner):
    await reach(owner, "amount")
    assert "код 1160" in await owner.send("що сюди писати?")
    assert "Скільки вам винні покупці" in await owner.send("а що таке борги покупців")
    assert owner.asked_line == 1160
