"""Recognising typed words one by one, through slips, transliteration and missing or extra spaces."""

from dataclasses import dataclass, replace

from scoring.activities.morphology import Analysis
from scoring.activities.senses import Grammar, Sense
from scoring.activities.spelling import cyrillic_readings, is_latin
from scoring.activities.vocabulary import Vocabulary

_LONGEST_WORD = 40
_SHORTEST_PART = 4
# Mending takes a millisecond for every few letters, so a text gets only so many mended.
_MOST_MENDED_LETTERS = 120


@dataclass(frozen=True)
class Word:
    text: str
    analysis: Analysis
    keys: tuple[str, ...]
    sense: Sense | None
    guessed: bool = False

    @property
    def matched_letters(self) -> int:
        return max((len(key.rstrip("*")) for key in self.keys), default=0)


def recognise(texts: list[str], vocabulary: Vocabulary) -> list[Word]:
    typed = [_as_typed(text[:_LONGEST_WORD], vocabulary) for text in texts]
    words: list[Word] = []
    letters_left = _MOST_MENDED_LETTERS
    while typed:
        word = typed.pop(0)
        if typed and (joined := _joined(word, typed[0], vocabulary)):
            typed.pop(0)
            words.append(joined)
        else:
            words += _repaired(word, vocabulary) if letters_left > 0 else [word]
            letters_left -= 0 if word.keys or word.analysis.in_dictionary else len(word.text)
    return words


def _as_typed(text: str, vocabulary: Vocabulary) -> Word:
    analysis = vocabulary.morphology.analyse(text)
    return _word(text, analysis, vocabulary.keys_of(analysis), vocabulary)


def _word(text: str, analysis: Analysis, keys: list[str], vocabulary: Vocabulary) -> Word:
    sense = next((vocabulary.senses[key] for key in keys if key in vocabulary.senses), None)
    return Word(text, analysis, tuple(keys), sense)


def _joined(first: Word, second: Word, vocabulary: Vocabulary) -> Word | None:
    """«авто мийка», «шино-монтаж»."""
    if min(len(first.text), len(second.text)) < 3:
        return None
    word = _as_typed(first.text + second.text, vocabulary)
    return word if word.sense and word.matched_letters >= len(first.text) + 3 else None


def _repaired(word: Word, vocabulary: Vocabulary) -> list[Word]:
    if word.keys:
        # A short stem may hide a compound: «агро» in «агроконсалтинг».
        hides_more = len(word.text) - word.matched_letters > _SHORTEST_PART
        halves = _halves(word.text, vocabulary) if hides_more else []
        return [replace(half, guessed=True) for half in halves] if len(halves) == 2 else [word]
    if is_latin(word.text) and (cyrillic := _in_cyrillic(word.text, vocabulary)):
        return [replace(cyrillic, guessed=True)]
    halves = _halves(word.text, vocabulary)
    if (
        len(halves) < 2
        and not word.analysis.in_dictionary
        and (keys := vocabulary.keys_near(word.analysis.lemma))
    ):
        return [replace(_word(word.text, word.analysis, keys, vocabulary), guessed=True)]
    return [replace(half, guessed=True) for half in halves] or [word]


def _in_cyrillic(text: str, vocabulary: Vocabulary) -> Word | None:
    """Short English words sound like too many Ukrainian ones ("most", "bad"), so those go by look alone."""
    by_look, by_sound = (_as_typed(reading, vocabulary) for reading in cyrillic_readings(text))
    if by_look.sense and len(text) >= 3 and by_look.matched_letters >= len(text) - 2:
        return by_look
    return by_sound if by_sound.sense and by_sound.matched_letters >= _SHORTEST_PART else None


def _halves(text: str, vocabulary: Vocabulary) -> list[Word]:
    """The known parts of a compound: both in «велоремонт», the last alone in «біодобрива»."""
    found: list[Word] = []
    for cut in range(3, len(text) - _SHORTEST_PART + 1):
        tail = _as_typed(text[cut:], vocabulary)
        if not tail.sense or isinstance(tail.sense, Grammar) or tail.matched_letters < _SHORTEST_PART:
            continue
        head = _as_typed(text[:cut], vocabulary)
        if head.sense and cut >= _SHORTEST_PART and head.matched_letters >= cut - 1:
            return [head, tail]
        if not found and len(tail.text) > _SHORTEST_PART and text[cut - 1] in "оі":
            found = [tail]
    return found
