"""The state programmes follow the day and the data."""

import datetime as dt
import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli.main import app
from bot.documents import bank_pdf, report_pdf
from bot.i18n import LANGUAGES, translator
from bot.topics.faq.screens import answer_text
from bot.wording.facts import Law, Own
from bot.wording.loan import answer
from bot.wording.programmes import background_sections
from bot.words.subjects import subjects
from scoring.loan import Terms, data, loan_json
from scoring.reg351 import EditionError, Proprietor, Standing
from scoring.report import build_sole_report, load_report
from tests.documents.test_drawing import ALL, UK, fitting_text
from tests.loan.test_check import BAKERY, report

[EXAMPLE] = re.findall(
    r"(?s)```toml\n(.*?)```", (Path(__file__).parents[2] / "docs/programmes.md").read_text()
)
INVESTMENT = {"purpose": "investment", "months": 24}
FULL = {"form": "full", "lines": {2280: 0, 2285: 0, 2190: 900}}


@pytest.fixture
def edit_data(tmp_path, monkeypatch):
    written = data.PROGRAMMES_FILE.read_text("utf-8")

    def forget():
        data.programme_law.cache_clear()
        data._rules_on.cache_clear()

    def edit(change):
        monkeypatch.setattr(data, "PROGRAMMES_FILE", tmp_path / "programmes.toml")
        data.PROGRAMMES_FILE.write_text(change(written), "utf-8")
        forget()

    yield edit
    forget()


def programmes(found, t=UK):
    """All that a check says of them."""
    sections = background_sections(found, found.loan_check, t)[:-2]
    return "\n".join(row for each in sections for row in each.paragraphs).replace("\xa0", " ")


def asked(name, editions, found=None, t=UK):
    own = found and Own(found, "Пекарня", t)
    return str(answer_text(subjects()[name], Law(editions, t), own, t)).replace("\xa0", " ")


def on(day, *arguments, **options):
    return report(*arguments, on=dt.date.fromisoformat(day), **options)


@pytest.mark.parametrize(
    ("day", "rates"), [("2027-02-28", [7, 15]), ("2027-03-01", [11, 17]), ("2028-01-01", [11, 17])]
)
def test_a_rate_entered_ahead_waits_for_its_day(edit_data, editions, set_today, tmp_path, day, rates):
    edit_data(lambda text: text + EXAMPLE)
    rows = [["id", "form", "kved", "loan", "loan_purpose", *BAKERY]]
    rows += [[1, "small", "62.01", 10, own, *BAKERY.values()] for own in ("investment", "working_capital")]
    (table := tmp_path / "firms.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    printed = CliRunner().invoke(app, ["batch", str(table), "--with", "loan", "--on", day]).stdout
    assert [
        json.loads(row)["loan_check"]["programmes"]["5-7-9"]["rate"] for row in printed.splitlines()
    ] == rates
    set_today(day)
    assert report("10", terms=INVESTMENT).loan_check.programmes.cheap.loan.rate == rates[0]
    assert f"5–{max(rates[0], 9)}% річних" in asked("cheap_loans", editions)


def test_the_law_lists_it_ahead_and_it_renews_the_text(edit_data):
    edit_data(lambda text: text + EXAMPLE)
    ahead = CliRunner().invoke(app, ["law", "--on", "2027-02-01"]).output.split("\n\n")[-2]
    assert re.search(r"2027-03-01  first day: .*5-7-9.*investment_rate = 11; .* = 17 \(An example", ahead)
    assert re.findall(r"(\S+)  the text may be out of date.*5-7-9", ahead) == ["2027-08-10"]


def test_amendments_apply_in_order_and_may_end(edit_data):
    def amendment(first, share, last=""):
        dates = f"first_day = {first}\ntext_of = {first}\n{last and f'last_day = {last}'}"
        sets = f"sets.activities.other.share = {share}"
        return f'[[amendments]]\nof = "guarantee"\nsource = "x"\n{dates}\n{sets}\n'

    edit_data(lambda text: text + amendment("2027-05-01", 0.5, "2027-05-31") + amendment("2027-04-01", 0.6))
    days = ("2027-03-31", "2027-04-01", "2027-05-31", "2027-06-01")
    shares = [on(day, "10", kved="62.01").loan_check.programmes.guarantee.share for day in days]
    assert list(map(float, shares)) == [0.7, 0.6, 0.5, 0.6]


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("sets.investment_rate", "sets.invesment_rate", "2027-03-01: cheap_loans.invesment_rate"),
        ("activities.other", "activities.others", "no row 'others'"),
        ('of = "cheap_loans"', 'of = "loans"', "no table 'loans'"),
        ("= 11", "= 0", "investment_rate: Input should be greater than 0"),
        ("# last_day is optional", "\nlast_day = 2027-02-01", "last_day is before"),
    ],
)
def test_a_faulty_amendment_is_named_before_its_day(edit_data, right, wrong, named):
    edit_data(lambda text: text + EXAMPLE.replace(right, wrong))
    with pytest.raises(EditionError, match=named):
        data.programme_rules()


def test_a_saved_check_keeps_its_terms_and_says_that_they_changed(edit_data, editions, set_today):
    saved = load_report(report("10", terms=INVESTMENT).model_dump_json())
    before = programmes(saved)
    edit_data(lambda text: text + EXAMPLE)
    assert programmes(saved) == before
    assert "доступна: 7%" in asked("cheap_loans", editions, saved)
    set_today("2027-03-01")
    assert [row for row in programmes(saved).splitlines() if row not in before] == [
        f"⚠️ {UK('programme.changed')}"
    ]
    assert "7% річних" not in asked("cheap_loans", editions, saved)


