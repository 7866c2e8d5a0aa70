"""Reading a row of words as mentions of trades, actions and things, and how they stand to each other."""

from dataclasses import dataclass, field
from enum import Enum, auto

from scoring.activities.senses import Action, Grammar, Sense, Thing, Trade
from scoring.activities.spelling import BREAK, is_latin
from scoring.activities.vocabulary import Phrase, Vocabulary
from scoring.activities.words import Word


class Role(Enum):
    MAIN = auto()
    CIRCUMSTANCE = auto()
    PURPOSE = auto()
    DENIED = auto()


@dataclass(frozen=True, eq=False)
class Mention:
    sense: Trade | Action | Thing
    role: Role
    attached: bool  # follows the previous mention with no comma, "and" or preposition between them
    describing: bool  # may describe the next mention: an adjective, or any English word
    guessed: bool


@dataclass
class Sentence:
    mentions: list[Mention] = field(default_factory=list)
    has_unknown_word: bool = False
    has_unknown_verb: bool = False
    has_denial: bool = False


def read_sentence(words: list[Word], vocabulary: Vocabulary) -> Sentence:
    sentence = Sentence()
    role, attached, said_something = Role.MAIN, False, False
    previous: Sense | None = None
    for sense, span in _spans(words, vocabulary):
        first, last = span[0], span[-1]
        if first.text == BREAK:
            role, attached = Role.MAIN, False
        elif sense is Grammar.JOINING:
            role, attached = Role.MAIN if role is Role.DENIED else role, False
        elif sense is Grammar.DENIAL:
            role, attached, sentence.has_denial = Role.DENIED, False, True
        elif sense is Grammar.PURPOSE:
            role, attached = Role.PURPOSE, False
        elif sense is Grammar.CIRCUMSTANCE:
            # In «працюю в таксі» nothing came before, so the taxi is the point.
            if said_something and role is Role.MAIN:
                role, attached = Role.CIRCUMSTANCE, False
        elif sense is None:
            if role is Role.MAIN and not (first.analysis.adjective or first.analysis.aside):
                sentence.has_unknown_word = True
                sentence.has_unknown_verb |= first.analysis.verb
                said_something = said_something or not first.analysis.verb
        elif not isinstance(sense, Grammar):
            # A phrase such as «в оренду» or «на замовлення» belongs to the main clause.
            own_preposition = first.sense in (Grammar.CIRCUMSTANCE, Grammar.PURPOSE)
            new_subject = previous is Grammar.JOINING and first.analysis.nominative
            if (first.analysis.verb or own_preposition or new_subject) and role is not Role.DENIED:
                role = Role.MAIN
            describing = last.analysis.adjective or is_latin(last.text)
            guessed = any(word.guessed for word in span)
            sentence.mentions.append(
                Mention(sense, role, attached and not own_preposition, describing, guessed)
            )
            attached = True
            said_something = said_something or not (isinstance(sense, Action) and sense.light)
        previous = sense
    return sentence


def _spans(words: list[Word], vocabulary: Vocabulary) -> list[tuple[Sense | None, list[Word]]]:
    """Each word with its sense, except that the longest phrase takes all of its words."""
    spans = []
    while words:
        sense, length = words[0].sense, 1
        # «Масаж лікувальний» is «лікувальний масаж».
        inverted = len(words) > 1 and words[1].analysis.adjective and not words[0].analysis.adjective
        for order in (words, words[1::-1]) if inverted else (words,):
            for key in order[0].keys:
                for phrase in vocabulary.phrases.get(key, ()):
                    if (taken := _words_taken(phrase, order)) > length:
                        sense, length = phrase.sense, taken
        spans.append((sense, words[:length]))
        words = words[length:]
    return spans


def _words_taken(phrase: Phrase, words: list[Word]) -> int:
    """Zero unless the words begin with the phrase. One small word may stand between its parts."""
    position = 1
    for part in phrase.parts[1:]:
        ahead = words[position : position + 2]
        if ahead and not part.isdisjoint(ahead[0].keys):
            position += 1
        elif len(ahead) == 2 and _is_small(ahead[0]) and not part.isdisjoint(ahead[1].keys):
            position += 2
        else:
            return 0
    return position


def _is_small(word: Word) -> bool:
    return word.sense in (Grammar.CIRCUMSTANCE, Grammar.PURPOSE, Grammar.FILLER) or (
        word.sense is None and word.analysis.adjective
    )
