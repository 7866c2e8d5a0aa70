"""One company's record from the imported open data, for `score --code`."""

from bot.cli.imported import entered, imported
from bot.i18n import Translator
from bot.settings import SetupError
from bot.wording.open_data import why_not_found
from scoring.open_data import Record
from scoring.open_data.codes import CODE_DIGITS, PERSONAL_DIGITS, read_code


def find_record(text: str, t: Translator) -> Record:
    if not (code := read_code(text, labelled=True)):
        raise SetupError(t("lookup.shell.bad_code"))
    if len(code.digits) == PERSONAL_DIGITS:
        raise SetupError(t("lookup.shell.person"))
    if len(code.digits) == CODE_DIGITS:
        with entered(imported()) as (runner, filings):
            if record := runner.run(filings.record(code.digits)):
                return record
    raise SetupError(why_not_found(code.digits, t))
