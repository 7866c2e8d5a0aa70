from collections import defaultdict

from scoring.activities import guess_activity
from scoring.activities.senses import Action, Thing, entries, read_data
from scoring.activities.spelling import fold
from scoring.statement import section_of

TRADES = read_data("trades")
ENTRIES = list(entries(TRADES))
ACTIONS = {sense.name: sense for _, sense in ENTRIES if isinstance(sense, Action)}
THINGS = [sense for _, sense in ENTRIES if isinstance(sense, Thing)]


def test_every_code_is_in_the_classifier():
    used = {code for action in ACTIONS.values() for code in (*action.codes, *action.unknown_thing)}
    used |= {code for thing in THINGS for codes in thing.codes.values() for code in codes}
    assert used - TRADES.keys() == set()


def test_every_action_referred_to_exists():
    named = {name for action in ACTIONS.values() for name in (*action.like, *action.overrides)}
    assert named.union(*(thing.codes for thing in THINGS)) - ACTIONS.keys() == set()
    assert [thing.name for thing in THINGS if not set(thing.alone) <= thing.codes.keys()] == []


def test_no_entry_has_two_senses():
    places = defaultdict(set)
    for place, (written, _) in enumerate(ENTRIES):
        for entry in written.split():
            places[fold(entry)].add(place)
    assert [entry for entry, found in places.items() if len(found) > 1] == []


def test_an_official_title_gives_its_own_section():
    def first_section(title):
        return section_of(guess_activity(title).codes[0])

    missed = [row["title"] for code, row in TRADES.items() if first_section(row["title"]) != section_of(code)]
    # In everyday speech this one is the boxes more often than the service.
    assert missed == ["Пакування"]
