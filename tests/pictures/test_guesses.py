"""What a file leaves unsaid is asked in the chat, and named from the shell."""

from decimal import Decimal

import pytest

from bot.cli.score_files import read_statement
from bot.i18n import translator
from scoring.readers import Dossier, Sandbox
from scoring.readers.guesses import swapped
from scoring.readers.part import Heading
from scoring.statement import Form
from tests.pictures.test_chat import HEADING
from tests.pictures.test_doubts import FIRM, pictured
from tests.readers.test_formats import filled
from tests.support.blanks import invent_firm

LARGE = invent_firm(Form.FULL, 1)
LARGE_HEADING = HEADING | {"kved": "47.11"}


def stamped(**heading):
    balance, income = pictured(LARGE, **LARGE_HEADING)
    return [balance, income.model_copy(update={"heading": Heading(**heading)})]


def in_hryvnias(firm=FIRM, **fields):
    columns = {
        name: {line: own * 1000 for line, own in getattr(firm, name).items()}
        for name in ("lines", "previous")
    }
    return [part.model_copy(update=fields) for part in pictured(firm.changed(**columns), **HEADING)]


def reversed_unread(**heading):
    balance, income = pictured(**HEADING | heading)
    return [swapped(balance).model_copy(update={"order": "unread"}), income]


async def scored(owner):
    await owner.finish()
    return (await owner.saved()).report.statement


async def test_an_unread_heading_is_asked_and_not_taken_for_agreement(owner, show):
    balance, income = stamped(year=2025)
    await show([balance])
    assert "одного підприємства й за один період?" in await show([income])
    assert "Ще потрібен звіт про фінансові результати" in await owner.press("Ні")
    assert "Обидва звіти — за один період?" in await show(stamped(company_code=FIRM.company_code)[1:])
    owner.world.restart()
    assert "Звірте їх зі звітом" in await owner.press()
    assert (await scored(owner)).lines == LARGE.lines


@pytest.mark.parametrize(("label", "times"), [("", 1), ("Тисячі", 1000)])
async def test_hryvnias_are_asked_and_converted(owner, show, label, times):
    assert "гривні чи тисячі" in await show(in_hryvnias())
    await owner.press(label)
    assert (await scored(owner)).lines[1300] == FIRM.lines[1300] * times


async def test_unread_columns_are_asked_even_where_the_rest_is_typed(owner, show):
    assert "Ще потрібен" in await show(reversed_unread()[:1])
    assert "не розібрав назв стовпців" in await owner.press("Ввести решту")
    await owner.press("Лівий")
    await owner.answer_lines(FIRM.lines)
    assert (await scored(owner)).lines[1300] == FIRM.lines[1300]


@pytest.mark.parametrize(
    ("units", "likelier"),
    [((None, None), "thousands"), (("hryvnias", None), "hryvnias"), (("thousands", None), None)],
)
def test_a_large_firms_unit_goes_by_the_balances_words(units, likelier):
    firm = LARGE.changed(
        lines={line: own * 2_000_000 // LARGE.lines[1300] for line, own in LARGE.lines.items()}
    )
    parts = [part.model_copy(update={"unit": own}) for part, own in zip(pictured(firm), units, strict=True)]
    guess = Dossier.of(parts).unit_in_doubt
    assert (guess and guess.likelier) == likelier


async def test_two_unread_headings_are_one_question(owner, show):
    assert "одного підприємства й за один період?" in await show(pictured(LARGE, year=2021))
    assert "За який час цей звіт?" in await owner.press()


async def test_last_years_form_of_an_unread_company_is_asked(owner, show):
    await show(pictured(**HEADING | {"months": 6, "year": 2026}))
    assert "У минулорічному звіті" in await show(pictured(lines=range(2000, 3000), months=12, year=2025))
    assert "минулий рік" not in await owner.press("Ні")


@pytest.mark.parametrize(("heading", "asked"), [(Heading(), 0), (Heading(year=2025), 1)])
def test_results_with_their_title_overleaf_follow_the_balances_blank(heading, asked):
    balance, income = pictured(**HEADING)
    unread = income.model_copy(update={"order": "unread", "heading": heading})
    assert len(Dossier.of([balance, unread]).unordered) == asked


def test_last_years_unread_columns_are_not_trusted():
    annual = pictured(lines=range(2000, 3000), **HEADING)[0].model_copy(update={"order": "unread"})
    dossier = Dossier.of([*pictured(**HEADING | {"months": 6, "year": 2026}), annual])
    assert 2000 in dossier.sightings(FIRM.form)["last_year"].doubts()


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        (stamped(year=2025), "Припускаю, що підприємство й період"),
        (in_hryvnias(), "у гривнях, тож я перевів"),
        (reversed_unread(), "не розібрано назв стовпців"),
        (pictured(**HEADING), None),
    ],
)
def test_the_shell_says_what_it_assumed(parts, said, tmp_path, monkeypatch, capsys):
    async def read(*_):
        return parts

    monkeypatch.setattr(Sandbox, "read", read)
    (path := tmp_path / "scan").touch()
    read_statement([path], None, None, translator("uk"))
    assumed = capsys.readouterr().err.splitlines()[1:]
    assert [said in line for line in assumed] == ([True] if said else [])


@pytest.mark.parametrize(("label", "times"), [("", "1"), ("Гривні", "0.001"), ("Мільйони", "1000")])
async def test_an_unread_unit_is_asked_whatever_the_figures(owner, show, label, times):
    await show([part.model_copy(update={"unit": "unread"}) for part in pictured(**HEADING)])
    await owner.press(label)
    assert (await scored(owner)).lines[1300] == FIRM.lines[1300] * Decimal(times)


def test_a_word_like_hryvnias_over_small_figures_is_asked_about_but_not_believed():
    parts = [part.model_copy(update={"unit": "hryvnias"}) for part in pictured(invent_firm(Form.MICRO, 1))]
    assert Dossier.of(parts).unit_in_doubt.likelier == "thousands"


def second_page(firm, first_line):
    *rest, income = pictured(firm, lines=range(first_line, 3000), months=12, year=2025)
    total = firm.lines[1900] if rest else None
    return [*rest, income.model_copy(update={"is_loose": True, "page_total": total})]


@pytest.mark.parametrize("seam", [1400, 2000])
async def test_a_second_page_that_names_no_company_is_asked_about(owner, show, seam):
    await show(pictured(lines=range(1000, seam), **HEADING))
    assert "підприємство не назване" in await show(second_page(invent_firm(Form.SMALL, 5), seam))
    await owner.press("Ні")
    # The balance's own last total vouches for the page that it is on.
    assert ("підприємство не назване" in await show(second_page(FIRM, seam))) == (seam == 2000)
    assert filled((await scored(owner)).lines) == filled(FIRM.lines)


def test_a_page_of_costs_that_nothing_ties_to_form_2_is_asked_about():
    first, second = pictured(LARGE, lines=range(1000, 2400), **LARGE_HEADING), range(2400, 3000)
    net = LARGE.lines[2350] - LARGE.lines[2355]
    assert not Dossier.of([*first, *pictured(LARGE, {2465: net}, lines=second)]).unmatched
    dossier = Dossier.of([*first, *pictured(invent_firm(Form.FULL, 2), {2515: 9}, lines=second)])
    assert list(dossier.unmatched) == ["costs"]
    dossier.settle_match(is_same=False)
    assert 2515 not in dossier.lines(Form.FULL)
