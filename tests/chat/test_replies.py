"""A text that is sent as a reply, and a file's caption."""

from decimal import Decimal

import pytest

from scoring.statement import Form
from tests.chat.test_pasting import draft_of, loan_after_the_result
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing
from tests.support import declarations

LOAN = "Хочу 500 тисяч на 2 роки"


@pytest.fixture
async def asked(owner):
    """The question on receivables and its answer, two answers ago."""
    await owner.reach_amounts(kved="47.11")
    assert owner.asked_line == 1125
    question = owner.screen
    await owner.send("100")
    answer = owner.last_message
    await owner.send("200")
    return {"question": question, "answer": answer}


@pytest.mark.parametrize("replied", ["question", "answer"])
@pytest.mark.parametrize(("text", "amount"), [("550", 550), ("ні, 560 тис", 560), ("немає", 0)])
async def test_a_reply_corrects_the_question_that_it_replies_to(owner, asked, replied, text, amount):
    present, before = owner.asked_line, draft_of(owner).lines
    owner.world.restart()
    assert f"✅ Борги покупців: {amount} тис" in await owner.send(text, reply_to=asked[replied])
    assert (owner.asked_line, draft_of(owner).lines) == (present, before | {1125: amount})


async def test_a_reply_can_be_edited_and_the_answer_that_it_replaced_cannot(owner, asked):
    await owner.send("550", reply_to=asked["question"])
    await owner.edit(owner.last_message, text="551")
    await owner.edit(asked["answer"], text="7")
    assert draft_of(owner).lines[1125] == 551


async def test_a_reply_to_the_present_question_is_a_plain_answer(owner, asked):
    line = owner.asked_line
    await owner.send("5", reply_to=owner.screen)
    assert draft_of(owner).lines[line] == 5


async def test_asking_about_an_earlier_question_does_not_leave_the_present_one(owner, asked):
    present = owner.asked_line
    assert "Скільки вам винні покупці" in await owner.send("що це таке?", reply_to=asked["question"])
    await owner.send("5")
    assert (draft_of(owner).lines[1125], draft_of(owner).lines[present]) == (100, 5)


async def test_a_reply_with_two_readings_asks_and_then_corrects(owner, asked):
    await owner.send("1,250", reply_to=asked["question"])
    await owner.press("1,25 млн")
    assert draft_of(owner).lines[1125] == 1250


async def test_a_reply_finds_its_question_from_another_screen(owner, asked):
    await owner.send("/start")
    await owner.send("550", reply_to=asked["question"])
    assert draft_of(owner).lines[1125] == 550


async def test_a_reply_to_a_choice_presses_its_button(owner):
    await owner.send("/new")
    size = owner.screen
    await owner.send("мале")
    await owner.send("47.11")
    activity = owner.last_message
    await owner.send("мікро", reply_to=size)
    await owner.send("56.10", reply_to=activity)
    assert (draft_of(owner).form, draft_of(owner).kved) == (Form.MICRO, "56.10")


async def test_a_reply_to_a_closed_question_answers_no_other(owner, asked):
    await owner.answer_lines(SHOP)
    await owner.finish()
    assert "запитання вже закрите" in await owner.send("550", reply_to=asked["question"])
    await owner.reach_amounts(kved="47.11")
    assert "давніше повідомлення" in await owner.send("550", reply_to=asked["question"])
    assert (owner.asked_line, draft_of(owner).lines) == (1125, {})


async def test_a_sole_proprietor_corrects_the_takings_for_the_span_that_was_asked(owner):
    await owner.send("/new")
    await owner.press("ФОП")
    await owner.send("47.71")
    await owner.press("Знаю за рік")
    takings = owner.screen
    for amount in ("1200000", "50000", "0", "0"):
        await owner.send(amount)
    assert "Виручка: 200 000 грн на місяць" in await owner.send("2400000", reply_to=takings)
    await owner.finish()
    earnings = (await owner.saved()).report.person.earnings
    assert (earnings.takings, earnings.costs) == (200, 50)


async def test_a_reply_corrects_a_loans_term_and_not_its_amount(owner):
    await owner.assess_sole()
    await owner.press("Чи потягну")
    await owner.press()
    await owner.send("100000")
    term = owner.screen
    await owner.send("12")
    await owner.send("36", reply_to=term)
    report = (await owner.saved()).report
    assert (report.loan, report.terms.months) == (100, 36)


