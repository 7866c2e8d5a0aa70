"""The names of a statement's lines."""

from bot.i18n import LANGUAGES, Translator, translator
from scoring.statement import Form

_LABEL_ROOM, _LABEL_TAIL = 44, 25


def _for_form(prefix: str, line: int, form: Form, t: Translator) -> str | None:
    return next((t(key) for key in (f"{prefix}.{line}.{form}", f"{prefix}.{line}") if key in t), None)


def line_caption(line: int, form: Form, t: Translator, *, plain: bool = False) -> str:
    """The official caption or, with `plain`, an everyday name where the official one is obscure."""
    everyday = _for_form("plain", line, form, t) if plain else None
    return everyday or _for_form("line", line, form, t) or t("result.line", line=line)


def line_name(line: int, form: Form, t: Translator) -> str:
    """Short and everyday, where there is such a name."""
    return _for_form("plain", line, form, t) or line_caption(line, form, t)


def line_names(line: int | None, form: Form) -> list[str]:
    """All that it is called, in every language."""
    kinds = ("plain", "line", "hint") if line else ()
    names = (_for_form(kind, line or 0, form, translator(each)) for kind in kinds for each in LANGUAGES)
    return list(filter(None, names))


def line_label(line: int, form: Form, t: Translator) -> str:
    """For a button. Long captions begin alike, so it is their middle that is cut."""
    caption = _for_form("line", line, form, t) or ""
    if len(caption) > _LABEL_ROOM:
        caption = f"{' '.join(caption.split()[:2])} … {caption[-_LABEL_TAIL:].partition(' ')[2]}"
    return f"{line} {caption}".strip()


def line_hint(line: int, form: Form, t: Translator) -> str:
    """One everyday sentence on what the line holds; empty for lines that are never asked."""
    return _for_form("hint", line, form, t) or ""
