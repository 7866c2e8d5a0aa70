"""The loaded dictionaries, and the path from a text to its words."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.words.cues import Phrase, listed_phrases, read_data
from bot.words.figures import Figure, Measure, split_figures
from bot.words.said import Said, Word
from scoring.activities import guess_activity
from scoring.activities.lexicon import Lexicon
from scoring.activities.morphology import Analysis, load_morphology
from scoring.activities.spelling import (
    BREAK,
    cyrillic_readings,
    fold,
    is_latin,
    on_ukrainian_keyboard,
    split_words,
)

_MOST_CHARACTERS, _MOST_WORDS, _LONGEST_WORD = 500, 70, 30
# Mending a word takes a millisecond for every few letters, so a text gets only so many mended.
_MOST_MENDED_LETTERS, _LONGEST_RESPELT = 160, 16
_SIGNS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"(?<![\w)%])(?<![\d%] )[-−–](?=\d)": " мінус ",
        r"(?<=\d)\t++(?=\d)": "; ",
        r"[👍👌✅🆗]|^\s*\++\s*$": " так ",
        # Folded, these would be the "not" of «не знаю».
        r"(?i)[👎❌]|\bнє+\b|\bне+(?=\s*(?:[,.!)]|$))": " ні ",
        r"(?!ооо\b|ООО\b)([^\W\d])\1{2,}": r"\1",
        r"(?i:\bну,? (?:що|шо|что|чо)(?: ж)?\b(?=,| (?:поїх|поех|дава|почн|начн|погн)))": " ",
        r"(?i)\b(?:г?де|шо|что|как)[ -]?то\b|\bпок[иа] (?:що|шо|что)\b": " ",
    }.items()
]
_SHORTEST_ENGLISH_SLIP = 6
_MARKUP = re.compile(r"<\w|</|[{}]")
_VOWELS = "аеиіоуя"
_MAY_BE_A_UNIT = re.compile(
    r"(?P<counted>(?<=\d )|(?<=\bпів )|(?<=півтора )|(?<=for a ))[^\W\d]{3,}|[^\W\d]{4,}"
)
# Those who wait for the loading must not take the threads that other owners' work needs.
_LOADER = ThreadPoolExecutor(1, "dictionaries")


class Dictionary:
    def __init__(self) -> None:
        self._morphology = load_morphology()
        self._phrases: dict[str, list[Phrase]] = defaultdict(list)
        for phrase in (phrases := set(listed_phrases())):
            self._phrases[phrase[0]].append(phrase)
        self._units = read_data("common")["units"].split()
        self._lexicon = Lexicon(key for phrase in phrases for key in phrase)

    def read(self, text: str) -> Said:
        start = text[:_MOST_CHARACTERS]
        for pattern, plain in _SIGNS:
            start = pattern.sub(plain, start)
        start = _MAY_BE_A_UNIT.sub(self._unit_meant, start)
        pieces = [
            piece
            for part in split_figures(start)
            for piece in ([part] if isinstance(part, Figure) else split_words(part))
        ]
        is_readable = (
            len(text) <= _MOST_CHARACTERS and len(pieces) <= _MOST_WORDS and not _MARKUP.search(text)
        )
        return Said(text, list(self._words(pieces[:_MOST_WORDS])), self._phrases, is_readable=is_readable)

    def _words(self, pieces: list[str | Figure]) -> Iterator[Word]:
        letters_left = _MOST_MENDED_LETTERS
        for word in map(self._word, pieces):
            if word.forms and not (word.keys or word.in_dictionary) and letters_left > 0:
                word, letters_left = self._repaired(word), letters_left - len(word.text)
            yield word

    def _word(self, piece: str | Figure) -> Word:
        if isinstance(piece, Figure):
            keys = {f"#{piece.measure}", *([piece.text] if piece.measure is Measure.COUNT else [])}
            return Word(piece.text, keys=frozenset(keys), figure=piece)
        return Word(piece) if piece == BREAK else self._as_typed(piece[:_LONGEST_WORD])

    def _as_typed(self, text: str) -> Word:
        analysis = self._morphology.analyse(text)
        is_light = analysis.in_dictionary and (analysis.verb or analysis.aside or analysis.adjective)
        keys = frozenset(self._lexicon.keys_of(analysis))
        return Word(text, analysis.forms, keys, analysis.in_dictionary, is_light)

    def _repaired(self, word: Word) -> Word:
        for each in _respellings(word.text) if len(word.text) <= _LONGEST_RESPELT else ():
            # The dictionary is slow, so it is asked only of a word that begins as a listed one does.
            if self._lexicon.keys_of(Analysis(each, (fold(each),))):
                meant = self._as_typed(each)
                is_long = is_latin(each) and len(each) >= _SHORTEST_ENGLISH_SLIP
                if meant.in_dictionary or meant.forms[0] in meant.keys or is_long:
                    return meant
        return Word(word.text, word.forms, frozenset(self._lexicon.keys_near(word.forms[0])[:2]))

    def _unit_meant(self, word: re.Match[str]) -> str:
        """Figures are found before words are, so a slip in one of theirs is mended first."""
        typed, is_counted = word[0].casefold(), word["counted"] is not None
        near = process.extractOne(typed, self._units, scorer=OSA.distance, score_cutoff=1)
        if (
            not near
            or not near[1]
            or (is_latin(typed) and len(typed) < _SHORTEST_ENGLISH_SLIP and not is_counted)
        ):
            return word[0]
        analysis = self._morphology.analyse(typed)
        # After a number, «місця» is likelier months than places.
        is_unknown = not (analysis.in_dictionary or self._lexicon.keys_of(analysis))
        return near[0] if typed[0] == near[0][0] and (is_unknown or is_counted) else word[0]


def _respellings(text: str) -> Iterator[str]:
    """Two letters swapped, one doubled or left out, a vowel missed, or Ukrainian in Latin letters."""
    cuts = [(text[:at], text[at:]) for at in range(len(text) if len(text) > 2 else 0)]
    yield from (start + rest[1::-1] + rest[2:] for start, rest in cuts[:-1])
    yield re.sub(r"(.)\1", r"\1", text)
    if is_latin(text):
        yield from (cyrillic_readings(text)[-1], on_ukrainian_keyboard(text))
        added = ((start, letter, rest) for start, rest in cuts[1:] for letter in f"{rest[0]}aeiouh")
        yield from map("".join, added if len(text) > 3 else ())
    elif len(text) > 2:
        yield from (start + vowel + rest for start, rest in cuts[1:] for vowel in _VOWELS)
        mistaken = (each for each in cuts if each[0] and len(text) > 3)
        yield from (start + vowel + rest[1:] for start, rest in mistaken for vowel in _VOWELS)


@cache
def dictionary() -> Dictionary:
    """It takes a second the first time, so the event loop goes through `loaded`."""
    guess_activity("")
    return Dictionary()


async def loaded() -> Dictionary:
    return await asyncio.get_running_loop().run_in_executor(_LOADER, dictionary)


async def read_text(text: str) -> Said:
    return await asyncio.to_thread((await loaded()).read, text)
