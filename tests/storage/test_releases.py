"""Every release's database must open in every later one. Never rewrite a released file to make this pass."""

import shutil
from importlib.metadata import version

import pytest

from tests.chat.test_loan import pdf_text
from tests.readers.samples import CODE, NAME
from tests.storage.release import BORROWER, BY_CODE, FINISHED, MIDWAY, RELEASES, SOLE, WRITER
from tests.support.owner import open_world
from tests.support.typist import RENTAL_LINES

# The class that each release gave the rental firm, an answer in its draft, and the line then asked.
STORED = {
    "0.1.0": (8, '"1125":"116.2"', 1595),
    "0.2.0": (9, '"1165":"63.8"', 1610),
    "0.3.0": (9, '"1165":"63.8"', 1610),
    "0.4.0": (9, '"1165":"63.8"', 1610),
    "0.5.0": (9, '"1165":"63.8"', 1610),
    "0.6.0": (9, '"1165":"63.8"', 1610),
    "0.7.0": (9, '"1165":"63.8"', 1610),
}
FILES = sorted(RELEASES.glob("*.db"))


def test_this_release_is_kept():
    assert version("kredytomir") in {file.stem for file in FILES}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
async def test_results_links_and_a_draft_of_an_earlier_release_still_work(file, tmp_path, editions):
    number, answer, open_line = STORED[file.stem]
    shutil.copyfile(file, tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as world:
        account = await world.services.database.account(FINISHED)
        [summary], [link] = await account.results(), await account.links()
        report = (await account.result(summary.number)).report
        assert (summary.borrower_class, report.assessment.borrower_class) == (number, number)
        assert report.advice
        assert report.opinions
        assert (await account.shared(link.token)).report.assessment == report.assessment
        assert f"Клас {number}" in await world.owner(2).send(f"/start {link.token}")

        owner = world.owner(MIDWAY)
        draft_before = (await world.services.database.account(MIDWAY)).dialogue
        assert answer in draft_before
        # The answer to the question that was open when the file was written.
        assert "✅" in await owner.send(RENTAL_LINES.get(open_line, "0"))
        await owner.answer_lines(RENTAL_LINES)
        await owner.press()
        assert "Клас 9" in await owner.press()


@pytest.mark.parametrize("file", FILES[2:], ids=lambda file: file.stem)
async def test_loan_checks_and_a_sole_proprietor_stored_since_0_3_0_still_work(file, tmp_path, editions):
    shutil.copyfile(file, tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as world:
        person, firm = world.owner(SOLE), world.owner(BORROWER)
        saved = (await person.saved()).report.loan_check
        assert "Платіж: 9 263 грн" in await person.press_data("o:loan:1")
        assert "Клас 3 з 5" in await person.press_data("o:card:1")
        assert "до 10 млн грн" in person.text
        await person.press("PDF для банку")
        assert "9 263 грн" in pdf_text(person)
        assert (await person.saved()).report.loan_check == saved
        assert "100 000 грн" in await firm.send("100")
        assert "здавання нерухомості в оренду" in await firm.press("Держпрограми")


@pytest.mark.parametrize("file", FILES[3:], ids=lambda file: file.stem)
async def test_open_data_stored_since_0_4_0_still_works(file, tmp_path, editions):
    shutil.copyfile(file, tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as world:
        owner = world.owner(BY_CODE)
        assert "Виручка: 15 120,7" in await owner.press_data("o:resume:0")
        assert "data.gov.ua" in await owner.finish()
        assert (await owner.saved(1)).report.statement == (await owner.saved(2)).report.statement
        assert "2024 рік: клас" in await owner.press_data("o:trend:1")
        assert NAME in await world.owner(2).send(CODE)


@pytest.mark.parametrize("file", FILES[5:], ids=lambda file: file.stem)
async def test_an_opening_sentence_stored_since_0_6_0_goes_on_in_words(file, tmp_path, editions):
    shutil.copyfile(file, tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as world:
        owner = world.owner(WRITER)
        for text in ("витрат немає", "0", "0", "ні", "нічого", "так"):
            await owner.send(text)
        assert "200 000 грн на місяць" in owner.text
        assert "300 000 грн на 2 роки" in owner.text


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
async def test_a_draft_of_any_release_takes_words(file, tmp_path, editions):
    shutil.copyfile(file, tmp_path / "bot.sqlite3")
    async with open_world(tmp_path, editions) as world:
        owner = world.owner(MIDWAY)
        assert "Це оцінка фінансового стану" in await owner.send("що таке клас?")
        assert owner.asked_line == STORED[file.stem][2]
        await owner.send("назад")
        assert owner.asked_line < STORED[file.stem][2]
