"""Words that sound like the typed one: those under its similarity keys, and, failing better, under nearby keys.

A similarity key is what is left of a word when letters that sound alike are merged, so that words which sound alike
share one. Those found are ranked by their letters and by ear.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from rapidfuzz.distance import Indel

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import CandidateSearch
from purview.lexicon.sounds import Sounds
from purview.lexicon.tuning import tuned
from purview.view import Proposal, Status, View

_SOUNDS = "abdfgklmnprstvx0"
_TUNED = tuned("sound_alikes")


def _keys_near(key: str) -> set[str]:
    """Returns the similarity keys that are within one edit of this one."""
    cuts = [(key[:place], key[place:]) for place in range(len(key) + 1)]
    dropped = {head + tail[1:] for head, tail in cuts}
    swapped = {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts}
    added_or_changed = {head + sound + tail[skip:] for head, tail in cuts for sound in _SOUNDS for skip in (0, 1)}
    return dropped | swapped | added_or_changed


class SoundAlikes(Component):
    """Proposes words that sound like an unknown one, unless a word one slip away is already far likelier."""

    eager: bool
    search: CandidateSearch
    sounds: Sounds

    applies_to = (Status.UNKNOWN,)

    def __post_init__(self) -> None:
        self._found = lru_cache(maxsize=1 << 7)(self._words_for)

    def propose(self, view: View) -> Iterator[Proposal]:
        typed, sounds = view.word.key, self.sounds
        if len(typed) < _TUNED.shortest:
            return
        for word in self._found(typed, view.may_be_name):
            by_ear = sounds.cost(word, typed)
            # Many that share a key sound nothing alike, and the writer must not be told that they do.
            origin = "sound" if by_ear < sounds.cost(word, word) + _TUNED.alike else "spelling"
            yield from self.search.respellings(view, [word], origin, _TUNED.by_ear + by_ear)

    def propose_nearest(self, view: View) -> Iterable[Proposal]:
        return ()

    def _words_for(self, typed: str, may_be_name: bool) -> list[str]:
        budget = self.search.cost_budget(typed, self.search.nearest(typed)[: _TUNED.nearest_for_budget])
        least_budget = _TUNED.budget_for_same_key
        if may_be_name:
            least_budget += _TUNED.name_discount
        if budget < least_budget and not self.eager:
            return []
        keys = self.sounds.keys.of_spelling(typed)
        tries_near_keys = (budget >= _TUNED.budget_for_near_key and not may_be_name) or self.eager
        found = self._best_by_letters(typed, keys, tries_near_keys) + self._best_by_ear(typed, keys)
        return list(dict.fromkeys(found))

    def _best_by_letters(self, typed: str, keys: Sequence[str], tries_near_keys: bool) -> list[str]:
        """Returns the likeliest words under these similarity keys, by how many of their letters differ."""
        words_under = self.sounds.words_under
        costs: dict[str, float] = {}
        if tries_near_keys:
            for key in _keys_near(keys[0]):
                costs |= dict.fromkeys(words_under(key)[: _TUNED.commonest_under_key], _TUNED.near_key_cost)
        costs |= {word: 0.0 for key in keys for word in words_under(key)}
        rough = sorted((cost + _TUNED.letter_cost * Indel.distance(word, typed), word) for word, cost in costs.items())
        return self.search.likeliest({word: cost for cost, word in rough[: _TUNED.roughly_ranked]}, _TUNED.most)

    def _best_by_ear(self, typed: str, keys: Sequence[str]) -> list[str]:
        """Returns the likeliest words under these similarity keys, by how well `typed` spells their sounds."""
        sounds = self.sounds
        commonest = [word for key in keys for word in sounds.words_under(key)[: _TUNED.commonest_under_key]]
        return self.search.likeliest({word: sounds.cost(word, typed) for word in commonest}, _TUNED.most_by_ear)
