"""A file whose fields disagree."""

import pytest

from bot.cli.score_files import read_statement
from bot.i18n import translator
from bot.settings import SetupError
from scoring.statement import Form
from tests.readers.samples import as_csv, blank_rows, filing
from tests.readers.test_formats import read

MICRO = filing(Form.MICRO)
SLIP = MICRO.replace("TYPE>5", "TYPE>4")


def with_field(text, name, value):
    return text.replace("<FIRM_RUK>", f"<{name}>{value}</{name}><FIRM_RUK>")


@pytest.mark.parametrize(
    ("content", "periods"),
    [
        (SLIP, [(12, 2025), (9, 2025)]),
        (with_field(MICRO, "REP_PERNM", "I півріччя 2025"), [(12, 2025), (6, 2025)]),
        (with_field(MICRO, "MY_DATE", "31122024"), [(12, 2025), (12, 2024)]),
        (filing(Form.MICRO, tax=True).replace("HZY>2025", "HZY>2024"), [(12, 2025), (12, 2024)]),
        (
            as_csv(blank_rows(Form.MICRO)[:18]).replace("кінець звітного періоду", "кінець 30.09.2025"),
            [(12, 2025), (9, 2025)],
        ),
        (MICRO.replace("TYPE>5", "TYPE>2"), []),
        (with_field(MICRO, "MY_DATE", "01012026"), []),
        (
            filing(Form.MICRO, tax=True)
            .replace("HPERIOD>рік", "HPERIOD>1 січня")
            .replace("HZY>2025", "HZY>2026"),
            [],
        ),
    ],
)
def test_periods(content, periods):
    assert read(content).periods_in_dispute == periods


async def test_the_period_is_asked(owner, shared):
    said = await owner.send_file((shared / "other-files/more/period-conflict.xml").read_bytes())
    assert "різні періоди" in said
    assert "Період:" not in said
    assert "Період: 2025 рік" in await owner.press("2025 рік")
    await owner.finish()
    assert (await owner.saved()).report.statement.months == 12


async def test_two_activities_are_asked_and_two_codes_named(owner):
    await owner.send_file(filing(Form.FULL, "1").replace("<TIN>00123456", "<TIN>00000099").encode())
    said = await owner.send_file(filing(Form.FULL, "2").replace("47.11", "01.11").encode())
    assert "47.11, 01.11" in said
    assert "00123456, 00000099" in said
    assert "найбільше виручки" in await owner.press()


def test_the_shell_stops_until_it_is_told(tmp_path):
    (path := tmp_path / "filing").write_text(with_field(SLIP, "KVED", "01.11"), encoding="utf-8")
    t = translator("en")
    for kved, option in ((None, "--kved"), ("01.11", "--months")):
        with pytest.raises(SetupError, match=option):
            read_statement([path], kved, None, t)
    assert read_statement([path], "01.11", None, t, months=9).months == 9
