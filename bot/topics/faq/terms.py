"""What a line of the statement, or the question on screen, means."""

from bot.dialogue.amounts import AmountQuestion, Setting
from bot.dialogue.question import Expects
from bot.dialogue.screen import bold, lines
from bot.dialogue.talk import Talk
from bot.i18n import Translator
from bot.wording.lines import line_caption, line_hint, line_name
from bot.words.lines import line_named
from bot.words.said import Said
from scoring.statement import Form
from scoring.statement.forms import BALANCE_LINES


async def explain_term(talk: Talk, said: Said | None) -> str | None:
    """The line that the text names, the one on screen first. With no text, whatever is on screen."""
    t, shown = talk.t, talk.state.shown
    takes_amount = isinstance(shown, AmountQuestion) and shown.expects is Expects.AMOUNT
    setting = await shown.setting(talk) if isinstance(shown, AmountQuestion) and takes_amount else None
    asked, form = (setting.line, setting.form) if isinstance(setting, Setting) else (None, Form.SMALL)
    if line := line_named(said, form, asked) if said else asked:
        return _of_line(line, form, t, is_asked=line == asked)
    if said or not shown:
        return None
    return lines(t(key)) if (key := f"faq.screen.{shown.label}") in t else None


def _of_line(line: int, form: Form, t: Translator, *, is_asked: bool) -> str:
    where = t("faq.line.balance" if line in BALANCE_LINES else "faq.line.income", line=line)
    name, caption = line_name(line, form, t), line_caption(line, form, t)
    return lines(
        bold(caption if name.lower() in caption.lower() else f"{caption} ({name.lower()})"),
        line_hint(line, form, t),
        f"{where} {t('faq.line.empty')}" if is_asked else where,
    )
