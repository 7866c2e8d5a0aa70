"""Amount questions, for the wizard and for inquiries alike."""

from collections.abc import Sequence
from decimal import Decimal

from bot.conversation.screen import Button, Reply, Screen, lines, paragraphs
from bot.i18n import Translator
from bot.wizard.inquiry import Ask
from bot.wording.assessment import line_caption, line_hint
from scoring.statement import Form
from scoring.statement.forms import BALANCE_LINES, LOSS_LINE_OF, may_be_negative


def reply(label: str, value: str) -> Button:
    return Button(label, Reply(value=value))


def back(t: Translator) -> Button:
    return reply(t("chat.button.back"), "back")


def amount_question(
    ask: Ask,
    form: Form,
    place: tuple[int, int],
    t: Translator,
    *,
    current: Decimal | None = None,
    plain: bool = False,
) -> Screen:
    progress = t("chat.progress", number=place[0], total=place[1]) if place[1] > 1 else None
    if ask.prompt or not ask.line:
        body = t.html(ask.prompt or "")
    else:
        caption, hint = line_caption(ask.line, form, t, plain=plain), line_hint(ask.line, form, t)
        title = t.html("chat.amount.line", line=ask.line, caption=caption)
        kind = "balance" if ask.line in BALANCE_LINES else "flow"
        loss = None
        if ask.line in LOSS_LINE_OF:
            pair = LOSS_LINE_OF[ask.line]
            loss = t("chat.amount.loss_pair", line=pair) if form is Form.FULL else t("chat.amount.loss")
        column = t(f"chat.amount.column.{kind}.{'previous' if ask.previous else 'current'}")
        body = lines(title, hint, column, loss)
    row = [] if ask.positive else [reply(t("chat.button.zero"), "zero")]
    if ask.optional:
        row.append(reply(t("chat.button.skip"), "skip"))
    keep = [] if current is None else [reply(t("chat.button.keep", amount=t.money(current)), "keep")]
    return Screen(paragraphs(lines(progress, body), t.html("chat.amount.unit")), [keep, [*row, back(t)]])


def echo(ask: Ask, form: Form, amount: Decimal, t: Translator, *, plain: bool = False) -> str:
    said = t.money(amount)
    if abs(amount) >= 1000:
        # The usual slip is hryvnias typed for thousands; seeing "million" catches it.
        said = t("chat.amount.in_millions", amount=said, millions=t.number(amount / 1000, 2))
    if ask.prompt or not ask.line:
        return f"✅ {said}"
    said = f"✅ {line_caption(ask.line, form, t, plain=plain)}: {said}"
    if amount < 0 and ask.line not in LOSS_LINE_OF and not may_be_negative(form, ask.line):
        return f"{said}\n⚠️ {t('chat.amount.negative')}"
    return said


def which_reading(readings: Sequence[Decimal], t: Translator) -> Screen:
    choices = [[reply(t.money(amount), f"reading{index}")] for index, amount in enumerate(readings)]
    return Screen(lines(t("chat.amount.ambiguous")), choices)
