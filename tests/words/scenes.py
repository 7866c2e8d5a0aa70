"""Places in the conversation at which an owner may write, each reached by buttons."""

from scoring.statement import Form
from tests.chat.test_slips import SHOP
from tests.readers.samples import filing

_FIRM = ["/new", "#Мале", "47.11", "#"]
_SOLE = ["/new", "#ФОП", "47.71"]
_SOLE_DEBTS = [*_SOLE, "150000", "105000", "0"]
_FILE = [filing(Form.MICRO).encode()]
_RESULT = [*_FILE, "#", ...]
_LOAN = [*_RESULT, "#Чи потягну"]
# A text is typed, "#label" is pressed, bytes are sent, figures are answered, and ... goes on to the result.
SCENES = {
    "idle": ["/start"],
    "size": ["/new"],
    "staff": ["/new", "#Не знаю", "#", "#"],
    "activity": _FIRM[:2],
    "period": _FIRM[:3],
    "amount": [*_FIRM, "500"],
    "review": [*_FIRM, SHOP],
    "standing": [*_FIRM, SHOP, "#"],
    "overdue": [*_FIRM, SHOP, "#", "#Так, є"],
    "age": [*_FIRM, SHOP, "#", "#"],
    "file": _FILE,
    "sole_takings": _SOLE,
    "sole_payments": _SOLE_DEBTS,
    "sole_overdue": [*_SOLE_DEBTS, "9000"],
    "sole_facts": [*_SOLE_DEBTS, "9000", "#"],
    "sole_review": [*_SOLE_DEBTS, "9000", "#", "#"],
    "sole_result": [*_SOLE_DEBTS, "9000", ...],
    "result": _RESULT,
    "purpose": _LOAN,
    "loan_amount": [*_LOAN, "#"],
    "loan_term": [*_LOAN, "#", "100"],
    "loan_answer": [*_LOAN, "#", "100", "#"],
    "delete": [*_RESULT, "#Ще…", "#Видалити"],
}


async def reach(owner, scene):
    for step in SCENES[scene]:
        if step is ...:
            await owner.finish()
        elif isinstance(step, bytes):
            await owner.send_file(step)
        elif isinstance(step, dict):
            await owner.answer_lines(step)
        elif step.startswith("#"):
            await owner.press(step[1:])
        else:
            await owner.send(step)
