"""The loaded dictionaries and data, and the path from a text to its candidate codes."""

import re
from dataclasses import replace

from scoring.activities.candidates import Candidate, weigh
from scoring.activities.morphology import load_morphology
from scoring.activities.senses import Grammar, entries, read_data
from scoring.activities.sentence import read_sentence
from scoring.activities.spelling import BREAK, is_latin, on_ukrainian_keyboard, split_words
from scoring.activities.titles import Titles
from scoring.activities.vocabulary import Vocabulary
from scoring.activities.words import recognise

# Enough for the longest title; a longer text says what the firm does near its start.
_MOST_WORDS = 60
_MOST_CHARACTERS = 1000
_TYPED_CODE = re.compile(r"(?<![\d.])\d\d\.\d\d(?!\.?\d)")
_TYPED_CODE_WEIGHT = 1.5
# The English pronoun, as against "an IT firm" or a bare "it".
_PRONOUN_IT = re.compile(
    r"(?<=[a-z] )(?<!\ban )(?<!\bin )it\b(?! (?:comp|serv|outs|cons|supp|firm))|\b[Ii]t(?='s| is\b)"
)


class Matcher:
    def __init__(self) -> None:
        morphology, trades = load_morphology(), read_data("trades")
        self._codes = frozenset(trades)
        self._vocabulary = Vocabulary(entries(trades), morphology)
        self._titles = Titles({code: row["title"] for code, row in trades.items()}, morphology)

    def candidates(self, text: str) -> list[Candidate]:
        text = text.strip()
        start = text[:_MOST_CHARACTERS]
        texts = split_words(_PRONOUN_IT.sub("this", start))
        found = self._read(texts[:_MOST_WORDS])
        if start != text or len(texts) > _MOST_WORDS:
            found = _doubted(found)
        if not found and is_latin(start.casefold()):
            found = self._read_in_other_layout(start)
        typed = [code for code in _TYPED_CODE.findall(start) if code in self._codes]
        return found + [Candidate(code, _TYPED_CODE_WEIGHT) for code in typed]

    def _read(self, texts: list[str]) -> list[Candidate]:
        words = recognise(texts, self._vocabulary)
        sentence = read_sentence(words, self._vocabulary)
        found = _doubted(weigh(sentence)) if sentence.has_denial else weigh(sentence)
        if all(isinstance(word.sense, Grammar) for word in words):
            return found
        return found + self._titles.match(map(self._vocabulary.morphology.analyse, texts))

    def _read_in_other_layout(self, text: str) -> list[Candidate]:
        """Gibberish must not be repaired twice over, so every word has to be a listed one as it stands."""
        texts = split_words(on_ukrainian_keyboard(text))[:_MOST_WORDS]
        analyses = [self._vocabulary.morphology.analyse(word) for word in texts if word != BREAK]
        return _doubted(self._read(texts)) if all(map(self._vocabulary.keys_of, analyses)) else []


def _doubted(candidates: list[Candidate]) -> list[Candidate]:
    return [replace(candidate, firm=False) for candidate in candidates]
