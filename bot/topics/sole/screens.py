"""A sole proprietor's questions."""

from itertools import pairwise

from markupsafe import Markup

from bot.dialogue.screen import (
    Button,
    Screen,
    back,
    bold,
    in_rows,
    lines,
    paragraphs,
    reply,
    resume_button,
    view_button,
    warning_lines,
)
from bot.i18n import Translator
from bot.topics.sole.answers import AMOUNTS, FACTS, Answers, Step
from bot.wording.assessment import activity
from bot.wording.declaration import tax_names
from bot.wording.sole import overdue_span
from bot.wording.speech import in_hryvnias
from bot.wording.text import sentence
from bot.words.buttons import UNDER_A_YEAR, Span
from scoring.reg351.sole import sole_scale
from scoring.statement.declaration import Declaration

# The months that an amount may be given for.
SPANS = (1, 3, 12)
_AGES = {"first_year": UNDER_A_YEAR}


def progress(step: Step, t: Translator) -> str:
    return t("sole.progress", number=list(Step).index(step) + 1, total=len(Step) - 1)


def amount_echo(step: Step, answers: Answers, t: Translator) -> str:
    echo = t("sole.a_month", name=t(f"sole.name.{step}"), amount=in_hryvnias(answers.amounts[step], t))
    if taxes := answers.unasked(step):
        return t("declaration.echo.costs", echo=echo, taxes=in_hryvnias(taxes, t))
    return t("declaration.echo.takings", echo=echo) if step is Step.TAKINGS and answers.declaration else echo


def overdue_echo(days: int, t: Translator) -> str:
    return f"{t('sole.name.overdue')}: {overdue_span(days, sole_scale(), t)}"


def amount_screen(step: Step, answers: Answers, months: int, t: Translator) -> Screen:
    span, known = t(f"sole.span.{months}"), answers.as_asked(step)
    question, none = t.html(f"sole.ask.{step}", span=span), t(f"sole.button.none.{step}")
    if step is Step.COSTS and answers.declaration and answers.declaration.taxes:
        question, none = costs_question(answers.declaration, span, t), t("declaration.button.no_costs")
    offer = t("declaration.offer") if step is Step.TAKINGS and not answers.declaration else None
    keep = [] if known is None else [reply(t("sole.button.keep", amount=in_hryvnias(known, t)), "keep")]
    spans = [
        reply(t(f"sole.button.span.{each}"), f"span{each}", Span("months", each - 1, each))
        for each in SPANS
        if each != months
    ]
    return Screen(
        paragraphs(lines(progress(step, t), question), t.html("sole.unit"), offer),
        [keep, [reply(none, "zero")], [] if step is Step.PAYMENTS else spans, [back(t)]],
    )


def costs_question(declaration: Declaration, span: str, t: Translator) -> Markup:
    counted, lacking = (tax_names(each, t) for each in (declaration.taxes, declaration.lacking))
    return lines(
        t.html("declaration.ask.costs", span=span),
        t("declaration.ask.counted", taxes=counted, amount=in_hryvnias(declaration.monthly_taxes, t)),
        t.html("declaration.ask.lacking", taxes=lacking) if lacking else None,
    )


def overdue_screen(t: Translator) -> Screen:
    scale = sole_scale()
    limits = [each.overdue_up_to for each in scale.classes]
    spans = [Span("days", low or 0, high) for low, high in pairwise((-1, 0, *limits, None))]
    none, *some = (
        reply(sentence(overdue_span(days, scale, t)), str(days), span)
        for days, span in zip((0, *limits, limits[-1] + 1), spans, strict=True)
    )
    text = lines(progress(Step.OVERDUE, t), t.html("sole.ask.overdue"))
    return Screen(text, [[none], *in_rows(some, 2), [back(t)]])


def facts_screen(true: list[str], t: Translator) -> Screen:
    marks: list[list[Button]] = [
        [reply(f"{'☑️' if fact in true else '▫️'} {t(f'sole.fact.{fact}')}", fact, _AGES.get(fact))]
        for fact in FACTS
    ]
    go_on = reply(t("sole.button.go_on") if true else t("chat.step.standing.none"), "go")
    return Screen(lines(progress(Step.FACTS, t), t.html("sole.ask.facts")), [[go_on], *marks, [back(t)]])


def way_out(t: Translator) -> Screen:
    """Behind the first question. The answers wait."""
    return Screen(lines(t("sole.way_out")), [[resume_button(t)], [view_button("new", t)]])


def review_screen(answers: Answers, t: Translator) -> Screen:
    person, amounts = answers.person(), answers.amounts
    sums = [amount_echo(step, answers, t) for step in AMOUNTS]
    net = t("sole.a_month", name=t("sole.name.income"), amount=in_hryvnias(person.income, t))
    overdue = overdue_echo(person.overdue_days, t)
    doubts = ["sole.review.no_costs"] if amounts[Step.TAKINGS] and not amounts[Step.COSTS] else []
    doubts += ["sole.review.loss"] if amounts[Step.COSTS] > amounts[Step.TAKINGS] else []
    doubts += ["sole.review.no_payments"] if person.overdue_days and not person.payments else []
    text = paragraphs(
        lines(bold(t("chat.review.title")), activity(person.kved, person.section, t)),
        lines(*sums[:-1], bold(net)),
        lines(sums[-1], overdue, *(t(f"sole.fact.{fact}") for fact in answers.facts)),
        warning_lines(map(t, doubts)),
    )
    changes = [reply(f"✏️ {t(f'sole.name.{step}')}", step) for step in Step if step is not Step.REVIEW]
    return Screen(text, [[reply(t("chat.button.correct"), "go")], *in_rows(changes, 2), [back(t)]])
