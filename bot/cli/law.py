"""`kredytomir law`."""

import datetime as dt

from bot.i18n import Translator
from scoring.advice.assumptions import assumptions as advice_assumptions
from scoring.law import Change, Text, changes_ahead, overdue_upkeep, texts_in_use
from scoring.loan.data import assumptions as loan_assumptions
from scoring.reg351 import Editions


def law_text(editions: Editions, on: dt.date, t: Translator) -> str:
    texts = texts_in_use(editions, on)
    blocks = {
        t("law.texts"): [
            f"{each.text_of or t('law.undated')!s:10}  {each.source}: {_subject(each, t)}" for each in texts
        ],
        t("law.stale"): [_change(each, t) for each in overdue_upkeep(texts, on)],
        t("law.ahead", day=on): [_change(each, t) for each in changes_ahead(texts, on)]
        or [t("law.ahead.none")],
    }
    ours = t("law.ours", loan=loan_assumptions().as_of, advice=advice_assumptions().as_of)
    return "\n\n".join([*("\n  ".join([title, *rows]) for title, rows in blocks.items() if rows), ours])


def _subject(text: Text, t: Translator) -> str:
    subject = t(f"law.subject.{text.subject}", figure=t.number(text.figure or 0, 5), year=text.year)
    details = [
        *text.settings,
        *(
            t(f"law.new_lines.{form}", lines=" ".join(map(str, own)))
            for form, own in text.new_lines.items()
            if own
        ),
    ]
    return f"{subject}, {'; '.join(details)}" if details else subject


def _change(change: Change, t: Translator) -> str:
    said = f"{change.day}  {t(f'law.change.{change.kind}', subject=_subject(change.text, t))}"
    return f"{said} ({change.text.source})" if change.kind == "begins" else said
