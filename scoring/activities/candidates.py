"""Weighing the codes that a sentence may mean: trades as named, and actions crossed with things."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scoring.activities.senses import Action, Thing, Trade
from scoring.activities.sentence import Mention, Role, Sentence
from scoring.statement import section_of

# A trade named outright weighs 1; the rest are shares of that.
_HINT = 0.72
_THING_ALONE = 0.7
_WEAK_THING_ALONE = 0.25
_ACTION_ALONE = 0.8
_LIGHT_ACTION = 0.85
_NEXT_READING = 0.75
_UNLIKELY_READING = 0.2
_EACH_LATER_MENTION = 0.94
_GUESSED = 0.85
_SUBORDINATE = 0.4
_OUTRANKED = 0.65
_DESCRIBING = 0.6
_BY_ROLE = {Role.MAIN: 1, Role.CIRCUMSTANCE: 0.5, Role.PURPOSE: 0.3, Role.DENIED: 0.1}


@dataclass(frozen=True)
class Candidate:
    code: str
    weight: float
    firm: bool = False  # enough to go on without asking, unless another section comes close


def weigh(sentence: Sentence) -> list[Candidate]:
    return list(_Weighing(sentence).candidates())


class _Weighing:
    def __init__(self, sentence: Sentence) -> None:
        self._mentions = sentence.mentions
        self._all_understood = not sentence.has_unknown_word
        self._has_unknown_verb = sentence.has_unknown_verb
        self._overridden = {
            name
            for mention in self._mentions
            if isinstance(mention.sense, Action) and mention.role is Role.MAIN
            for name in mention.sense.overrides
        }
        self._objects = {
            index: self._object_of(index, mention.sense)
            for index, mention in enumerate(self._mentions)
            if isinstance(mention.sense, Action)
        }

    def candidates(self) -> Iterator[Candidate]:
        for index, mention in enumerate(self._mentions):
            weight = _BY_ROLE[mention.role] * _EACH_LATER_MENTION**index
            weight *= _GUESSED if mention.guessed else 1
            trusted = mention.role is Role.MAIN and not mention.guessed
            if isinstance(mention.sense, Trade):
                found = self._of_trade(index, mention.sense)
            elif isinstance(mention.sense, Action):
                found = self._of_action(index, mention.sense)
                weight *= _OUTRANKED if self._comes_second(index, mention.sense) else 1
            else:
                found = self._of_thing(index, mention.sense)
            for candidate in found:
                yield Candidate(candidate.code, candidate.weight * weight, candidate.firm and trusted)

    def _of_trade(self, index: int, trade: Trade) -> Iterator[Candidate]:
        weight = _HINT if trade.hint else 1
        governing = [share for near in self._beside(index) if (share := self._share_left(near, index))]
        if governing:
            yield Candidate(trade.code, min(governing))
        elif self._describes_next(index):
            yield Candidate(trade.code, weight * _DESCRIBING)
        else:
            yield Candidate(trade.code, weight, firm=not trade.hint and self._all_understood)

    def _of_action(self, index: int, action: Action) -> Iterator[Candidate]:
        target = self._objects[index]
        thing = None if target is None else self._mentions[target].sense
        if target is not None and isinstance(thing, Thing) and (crossed := thing.codes_for(action)):
            yield from self._of_pair(action, thing, crossed, self._mentions[target])
            yield from self._of_other_objects(action, target)
            return
        trades = [near for near in self._beside(index) if isinstance(self._mentions[near].sense, Trade)]
        if any(self._share_left(index, near) for near in trades):
            # What is rented or repaired under a trade's name is its premises.
            premises = not any(self._names_goods(near) for near in trades)
            yield from _readings(action.codes if premises else action.unknown_thing, 1, firm=action.plain)
        elif action.light:
            if len(self._mentions) == 1:
                yield from _readings(action.codes, _WEAK_THING_ALONE)
        elif trades:
            yield from _readings(action.codes, _OUTRANKED)
        else:
            # An action that the thing has no code for is a poor fit, except for one that fits anything.
            fits = action.plain and (target is None or action.trade_share is not None)
            weight = 1 if fits and action.trade_share else _ACTION_ALONE
            codes = action.codes if self._all_understood and target is None else action.unknown_thing
            yield from _readings(codes, weight, firm=fits and self._all_understood)

    def _of_pair(self, action: Action, thing: Thing, codes: list[str], named: Mention) -> Iterator[Candidate]:
        vague = thing.weak or thing.generic
        firm = named.role is Role.MAIN and not named.guessed and (self._all_understood or not vague)
        if action.light:
            # «Шафи на замовлення» are made, while «техніка на замовлення» is more likely brought in.
            usual = codes[0] in thing.codes[thing.alone[0]]
            weight = _LIGHT_ACTION * (_OUTRANKED if thing.weak else 1)
            yield from _readings(codes, weight, firm and usual and not vague and self._all_understood)
        else:
            # A code borrowed from a similar action is trusted only within the action's own section.
            own = action.name in thing.codes or _in_one_section([*codes, *action.codes])
            yield from _readings(codes, 1, firm and own)
            yield from _readings(action.codes[:1], _UNLIKELY_READING)

    def _of_other_objects(self, action: Action, target: int) -> Iterator[Candidate]:
        """Rivals for «ремонт автомобільних кондиціонерів» and «ремонт телефонів і авто»."""
        for index, mention in enumerate(self._mentions):
            thing = mention.sense
            free = index != target and index not in self._objects.values() and mention.role is Role.MAIN
            if free and isinstance(thing, Thing) and not (thing.generic or action.light):
                yield from _readings(thing.codes_for(action)[:1], _OUTRANKED)

    def _of_thing(self, index: int, thing: Thing) -> Iterator[Candidate]:
        weight = _WEAK_THING_ALONE if thing.weak or self._gives_way(index) else _THING_ALONE
        if self._is_accounted_for(index, thing):
            weight *= _SUBORDINATE
        elif self._describes_next(index):
            weight *= _DESCRIBING
        # Trade has few verbs and the lists have them, so «крутимо ковбаски» is some other work.
        assumed = sorted(thing.alone, key=lambda action: self._has_unknown_verb and action == "sell")
        yield from _readings([code for action in assumed for code in thing.codes[action]], weight)
        for codes in thing.codes.values():
            yield Candidate(codes[0], weight * _UNLIKELY_READING)

    def _gives_way(self, index: int) -> bool:
        generic = [mention.sense.generic for mention in self._mentions if isinstance(mention.sense, Thing)]
        thing = self._mentions[index].sense
        return isinstance(thing, Thing) and thing.generic and not all(generic)

    def _comes_second(self, index: int, action: Action) -> bool:
        """Overridden by another action, or the object of one: the shop in «здаю магазин»."""
        governed = self._mentions[index].attached and self._share_left(index - 1, index) is not None
        return governed or action.name in self._overridden

    def _is_accounted_for(self, index: int, thing: Thing) -> bool:
        """Whether a trade or an action in the sentence already says what is done with the thing."""
        for other, mention in enumerate(self._mentions):
            if mention.role is not Role.MAIN:
                continue
            if isinstance(mention.sense, Trade):
                if other < index and not mention.sense.hint and not self._describes_next(other):
                    return True
                if other == index + 1 and mention.attached and self._mentions[index].describing:
                    return True
            elif isinstance(mention.sense, Action):
                reaches = self._objects[other] == index or (other < index and not mention.sense.light)
                if reaches and (thing.codes_for(mention.sense) or mention.sense.plain):
                    return True
        return False

    def _object_of(self, index: int, action: Action) -> int | None:
        """The thing acted on: the one ahead, or else the one behind."""
        if action.light and any(self._outranks_light(near) for near in self._beside(index)):
            return None
        role = self._mentions[index].role
        ahead = self._things_along(range(index + 1, len(self._mentions)))
        behind = self._things_along(range(index - 1, -1, -1))
        heads = [near for near in ahead if not self._describes_next(near)]
        things = [near for near in (*heads, *ahead, *behind) if self._mentions[near].role is role]
        # Failing that, across a preposition: «спеціалізуємось на меблях», «ремонт по авто».
        things += [near for near in (*behind, *ahead) if self._mentions[near].role is not Role.PURPOSE]
        if index - 1 in behind and self._mentions[index].attached and index + 1 not in self._beside(index):
            things.insert(0, index - 1)
        fitting = [near for near in things if self._fits(near, action)]
        return next(iter(fitting or things), None)

    def _fits(self, index: int, action: Action) -> bool:
        thing = self._mentions[index].sense
        return isinstance(thing, Thing) and bool(thing.codes_for(action))

    def _things_along(self, indexes: range) -> list[int]:
        """The first run of things, past other actions: «виробляємо і продаємо меблі»."""
        things: list[int] = []
        for index in indexes:
            sense = self._mentions[index].sense
            if isinstance(sense, Thing):
                things.append(index)
            elif self._mentions[index].role is Role.PURPOSE:
                continue
            elif things or (isinstance(sense, Trade) and not self._describes_next(index)):
                break
        return things

    def _outranks_light(self, index: int) -> bool:
        sense = self._mentions[index].sense
        if isinstance(sense, Trade):
            return not self._describes_next(index)
        return isinstance(sense, Action) and not sense.light

    def _share_left(self, action_index: int, trade_index: int) -> float | None:
        """The weight that a trade keeps if the action beside it governs it: «курси манікюру», "IT school"."""
        action, trade = self._mentions[action_index].sense, self._mentions[trade_index]
        if not isinstance(action, Action):
            return None
        if action_index > trade_index:
            return action.trade_share if trade.describing else None
        acts_on_goods = not action.light and self._names_goods(trade_index)
        return action.trade_share or (_OUTRANKED if acts_on_goods else None)

    def _names_goods(self, index: int) -> bool:
        """«Продаж теплиць» and «продаж охоронних систем» name goods; «продаж турів» names the trade."""
        mention = self._mentions[index]
        describes_unknown = mention.describing and not self._all_understood
        return isinstance(mention.sense, Trade) and (mention.sense.hint or describes_unknown)

    def _describes_next(self, index: int) -> bool:
        """«Медичний одяг» is clothing, and "restaurant equipment" is equipment."""
        if not self._mentions[index].describing or index + 1 not in self._beside(index):
            return False
        sense, following = self._mentions[index].sense, self._mentions[index + 1].sense
        if isinstance(following, Thing):
            return not following.weak and not (following.generic and isinstance(sense, Thing))
        if isinstance(sense, Trade) and isinstance(following, Trade):
            differs = not _in_one_section([sense.code, following.code]) and not (
                sense.hint and following.hint
            )
            return differs or self._describes_next(index + 1)
        # "Hair salon app".
        return isinstance(following, Action) and following.light and self._describes_next(index + 1)

    def _beside(self, index: int) -> list[int]:
        before = [index - 1] if self._mentions[index].attached else []
        after = index + 1 < len(self._mentions) and self._mentions[index + 1].attached
        return [*before, index + 1] if after else before


def _readings(codes: Sequence[str], weight: float, firm: bool = False) -> Iterator[Candidate]:
    for rank, code in enumerate(codes):
        yield Candidate(code, weight * _NEXT_READING**rank, firm and _in_one_section(codes))


def _in_one_section(codes: Sequence[str]) -> bool:
    return len(set(map(section_of, codes))) == 1
