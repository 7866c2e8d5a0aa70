"""What a bank will ask about. The sentences address nobody, so they suit the owner and the bank alike."""

from decimal import Decimal

from bot.i18n import Translator
from bot.wording import speech
from scoring.advice import Concern
from scoring.advice.assumptions import assumptions
from scoring.report import Report


def concern_sentences(report: Report, t: Translator, *, amounts: bool) -> list[str]:
    return [_sentence(each, report.statement.months, t, amounts) for each in report.concerns]


def _sentence(concern: Concern, months: int, t: Translator, amounts: bool) -> str:
    code, amount, against, rough = concern
    if not amounts:
        return t(f"concern.{code}.no_amounts")
    if code == "loss":
        span = t("concern.span.year" if months == 12 else "concern.span.as_a_year")
        key = "concern.loss.rough" if rough else "concern.loss"
        part = t("concern.loss.share", share=speech.share(_per_cent(concern), t)) if amount < against else ""
        return t(key, amount=speech.money(amount, t), span=span, part=part)
    key = "concern.revenue_gone" if code == "revenue_fell" and amount <= 0 else f"concern.{code}"
    return t(key, amount=speech.money(amount, t), before=speech.money(against, t))


def _per_cent(loss: Concern) -> float:
    return float(100 * loss.amount / loss.against)


def loss_step(loss: Concern, t: Translator, *, amounts: bool) -> str:
    """A better class is no use to a firm that has nothing to repay from."""
    if loss.amount > assumptions().steps.curable_loss_share * loss.against:
        return t("concern.loss.step.deep")
    of_costs = Decimal(100) * loss.amount / (loss.against + loss.amount)
    money = f" ({t('concern.a_month', amount=speech.money_at_least(loss.amount / 12, t))})" if amounts else ""
    return t("concern.loss.step", share=speech.share_at_least(of_costs, t), money=money)
