"""Matching words against the classifier's own titles: for a pasted title, and for words in no other list."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from scoring.activities.candidates import Candidate
from scoring.activities.morphology import Analysis, Morphology
from scoring.activities.spelling import split_words

_STEM_LETTERS = 7
_SAME_TITLE = 0.9
_MOST_OF_A_TITLE = 0.75
_FAINTEST = 0.35
# A pasted title beats anything read from its words; a partial match only fills the gaps.
_SAME_TITLE_WEIGHT = 3
_MOST_OF_A_TITLE_WEIGHT = 1.2
_PARTIAL_WEIGHT = 0.3


class Titles:
    def __init__(self, titles: Mapping[str, str], morphology: Morphology) -> None:
        words = {code: split_words(title) for code, title in titles.items()}
        analyses = {word: morphology.analyse(word) for word in set().union(*words.values())}
        terms = {code: _terms(analyses[word] for word in title) for code, title in words.items()}
        self._codes: dict[str, list[str]] = defaultdict(list)
        for code, found in terms.items():
            for term in found:
                self._codes[term].append(code)
        self._rarest = math.log(len(titles))
        self._rarity = {term: math.log(len(titles) / len(codes)) for term, codes in self._codes.items()}
        self._size = {code: sum(self._rarity[term] for term in found) for code, found in terms.items()}

    def match(self, analyses: Iterable[Analysis]) -> list[Candidate]:
        terms = _terms(analyses)
        size = sum(self._rarity.get(term, self._rarest) for term in terms)
        shared: dict[str, float] = defaultdict(float)
        counts: Counter[str] = Counter()
        for term in terms:
            for code in self._codes.get(term, ()):
                shared[code] += self._rarity[term]
                counts[code] += 1
        likeness = {code: common / math.sqrt(size * self._size[code]) for code, common in shared.items()}
        best = max(likeness.values(), default=0)
        found = []
        for code, alike in likeness.items():
            if alike == best and alike >= _SAME_TITLE and counts[code] > 1:
                found.append(Candidate(code, _SAME_TITLE_WEIGHT, firm=counts[code] == len(terms)))
            elif alike >= _MOST_OF_A_TITLE and counts[code] > 2:
                found.append(Candidate(code, _MOST_OF_A_TITLE_WEIGHT * alike))
            elif alike >= _FAINTEST:
                found.append(Candidate(code, _PARTIAL_WEIGHT * alike))
        return found


def _terms(analyses: Iterable[Analysis]) -> list[str]:
    """Cut short, so that «перероблення» meets «переробка». Sorted, so that equal sums come out equal."""
    lemmas = (analysis.lemma for analysis in analyses if not analysis.aside)
    return sorted({lemma[:_STEM_LETTERS] for lemma in lemmas if len(lemma) > 2})
