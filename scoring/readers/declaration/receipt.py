"""The tax or the statistics service's receipt. It holds no figures, but names the filing."""

import re

from scoring.readers.blanks import BLANKS
from scoring.readers.part import Unreadable
from scoring.statement import Form

# The refusals, but for "declaration_receipt", which is one of a sole proprietor's papers.
RECEIPTS = ("receipt", "receipt_other", "receipt_unnamed")
# Groups 3, and 1 with 2, and their annexes.
_SINGLE_TAX = ("F01033", "F01034", "F01331", "F01332", "F01341", "F01342")
_SINGLE_TAX_NAME = re.compile(r"єдиногоподатку(?!.{0,20}юридичн)")
_FORMS = {Form.SMALL: "1-м, 2-м", Form.MICRO: "1-мс, 2-мс", Form.FULL: "1, 2"}
_FORM_NAMES = {
    Form.MICRO: re.compile(r"мікропідприєм|спрощенийфінансовийзвіт|1мс"),
    Form.SMALL: re.compile(r"малогопідприєм"),
    Form.FULL: re.compile(r"баланс|звітпрофінансов(?:ийстан|ірезультати)"),
}
# Without its version.
_CODE = re.compile(r"[fjs]\d{5}(?=\d\d)")
_OWN_CODE = re.compile(r"[FJS]1499")
_TITLE = re.compile(r".{0,400}?квитанці")
_OF_A_FILING = re.compile(rf"звіт|деклараці|статистик|центральномурівні|документдоставлено|{_CODE.pattern}")
_VERDICT = re.compile(r"прийнятопакет|пакетприйнято|документзбереженонацентральному")
# A bank's receipt for a payment, or a form that only bears a receipt's stamp.
_ANOTHER_PAPER = re.compile(r"призначенняплатежу|кодрядка|видипідприємницької|затверджено|наказміністерства")


def printed_receipt(text: str) -> Unreadable | None:
    """From a page's plain text."""
    is_titled = _TITLE.match(text) and _OF_A_FILING.search(text)
    if not (is_titled or _VERDICT.search(text)) or _ANOTHER_PAPER.search(text):
        return None
    codes = (code for code in map(str.upper, _CODE.findall(text)) if not _OWN_CODE.match(code))
    return receipt_for(next(codes, ""), text)


def is_filed_receipt(form: str, fields: set[str]) -> bool:
    told = fields & {"HDOCKOD", "HDOCNAME", "HRESULT"}
    return len(told) >= (1 if _OWN_CODE.match(form) else 2)


def receipt_for(code: str, name: str) -> Unreadable:
    """`code` is the filing's, and may be empty. `name` is plain text that may hold its title."""
    code = code[:6].upper()
    if code in _SINGLE_TAX or (not code and _SINGLE_TAX_NAME.search(name)):
        return Unreadable("declaration_receipt")
    if code in BLANKS:
        return Unreadable("receipt", forms=_FORMS[BLANKS[code].form])
    if re.fullmatch(r"[FJS]\d{5}", code):
        return Unreadable("receipt_other", form=code)
    form = next((form for form, title in _FORM_NAMES.items() if title.search(name)), None)
    return Unreadable("receipt", forms=_FORMS[form]) if form else Unreadable("receipt_unnamed")
