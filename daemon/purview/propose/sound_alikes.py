"""Words that sound like the typed one: those under its similarity keys, and, failing better, under nearby keys.

A similarity key is what is left of a word when letters that sound alike are merged, so that words which sound alike
share one. Those found are ranked by their letters and by ear.
"""

from collections.abc import Iterator
from functools import lru_cache

from rapidfuzz.distance import Indel

from purview.lexicon.tuning import tuned
from purview.view import Component, Proposal, Resources, Status, View

_SOUNDS = "abdfgklmnprstvx0"
_TUNED = tuned("sound_alikes")


def _keys_near(key: str) -> set[str]:
    cuts = [(key[:place], key[place:]) for place in range(len(key) + 1)]
    shorter_or_swapped = {h + t[1:] for h, t in cuts} | {h + t[1:2] + t[:1] + t[2:] for h, t in cuts}
    return shorter_or_swapped | {h + sound + t[skip:] for h, t in cuts for sound in _SOUNDS for skip in (0, 1)}


class SoundAlikes(Component):
    applies_to = (Status.UNKNOWN,)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._found = lru_cache(maxsize=1 << 7)(self._words_for)

    def propose(self, view: View) -> Iterator[Proposal]:
        typed = view.word.key
        if len(typed) >= _TUNED.shortest:
            for word in self._found(typed, view.may_be_name):
                by_ear = self.pack.sounds.cost(word, typed)
                # Many that share a key sound nothing alike, and the writer must not be told that they do.
                is_alike = by_ear < self.pack.sounds.cost(word, word) + _TUNED.alike
                yield from self.search.respellings(
                    view, [word], "sound" if is_alike else "spelling", _TUNED.by_ear + by_ear
                )

    def _words_for(self, typed: str, may_be_name: bool) -> list[str]:
        sounds = self.pack.sounds
        room = self.search.cost_budget(typed, self.search.nearest(typed)[: _TUNED.rivals])
        if room < _TUNED.budget_for_same_key + _TUNED.name_discount * may_be_name and not self.resources.eager:
            return []
        keys = sounds.keys.of_spelling(typed)
        costs: dict[str, float] = {}
        if (room >= _TUNED.budget_for_near_key and not may_be_name) or self.resources.eager:
            for key in _keys_near(keys[0]):
                costs |= dict.fromkeys(sounds.words_under(key)[: _TUNED.commonest_under_key], _TUNED.near_key_cost)
        alike = {
            word: sounds.cost(word, typed)
            for key in keys
            for word in sounds.words_under(key)[: _TUNED.commonest_under_key]
        }
        costs |= {word: 0.0 for key in keys for word in sounds.words_under(key)}
        rough = sorted((cost + _TUNED.letter_cost * Indel.distance(word, typed), word) for word, cost in costs.items())
        by_letters = self.search.likeliest({word: cost for cost, word in rough[: _TUNED.roughly_ranked]}, _TUNED.most)
        return list(dict.fromkeys(by_letters + self.search.likeliest(alike, _TUNED.most_by_ear)))
