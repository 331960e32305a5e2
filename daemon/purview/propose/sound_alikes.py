"""Words that sound like the typed one: those under its similarity keys, and, failing better, under nearby keys."""

from collections.abc import Iterator
from functools import lru_cache

from rapidfuzz.distance import Indel

from purview.propose.error_rules import room_for_more
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View

_SOUNDS = "abdfgklmnprstvx0"
_SHORTEST = 3
# The cost of having only the sound of a word to go by.
_BY_EAR = 7.0
# How much room there must be for a better answer before each of the two searches is worth its time.
_ROOM_FOR_SAME_KEY, _ROOM_FOR_NEAR_KEY = 8.0, 13.0
_LETTER_COST, _NEAR_KEY_COST = 2.2, 3.0
_MOST, _MOST_BY_EAR = 12, 3
_COMMONEST_UNDER_KEY = 8


def _keys_near(key: str) -> set[str]:
    cuts = [(key[:place], key[place:]) for place in range(len(key) + 1)]
    shorter_or_swapped = {h + t[1:] for h, t in cuts} | {h + t[1:2] + t[:1] + t[2:] for h, t in cuts}
    return shorter_or_swapped | {h + sound + t[skip:] for h, t in cuts for sound in _SOUNDS for skip in (0, 1)}


class SoundAlikes:
    hears = (Standing.UNKNOWN,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._search = lru_cache(maxsize=1 << 9)(self._words_for)

    def propose(self, view: View) -> Iterator[Proposal]:
        typed, tools = view.word.key, self._tools
        if len(typed) >= _SHORTEST:
            for word in self._search(typed, view.may_be_name):
                yield from tools.respellings(view, [word], "sound", _BY_EAR + tools.pack.sounds.cost(word, typed))

    def _words_for(self, typed: str, may_be_name: bool) -> list[str]:
        tools, sounds = self._tools, self._tools.pack.sounds
        room = room_for_more(tools, typed, tools.nearest(typed)[:3])
        if room < _ROOM_FOR_SAME_KEY and not tools.eager:
            return []
        keys = sounds.keys.of_spelling(typed)
        costs: dict[str, float] = {}
        if (room >= _ROOM_FOR_NEAR_KEY and not may_be_name) or tools.eager:
            for key in _keys_near(keys[0]):
                costs |= dict.fromkeys(sounds.words_under(key)[:_COMMONEST_UNDER_KEY], _NEAR_KEY_COST)
        alike = {
            word: sounds.cost(word, typed) for key in keys for word in sounds.words_under(key)[:_COMMONEST_UNDER_KEY]
        }
        costs |= {word: 0.0 for key in keys for word in sounds.words_under(key)}
        rough = sorted((cost + _LETTER_COST * Indel.distance(word, typed), word) for word, cost in costs.items())
        by_letters = tools.likeliest({word: cost for cost, word in rough[: 6 * _MOST]}, _MOST)
        return list(dict.fromkeys(by_letters + tools.likeliest(alike, _MOST_BY_EAR)))
