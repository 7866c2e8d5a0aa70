"""Which line of the statement a question names."""

from functools import cache

from bot.i18n import LANGUAGES, translator
from bot.wording.lines import line_caption, line_hint, line_name
from bot.words.dictionary import dictionary
from bot.words.said import Said
from scoring.statement import LINES, Form


def line_named(said: Said, form: Form, on_screen: int | None) -> int | None:
    """The one whose name has all the words that are asked about: that on screen, or else the shortest."""
    asked = said.content - said.of("define") - said.of("asking") - said.of("asking_first") - said.of("line")
    codes = {each.value for each in said.figures.values()}
    named = [
        (line != on_screen, len(name.content), line)
        for line, name in _names(form)
        if line in codes or (asked and asked <= said.shared_with(name))
    ]
    return min(named)[-1] if named else None


@cache
def _names(form: Form) -> list[tuple[int, Said]]:
    """Of the lines that have an explanation."""
    return [
        (line, dictionary().read(name))
        for t in map(translator, LANGUAGES)
        for line in LINES[form]
        if line_hint(line, form, t)
        for name in dict.fromkeys((line_name(line, form, t), line_caption(line, form, t)))
    ]