async def test_a_reply_corrects_a_line_asked_after_the_result_and_keeps_the_later_ones(owner):
    await owner.assess()
    await owner.press("Чи потягну")
    first, line = owner.screen, owner.asked_line
    await owner.send("11")
    second = owner.asked_line
    await owner.send("22")
    third = owner.asked_line
    await owner.send("33", reply_to=first)
    lines = (await owner.saved()).report.statement.lines
    assert (lines[line], lines[second], owner.asked_line) == (33, 22, third)


@pytest.mark.parametrize("captioned", "12")
async def test_a_caption_under_any_file_of_an_album_counts_and_the_album_gets_one_reply(owner, captioned):
    for half in "12":
        caption = LOAN if half == captioned else None
        await owner.send_file(filing(Form.FULL, half).encode(), media_group_id="a", caption=caption)
    [reply] = owner.chat.values()
    assert "• Кредит 500" in reply.text
    assert await loan_after_the_result(owner) == (500, 24)


async def test_a_caption_is_about_its_file_and_not_the_result_above(owner):
    await owner.assess_sole()
    await owner.send_file(filing(Form.MICRO).encode(), caption=LOAN)
    assert await loan_after_the_result(owner, 2) == (500, 24)
    assert (await owner.saved(1)).report.loan is None


async def test_a_caption_adds_to_a_declaration(owner):
    caption = "витрати 40 тис на місяць, хочу 300 тис на 2 роки"
    await owner.send_file(declarations.as_xml(declarations.cells()), caption=caption)
    assert await loan_after_the_result(owner) == (300, 24)
    assert (await owner.saved()).report.person.earnings.costs == 40


@pytest.mark.parametrize(
    ("caption", "said"),
    [
        ("а застава потрібна?", "Що таке застава"),
        ("500 тис", "Підпису до файлу я не врахував"),
        ("є прострочення 45 днів", "Підпису до файлу я не врахував"),
        ("2000: 5000", "Виручка: 5 000"),
    ],
)
async def test_other_captions_are_answered_or_named(owner, caption, said):
    assert said in await owner.send_file(filing(Form.SMALL).encode(), caption=caption)
    assert "Так, далі" in next(iter(owner.buttons))


@pytest.mark.parametrize("caption", ["2025", "так", "баланс за 2025 рік"])
async def test_a_caption_that_names_the_file_answers_nothing(owner, caption):
    await owner.reach_amounts()
    assert "Підпис" not in await owner.send_file(b"junk", caption=caption)
    assert draft_of(owner).lines == {}


@pytest.mark.parametrize("in_caption", [False, True])
@pytest.mark.parametrize("paper", ["junk", "tax paper"])
async def test_a_loan_outlasts_a_refused_file(owner, paper, in_caption):
    annex = declarations.as_xml(declarations.cells()).replace(b"<C_DOC_SUB>033", b"<C_DOC_SUB>002")
    if not in_caption:
        await owner.send(LOAN)
    said = await owner.send_file(b"junk" if paper == "junk" else annex, caption=LOAN if in_caption else None)
    assert "Прочитав" not in said
    await owner.send_file(filing(Form.MICRO).encode())
    assert await loan_after_the_result(owner) == (500, 24)


async def test_cancelling_forgets_the_loan(owner):
    await owner.send(LOAN)
    await owner.send("/cancel")
    assert "Платіж" not in await owner.assess_sole()


async def test_a_reply_that_quotes_an_echo_corrects_what_was_echoed(owner):
    await owner.reach_amounts()
    await owner.send("63,8")
    await owner.press("0")
    await owner.send("550", reply_to=owner.screen, quote="0 тис. грн")
    await owner.send("7", reply_to=owner.screen, quote="рядок 1495")
    assert draft_of(owner).lines == {1165: Decimal("63.8"), 1300: 550, 1495: 7}


@pytest.mark.parametrize("text", ["+50", "ще 50"])
async def test_an_addition_is_not_taken_for_the_whole(owner, asked, text):
    assert "всією сумою" in await owner.send(text, reply_to=asked["answer"])
    assert draft_of(owner).lines[1125] == 100


@pytest.mark.parametrize(
    "caption", ["Виручка 15 млн, хочу 500 тис на 2 роки", f"{LOAN}, чи потрібна застава?"]
)
async def test_a_loan_is_kept_whatever_else_the_caption_says(owner, caption):
    await owner.send_file(filing(Form.MICRO).encode(), caption=caption)
    assert await loan_after_the_result(owner) == (500, 24)
