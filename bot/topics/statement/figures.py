"""Files and pasted lines as answers to the wizard."""

from bot.dialogue.cells import Cell, Column, cell_echo
from bot.dialogue.screen import lines
from bot.dialogue.talk import Talk
from bot.topics.statement.draft import Draft
from bot.topics.statement.steps import Stage, Step
from bot.wording.assessment import period
from bot.wording.files import refusal_text, stray_text
from scoring.readers import Dossier, Unreadable
from scoring.readers.dossier import other_company, sighting
from scoring.readers.part import Heading
from scoring.readers.settle import settle
from scoring.statement import Form
from scoring.statement.forms import INCOME_LINES

_ECHOED_LINES = 12
# Of a longer table: the cash, the balance's totals, the revenue and the net result.
_KEY_LINES = (1165, 1300, 1495, 1595, 1695, 2000, 2350, 2355)


def column_asked(step: Step) -> Column:
    if isinstance(step, Cell):
        return step.column
    return Column.LAST_YEAR if step is Stage.LAST_YEAR else Column.CURRENT


def echo_pasted(talk: Talk, new: Draft, column: Column = Column.CURRENT) -> None:
    t, shown = talk.t, list(new.lines)
    if len(shown) > _ECHOED_LINES:
        shown = list(filter(new.lines.get, shown))
    if is_shortened := len(shown) > _ECHOED_LINES:
        shown = [line for line in shown if line in _KEY_LINES] or shown[:_ECHOED_LINES]
    echoes = [cell_echo(Cell(line, column), new.form or Form.SMALL, new.lines[line], t) for line in shown]
    taken = t("files.pasted.taken", count=len(new.lines))
    talk.note(lines(taken, *echoes, t("pasted.rest_in_review") if is_shortened else None))


def take_pasted(talk: Talk, draft: Draft, dossier: Dossier, column: Column) -> bool:
    """Into the column that is being asked. Returns whether the draft changed."""
    new, t = Draft.of_dossier(dossier), talk.t
    if draft.form not in (None, new.form):
        if draft.lines:
            talk.note(t("files.pasted.other_form"))
            return False
        talk.note(t("files.pasted.form_changed"))
    is_this_period = draft.is_interim and (new.months, new.year) == (draft.months, draft.year)
    # A table with both of its columns, or with this period's title, is not last year's.
    if is_this_period or (column is Column.PREVIOUS and new.previous):
        column = Column.CURRENT
    if column is Column.CURRENT and _is_of_another_period(new, draft):
        theirs, ours = (period(each.months or draft.months or 12, each.year, t) for each in (new, draft))
        talk.note(t("pasted.other_period", theirs=theirs, ours=ours))
        return False
    if column is Column.CURRENT:
        for name, fact in dossier.heading:
            if fact and getattr(draft, name) is None:
                setattr(draft, name, fact)
        draft.fill(Column.PREVIOUS, new.previous)
    else:
        new.lines = {line: amount for line, amount in new.lines.items() if line in INCOME_LINES}
        draft.rolling = bool(new.lines) or draft.rolling
    draft.fill(column, new.lines)
    draft.form, draft.reviewed = new.form, False
    echo_pasted(talk, new, column)
    talk.note(stray_text(dossier, dossier.forms[0], t))
    return bool(new.lines)


def _is_of_another_period(new: Draft, draft: Draft) -> bool:
    pairs = (new.year, draft.year), (new.months, draft.months)
    return any(theirs and ours and theirs != ours for theirs, ours in pairs)


def _heading(draft: Draft) -> Heading:
    return Heading(**draft.model_dump(include=set(Heading.model_fields)))


def is_meant_as_last_year(draft: Draft, step: Step, dossier: Dossier) -> bool:
    """Any other file begins an upload of its own."""
    ours, theirs = _heading(draft), dossier.heading
    if column_asked(step) is Column.CURRENT:
        known_firm = bool(draft.last_year or draft.company_code)
        return known_firm and theirs.precedes(ours) and not other_company(ours, theirs)
    # Another form of this very statement, or its correction.
    return (theirs.company_code or "", theirs.year, theirs.months) != (
        ours.company_code,
        ours.year,
        ours.months,
    )


def take_last_year(talk: Talk, draft: Draft, annual: Dossier) -> bool:
    """Returns whether the draft changed."""
    t, form = talk.t, draft.form or Form.SMALL
    try:
        results = annual.results_before(_heading(draft), [form])
    except Unreadable as refusal:
        lacks_results = refusal.code == "last_year_no_income"
        talk.note(lines(refusal_text(refusal, t), None if lacks_results else t("files.last_year.instead")))
        return False
    earlier_page, before = draft.seen.pop(Column.LAST_YEAR, None), draft.last_year
    draft.last_year, draft.rolling = settle(results, results.current, form), True
    draft.last_year_published = results.published
    if seen := sighting([results], form):
        draft.see(Column.LAST_YEAR, earlier_page.followed_by(seen) if earlier_page else seen)
        draft.reviewed = False
    revenue = draft.last_year.get(2000)
    replaced = (line for line, amount in before.items() if draft.last_year.get(line, 0) != amount)
    talk.note(
        lines(
            t("files.last_year.taken"),
            t("chat.last_year_replaced") if any(replaced) and not earlier_page else None,
            stray_text(annual, form, t),
            None
            if revenue is None
            else cell_echo(Cell(line=2000, column=Column.LAST_YEAR), form, revenue, t),
            None if annual.heading.months else t("files.shell.no_period"),
            t("files.converted") if annual.converted else None,
        )
    )
    if talk.album:
        # The next photo may be the same form's other page.
        asked = [cell for cell in draft.cells(talk.services.editions) if cell.column is Column.LAST_YEAR]
        talk.album.answered = not seen or all(map(draft.is_answered, asked))
    return True
