"""A part-of-speech tagger for a few words: the cheapest path through their possible tags, by tag bigrams (Viterbi)."""

from collections.abc import Sequence
from functools import lru_cache
from math import log
from pathlib import Path

from purview.languages.english.models.tags import TagModel
from purview.lexicon.ngrams import COST_STEP
from purview.lexicon.storage import map_arrays


class Tagger:
    """Chooses one tag for each word of a short sequence."""

    def __init__(self, pack: Path, tags: TagModel) -> None:
        self._tags, self.names = tags, tags.names
        # The last block of the trigrams is for an unknown first tag, and so holds the bigrams.
        self.pair_costs = map_arrays(pack / "tag-trigrams.bin")["costs"][-(len(tags.names) ** 2) :]
        self.choices = lru_cache(maxsize=1 << 8)(self._choices)

    def _choices(self, word: str) -> list[tuple[int, float]]:
        """Returns the word's possible tags, each with its cost in the unit of `pair_costs`."""
        return [(tag, -log(weight) / COST_STEP) for tag, weight in self._tags.choices(word)]

    def tag(self, words: Sequence[str]) -> list[str]:
        """Returns the tag of each of one or more words."""
        size, pair_costs = len(self.names), self.pair_costs
        # The cheapest path that ends in each tag of the latest word.
        paths = [(cost, [tag]) for tag, cost in self.choices(words[0])]
        for word in words[1:]:
            longer = []
            for tag, cost in self.choices(word):
                total, path = min([(so_far + pair_costs[path[-1] * size + tag], path) for so_far, path in paths])
                longer.append((total + cost, [*path, tag]))
            paths = longer
        _, cheapest = min(paths)
        return [self.names[tag] for tag in cheapest]
