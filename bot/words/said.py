"""A text as words, with the places of the listed phrases in it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rapidfuzz.distance import OSA

from bot.words.cues import Cue, Phrase, Term, group
from bot.words.figures import Figure, Measure
from scoring.activities.spelling import BREAK

# Places in the text's words.
Places = frozenset[int]
_MOST_SKIPPED = 2
_SHORTEST_MISTYPED = 5


@dataclass(frozen=True)
class Word:
    text: str
    # Folded: as typed, then its dictionary forms.
    forms: tuple[str, ...] = ()
    # The listed words that it stands for.
    keys: frozenset[str] = frozenset()
    in_dictionary: bool = False
    # A verb, an adjective or the like, which does not say what a text is about.
    is_light: bool = False
    figure: Figure | None = None

    def is_like(self, other: "Word") -> bool:
        """Whether it is the other word in any form, or mistyped."""
        if self.figure and other.figure:
            measures = {self.figure.measure, other.figure.measure} - {Measure.COUNT}
            return len(measures) < 2 and self.figure.value == other.figure.value
        if not set(self.forms).isdisjoint(other.forms):
            return True
        may_be_slip = not self.in_dictionary and len(self.text) >= _SHORTEST_MISTYPED and self.forms
        return bool(may_be_slip) and any(OSA.distance(self.forms[0], form) <= 1 for form in other.forms)


class Said:
    def __init__(
        self,
        text: str,
        words: Sequence[Word],
        phrases: Mapping[str, list[Phrase]],
        *,
        is_readable: bool = True,
    ) -> None:
        """`phrases` are by their first key. Nothing is taken from a text that is long or holds markup."""
        self.text, self.words, self.is_readable = text, words, is_readable
        self._fillers = {at for at, word in enumerate(words) if self._is_in(word, "filler")}
        self._found: dict[Phrase, list[Places]] = defaultdict(list)
        for start, word in enumerate(words):
            for phrase in (phrase for key in word.keys for phrase in phrases.get(key, ())):
                if places := self._follow(phrase, start):
                    self._found[phrase].append(places)

    @cached_property
    def content(self) -> Places:
        """The words that carry a meaning."""
        return frozenset(at for at, word in enumerate(self.words) if word.text != BREAK) - self._fillers

    @cached_property
    def unknown(self) -> Places:
        """The words that no list has, and that may make it a text about something else."""
        return frozenset(at for at in self.content if not (self.words[at].keys or self.words[at].is_light))

    @cached_property
    def figures(self) -> dict[int, Figure]:
        return {at: word.figure for at, word in enumerate(self.words) if word.figure}

    @cached_property
    def asks(self) -> bool:
        first = min(self.content - self.of("hello"), default=0)
        return "?" in self.text or bool(self.of("asking")) or bool({0, first} & self.of("asking_first"))

    @cached_property
    def denied(self) -> Places:
        """The words that follow a "not"."""
        found: set[int] = set()
        for at in self.of("not"):
            rest = range(at + 1, len(self.words))
            found.update([each for each in rest if not self._is_in(self.words[each], "between")][:1])
        return frozenset(found)

    def clause(self, at: int) -> range:
        breaks = [place for place, word in enumerate(self.words) if word.text == BREAK]
        start = max((each for each in breaks if each < at), default=-1) + 1
        return range(start, min((each for each in breaks if each > at), default=len(self.words)))

    def of(self, *groups: str) -> Places:
        """Where the words of those groups stand."""
        return frozenset().union(*(places for name in groups for places in self.occurrences(group(name))))

    def is_only(self, *groups: str) -> bool:
        """Whether it has words of those groups, and nothing else but small ones."""
        found = self.of(*groups)
        return bool(found) and self.content <= found

    def occurrences(self, term: Term) -> list[Places]:
        return [places for phrase in self._found.keys() & term for places in self._found[phrase]]

    def match(self, cue: Cue, *, affirmed: bool = False) -> Places:
        """Empty unless every term is there. With `affirmed`, a phrase after a "not" does not count."""
        taken: Places = frozenset()
        for term in cue:
            found = (each for each in self.occurrences(term) if not (affirmed and min(each) in self.denied))
            if not (places := frozenset().union(*found) - taken):
                return frozenset()
            taken |= places
        return taken

    def match_any(self, cues: Iterable[Cue], *, affirmed: bool = False) -> Places:
        return frozenset().union(*(self.match(each, affirmed=affirmed) for each in cues))

    def shared_with(self, other: "Said") -> Places:
        """The words that the other text has too."""
        meant = [other.words[at] for at in other.content]
        return frozenset(at for at in self.content if any(map(self.words[at].is_like, meant)))

    def _follow(self, phrase: Phrase, start: int) -> Places | None:
        """Small words may stand between a phrase's own."""
        places = [start]
        for key in phrase[1:]:
            for at in range(places[-1] + 1, min(places[-1] + _MOST_SKIPPED + 2, len(self.words))):
                if key in self.words[at].keys:
                    places.append(at)
                    break
                if at not in self._fillers:
                    return None
            else:
                return None
        return frozenset(places)

    @staticmethod
    def _is_in(word: Word, name: str) -> bool:
        # As typed: too many words have a small one among their dictionary forms.
        return bool(word.forms) and (word.forms[0],) in group(name)