def test_what_an_earlier_release_did_not_store_is_no_change():
    stored = json.loads(report("10", terms=INVESTMENT).model_dump_json())
    rules = stored["loan_check"]["programmes"]["rules"]
    del rules["sizes"], rules["cheap_loans"]["days_late"], rules["guarantee"]["restricted_share"]
    said = programmes(load_report(json.dumps(stored)))
    assert "доступна: 7%" in said
    assert UK("programme.changed") not in said


def with_other_figures(text):
    """Every figure becomes one that the real data does not have."""

    def other(found):
        key, value = found.groups()
        if "class" in key:
            return f"{key} = {int(value) - 1}"
        return (
            f"{key} = {int(value) + (11_000 if int(value) > 1000 else 11)}"
            if value.isdigit()
            else f"{key} = {value}3"
        )

    return re.sub(r"(?m)^(\w+) = ([\d.]+)$", other, text)


STALE = re.compile(
    r"(?<![\d,.-])(?:(?:5|7|9|10|15|70|80)[%–]|(?:3|5|50|60|90|100|150|400|470) (?:млн|million)"
    r"|2[.,]4 (?:млрд|billion)"
    r"|(?:15|60|120) (?:дн|day)|12 (?:міс|month)|10 (?:рок|year)|(?:50|250) (?:прац|staff)|5 (?:раз|time))"
    r"|(?:клас|class) [48]\b|дв(?:ом|а)|two"
)


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_answer_keeps_a_figure_that_the_data_changed(edit_data, editions, language):
    t = translator(language)

    def answers():
        person = Proprietor(kved="62.01", income=90)
        checks = [
            *(report("1500", kved=kved, terms=INVESTMENT) for kved in ("01.11", "10.71", "62.01", "11.02")),
            report("900000", kved="62.01", terms={"months": 200}, standing=Standing(overdue_days=91)),
            report("10", kved="01.41", terms={"purpose": "credit_line", "months": 9}),
            report("10", terms=INVESTMENT, standing=Standing(first_year=True)),
            report("10", terms=INVESTMENT, **FULL),
            report("10", {2000: 9_000_000}, form="full"),
            build_sole_report(person, editions, loan=10, terms=Terms(**INVESTMENT)),
        ]
        about = [
            name for name in subjects() if re.search("5-7-9|гарант", UK.templates.get(f"faq.{name}", ""))
        ]
        assert len(about) >= 6
        return "\n".join(
            [
                *(programmes(each, t) for each in checks),
                *(
                    row
                    for each in checks
                    for row in answer(each, each.loan_check, t).remedies
                    if "5-7-9" in row
                ),
                *(asked(name, editions, None, t) for name in about),
                *(asked(name, editions, each, t) for name in ("cheap_loans", "guarantee") for each in checks),
            ]
        ).replace("\xa0", " ")

    assert len(set(STALE.findall(answers()))) > 20
    edit_data(with_other_figures)
    assert STALE.findall(answers()) == []


async def test_nor_does_a_pdf(edit_data):
    edit_data(with_other_figures)
    found = report("1500", terms=INVESTMENT)
    whole, for_the_bank = [
        " ".join(fitting_text(await write(found, UK, "", ALL))[1].split()) for write in (report_pdf, bank_pdf)
    ]
    said = whole[whole.index(UK("programme.cheap")) : whole.index("Застава, що")]
    assert "18% річних, до 161 млн грн" in said
    assert STALE.findall(said) == []
    assert "7% річних" not in whole + for_the_bank


def test_a_farms_terms_end_on_their_last_day():
    last, after = (on(day, "10", kved="01.11") for day in ("2027-08-31", "2027-09-01"))
    assert [loan_json(each.loan_check)["programmes"]["5-7-9"] for each in (last, after)] == [
        {"rate": 10, "limit": 90_000},
        None,
    ]
    assert ["до 60 днів" in programmes(each) for each in (last, after)] == [True, False]


def test_a_farm_that_is_offered_the_programme_is_told_how_soon_the_loan_must_end():
    farm, bakery = (report("1500", kved=kved, terms=INVESTMENT) for kved in ("01.11", "10.71"))
    told = ["31 серпня 2027" in " ".join(answer(own, own.loan_check, UK).cautions) for own in (farm, bakery)]
    assert told == [True, False]


def test_letting_has_its_exception_from_its_day():
    said = [programmes(on(day, "10", kved="68.20")) for day in ("2026-12-25", "2026-12-26")]
    assert ["індустріальні парки" in each for each in said] == [False, True]


@pytest.mark.parametrize(
    ("fields", "said", "unsaid"),
    [
        ({}, "до 60 днів загалом", "аграрному реєстрі"),
        ({"kved": "62.01"}, "зоні активних бойових дій", "до 60 днів"),
        ({"kved": "62.01", "terms": {"purpose": "credit_line"}}, "овердрафт — ні", "робочі місця"),
        ({"kved": "01.41"}, "аграрному реєстрі", "обмежено датою"),
        ({"kved": "11.02"}, "Найімовірніше, недоступна: гарантії", "гарантує банку"),
        ({"standing": Standing(overdue_days=5)}, "якщо його погашено", "гарантує банку"),
        (FULL, "платить 7%, середнє — 9%", "велике"),
        ({"lines": {2000: 470_000}}, "робочі місця", "Ваша більша"),
        ({"lines": {2000: 471_000}}, "розраховуйте на 9%", "робочі місця"),
        ({"form": "full", "lines": {2000: 2_353_000, 1300: 5_000_000}}, "доступна: 9%", "велике"),
        ({"form": "full", "lines": {2000: 2_354_000}}, "понад 250 працівників", "Може бути"),
    ],
)
def test_each_borrower_is_told_what_holds_for_it(fields, said, unsaid):
    text = programmes(report("10", **{"terms": INVESTMENT} | fields))
    assert said in text
    assert unsaid not in text
