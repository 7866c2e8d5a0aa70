"""Finding the listed words that a typed word stands for."""

from collections import defaultdict
from collections.abc import Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from scoring.activities.morphology import Analysis
from scoring.activities.spelling import is_latin

# Shorter words are one slip away from too many others, and English has no dictionary here to vouch for any.
_SHORTEST_MISTYPED = 5
_SHORTEST_MISTYPED_ENGLISH = 6
_SHORTEST_TWICE_MISTYPED = 9


class Lexicon:
    """A key is a folded word, or the folded beginning of words followed by an asterisk."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._keys = frozenset(keys)
        self._words = sorted(key for key in self._keys if not key.endswith("*") and len(key) > 3)
        self._stems_by_length: dict[int, list[str]] = defaultdict(list)
        for key in sorted(self._keys):
            if key.endswith("*"):
                self._stems_by_length[len(key) - 1].append(key[:-1])

    def keys_of(self, analysis: Analysis) -> list[str]:
        """The most exact first: whole words, then ever shorter beginnings."""
        stems = {form[:end] + "*" for form in analysis.forms for end in range(3, len(form) + 1)}
        found = [form for form in analysis.forms if form in self._keys]
        return found + sorted(stems & self._keys, key=lambda stem: (-len(stem), stem))

    def keys_near(self, word: str) -> list[str]:
        """The keys that a mistyped word may have meant, the nearest and longest first."""
        shortest = _SHORTEST_MISTYPED_ENGLISH if is_latin(word) else _SHORTEST_MISTYPED
        if len(word) < shortest:
            return []
        found = [(slips, -len(key), key) for key, slips in _near(word, self._words)]
        for end in range(shortest, len(word) + 1):
            stems = [
                stem
                for length in range(max(shortest, end - 1), end + 2)
                for stem in self._stems_by_length.get(length, ())
            ]
            found += [(slips, -len(stem), stem + "*") for stem, slips in _near(word[:end], stems)]
        # A slip in the first letter is rare, while words that differ only in it are many.
        return [key for _, _, key in sorted(found) if key[0] == word[0] or _is_long(key)]


def _near(word: str, choices: list[str]) -> list[tuple[str, float]]:
    most_slips = 2 if len(word) >= _SHORTEST_TWICE_MISTYPED and not is_latin(word) else 1
    matches = process.extract(word, choices, scorer=OSA.distance, score_cutoff=most_slips, limit=3)
    return [(choice, slips) for choice, slips, _ in matches]


def _is_long(key: str) -> bool:
    return len(key) >= (_SHORTEST_TWICE_MISTYPED if is_latin(key) else _SHORTEST_MISTYPED + 2)
