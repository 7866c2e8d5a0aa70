"""The entries of the data files, by their keys."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from scoring.activities.lexicon import Lexicon
from scoring.activities.morphology import Morphology
from scoring.activities.senses import Sense
from scoring.activities.spelling import fold, is_latin


@dataclass(frozen=True)
class Phrase:
    parts: tuple[frozenset[str], ...]
    sense: Sense


class Vocabulary(Lexicon):
    def __init__(self, entries: Iterable[tuple[str, Sense]], morphology: Morphology) -> None:
        self.morphology = morphology
        self.senses: dict[str, Sense] = {}
        self.phrases: dict[str, list[Phrase]] = defaultdict(list)
        self._listed: set[str] = set()
        for written, sense in entries:
            for entry in written.split():
                self._add(entry, sense)
        super().__init__(self._listed)

    def _add(self, entry: str, sense: Sense) -> None:
        parts = [part.split("|") for part in entry.split("_")]
        keys = tuple(frozenset(key for word in part for key in self._keys_for(word)) for part in parts)
        self._listed.update(*keys)
        for key in keys[0]:
            if len(keys) > 1:
                self.phrases[key].append(Phrase(keys, sense))
            elif key == fold(entry):
                self.senses[key] = sense
            else:
                self.senses.setdefault(key, sense)

    def _keys_for(self, word: str) -> tuple[str, ...]:
        """An entry written as «квіти» or «свині» stands for its other cases too."""
        if word.endswith("*") or is_latin(word):
            return (fold(word),)
        return self.morphology.headwords(word)
