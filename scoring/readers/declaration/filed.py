"""The tax service's XML: F01033 for group 3, F01034 for groups 1 and 2."""

import re

from scoring.readers.declaration.receipt import is_filed_receipt, receipt_for
from scoring.readers.declaration.rows import ROWS, Period, declaration_of, month_in, only
from scoring.readers.declaration.titles import plain
from scoring.readers.formats.filing import form_code, open_sections, read_filing, tag_name
from scoring.readers.layout.bank import is_bank_markup
from scoring.readers.part import Part, Unreadable, tidy_kved
from scoring.statement.declaration import Declaration

_QUARTERLY, _YEARLY = "F01033", "F01034"
_NOT_READ = {
    **dict.fromkeys(("F01331", "F01332", "F01341", "F01342"), "declaration_annex"),
    "F01002": "declaration_general",
}
_MARKS = {"H1KV": 3, "HHY": 6, "H3KV": 9, "HY": 12}
_QUARTER = "2"
_MONTHS_OF_PERIOD_TYPE = {_QUARTER: 3, "3": 6, "4": 9, "5": 12}
_ADVANCES = [f"R0{section}G{quarter}" for section in (2, 3) for quarter in (1, 2, 3, 4)]
_ACTIVITY = "T1RXXXXG1S"
_Fields = dict[str, str]


def read_xml(text: str) -> list[Part] | Declaration:
    """A company's filing, or else a declaration. Raises Unreadable."""
    try:
        return read_filing(text)
    except Unreadable as refusal:
        if refusal.code == "other_xml" and is_bank_markup(text):
            raise Unreadable("bank_statement") from None
        # The form's code may have its version run on.
        form = refusal.details["form"][:6] if refusal.code == "other_form" else ""
        if form in _NOT_READ:
            raise Unreadable(_NOT_READ[form]) from None
        if form not in (_QUARTERLY, _YEARLY):
            raise (form and _receipt(form, text)) or refusal from None
    return _read_declaration(text)


def _receipt(form: str, text: str) -> Unreadable | None:
    body = {tag_name(cell.tag): (cell.text or "").strip() for cell in open_sections(text)[1]}
    if not is_filed_receipt(form, set(body)):
        return None
    return receipt_for(body.get("HDOCKOD", ""), plain(body.get("HDOCNAME", "")))


def _read_declaration(text: str) -> Declaration:
    head, section = open_sections(text)
    cells = [(tag_name(cell.tag), (cell.text or "").strip(), cell.get("ROWNUM", "")) for cell in section]
    body = {name: value for name, value, _ in cells if value}
    tags = {f"R0{row.replace('.', '')}G3": row for row in ROWS}
    for name, value, _ in cells:
        if name in tags and value not in ("", body.get(name)):
            raise Unreadable("repeated_line", line=tags[name])
    activities = [(number.zfill(4), value) for name, value, number in cells if name == _ACTIVITY and value]
    corrects = _is_ticked(body, "HZU")
    return declaration_of(
        {row: body.get(tag, "") for tag, row in tags.items()},
        [body.get(tag, "") for tag in _ADVANCES],
        _corrected_period(head, body) if corrects else _own_period(head, body),
        tidy_kved(min(activities, key=lambda each: each[0])[1]) if activities else None,
        amends=corrects or _is_ticked(body, "HZN"),
    )


def _own_period(head: _Fields, body: _Fields) -> Period:
    """Unknown where the heading and the form itself disagree."""
    years = {_year(text) for text in (body.get("HZY"), head.get("PERIOD_YEAR")) if text}
    if len(years) > 1:
        return Period()
    year, ticked = only(years), _ticked_months(body, "")
    if (month := month_in(body.get("HZM"))) and (_is_ticked(body, "HD") or not ticked):
        return Period(month, year)
    if _is_ticked(body, "HD") and not ticked:
        return Period(None, year)
    kind = head.get("PERIOD_TYPE", "").lstrip("0")
    # Some programs call every period a quarter, and tell which by its last month.
    if not kind or (kind == _QUARTER and ticked == {month_in(head.get("PERIOD_MONTH"))}):
        return Period(only(ticked), year)
    return Period(only(ticked | {_MONTHS_OF_PERIOD_TYPE.get(kind)}), year)


def _corrected_period(head: _Fields, body: _Fields) -> Period:
    ticked, year = _ticked_months(body, "P"), _year(body.get("HZYP"))
    is_yearly = year and not ticked and form_code(head).startswith(_YEARLY)
    return Period(12 if is_yearly else only(ticked), year)


def _is_ticked(body: _Fields, name: str) -> bool:
    return body.get(name, "0").lower() not in ("0", "false")


def _ticked_months(body: _Fields, suffix: str) -> set[int | None]:
    return {months for name, months in _MARKS.items() if _is_ticked(body, name + suffix)}


def _year(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch("20[0-9]{2}", text) else None
