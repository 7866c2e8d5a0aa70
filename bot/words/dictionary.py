"""The loaded dictionaries, and the path from a text to its words."""

import asyncio
import re
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from bot.words.cues import Phrase, listed_phrases
from bot.words.figures import Figure, Measure, split_figures
from bot.words.said import Said, Word
from scoring.activities import guess_activity
from scoring.activities.lexicon import Lexicon
from scoring.activities.morphology import load_morphology
from scoring.activities.spelling import BREAK, cyrillic_readings, is_latin, on_ukrainian_keyboard, split_words

_MOST_CHARACTERS, _MOST_WORDS, _LONGEST_WORD = 500, 70, 30
_SIGNS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"[👍👌✅🆗]|^\s*\++\s*$": " так ",
        r"[👎❌]": " ні ",
        r"([^\W\d])\1{2,}": r"\1",
        r"<[^<>]*>": " ",
    }.items()
]
# Those who wait for the loading must not take the threads that other owners' work needs.
_LOADER = ThreadPoolExecutor(1, "dictionaries")


class Dictionary:
    def __init__(self) -> None:
        self._morphology = load_morphology()
        self._phrases: dict[str, list[Phrase]] = defaultdict(list)
        for phrase in (phrases := set(listed_phrases())):
            self._phrases[phrase[0]].append(phrase)
        self._lexicon = Lexicon(key for phrase in phrases for key in phrase)

    def read(self, text: str) -> Said:
        start = text[:_MOST_CHARACTERS]
        for pattern, plain in _SIGNS:
            start = pattern.sub(plain, start)
        pieces = [
            piece
            for part in split_figures(start)
            for piece in ([part] if isinstance(part, Figure) else split_words(part))
        ]
        is_whole = len(text) <= _MOST_CHARACTERS and len(pieces) <= _MOST_WORDS
        return Said(text, list(map(self._word, pieces[:_MOST_WORDS])), self._phrases, is_whole=is_whole)

    def _word(self, piece: str | Figure) -> Word:
        if isinstance(piece, Figure):
            keys = {f"#{piece.measure}", *([piece.text] if piece.measure is Measure.COUNT else [])}
            return Word(piece.text, keys=frozenset(keys), figure=piece)
        if piece == BREAK:
            return Word(piece)
        word = self._as_typed(piece[:_LONGEST_WORD])
        return word if word.keys or word.in_dictionary else self._repaired(word)

    def _as_typed(self, text: str) -> Word:
        analysis = self._morphology.analyse(text)
        return Word(text, analysis.forms, frozenset(self._lexicon.keys_of(analysis)), analysis.in_dictionary)

    def _repaired(self, word: Word) -> Word:
        """Two letters swapped, one written twice, Ukrainian in Latin letters, or any other slip."""
        text = word.text
        tries = [text[:at] + text[at + 1] + text[at] + text[at + 2 :] for at in range(len(text) - 1)]
        tries = [*(tries if len(text) > 2 else ()), re.sub(r"(.)\1", r"\1", text)]
        if is_latin(text):
            tries += [cyrillic_readings(text)[-1], on_ukrainian_keyboard(text)]
        for each in map(self._as_typed, tries):
            if each.keys and (each.in_dictionary or each.forms[0] in each.keys):
                return each
        return Word(text, word.forms, frozenset(self._lexicon.keys_near(word.forms[0])[:2]))


@cache
def dictionary() -> Dictionary:
    """It takes a second the first time, so the event loop goes through `loaded`."""
    guess_activity("")
    return Dictionary()


async def loaded() -> Dictionary:
    return await asyncio.get_running_loop().run_in_executor(_LOADER, dictionary)
