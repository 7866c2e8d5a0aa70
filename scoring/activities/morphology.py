"""Dictionary forms of Ukrainian, Russian and English words."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import pymorphy3

from scoring.activities.spelling import fold, is_latin

_ENGLISH_ENDINGS = [
    (re.compile(ending), replacement)
    for ending, replacement in [
        (r"(?<=\w{3})'?s$", ""), (r"ies$", "y"), (r"(?<=[sxho])es$", ""), (r"(?<=\w{3})(ing|ed)$", ""),
        (r"(?<=\w{3})(ing|ed)$", "e"), (r"(\w)\1(ing|ed)$", r"\1"),
    ]
]  # fmt: skip
_ADJECTIVE_ENDING = re.compile(r"(н|ов|ев|ск)(ий|ая|ое|ие|их|ого)$")
_NAME_TAGS = {"Geox", "Name", "Surn", "Patr"}


@dataclass(frozen=True)
class Analysis:
    lemma: str
    forms: tuple[str, ...]  # folded: the word as typed, then its dictionary forms
    in_dictionary: bool = False
    adjective: bool = False
    verb: bool = False
    nominative: bool = False  # and so cannot continue «для кафе і …»
    aside: bool = False  # an adverb, a pronoun, a number, a town: it cannot change what the trade is


class Morphology:
    def __init__(self) -> None:
        self._analyzers = [pymorphy3.MorphAnalyzer(lang=language) for language in ("uk", "ru")]

    def analyse(self, word: str) -> Analysis:
        if is_latin(word):
            stems = [ending.sub(replacement, word) for ending, replacement in _ENGLISH_ENDINGS]
            return Analysis(word, _folded([word, *stems]), aside=word.isdigit())
        parses = self._parses(word)
        if not parses:
            folded = fold(word)
            return Analysis(folded, (folded,), adjective=bool(_ADJECTIVE_ENDING.search(folded)))
        parts = {str(parse.tag.POS) for parse in parses}
        cases = {str(parse.tag.case) for parse in parses}
        return Analysis(
            fold(parses[0].normal_form),
            _folded([word, *(parse.normal_form for parse in parses)]),
            in_dictionary=True,
            adjective="ADJF" in parts,
            verb=parts <= {"VERB", "INFN"},
            nominative="nomn" in cases and "gent" not in cases,
            aside=parts.isdisjoint({"NOUN", "VERB", "INFN", "ADJF"})
            or all(_NAME_TAGS & parse.tag.grammemes for parse in parses),
        )

    def headwords(self, word: str) -> tuple[str, ...]:
        """The word, folded, and its dictionary form unless it is one itself."""
        lemmas = [parse.normal_form for parse in self._parses(word)]
        return _folded([word] if word in lemmas else [word, *lemmas[:1]])

    def _parses(self, word: str) -> list[Any]:
        # For a word that its dictionary lacks, pymorphy invents forms.
        knowing = [analyzer for analyzer in self._analyzers if analyzer.word_is_known(word)]
        return [parse for analyzer in knowing for parse in analyzer.parse(word)]


@cache
def load_morphology() -> Morphology:
    """One for the process, since its dictionaries are large."""
    return Morphology()


def _folded(words: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(fold, words)))
