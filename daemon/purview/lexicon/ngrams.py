"""Back-off n-gram models and the one over letters.

An n-gram is a string with one character for each word or letter. Its marisa-trie id indexes an array of
quantised costs. A context's back-off cost is stored the same way, under the context plus `BACKOFF`.
All costs in Purview are negative natural logarithms.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from math import log
from pathlib import Path

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from purview.lexicon.storage import map_arrays, map_trie, write_arrays

BACKOFF = "\x01"
COST_STEP = 0.1
# A back-off weight may exceed 1, so the scale begins below zero.
LOWEST_COST = -3.0
COSTS: list[float] = [LOWEST_COST + COST_STEP * step for step in range(256)]
UNSEEN_COST = COSTS[-1]

LETTER_ORDER = 5
WORD_EDGE = " "


class BackoffModel:
    """A back-off n-gram model, over items that are one character each."""

    def __init__(self, stem: Path, order: int, cached: int = 1 << 10) -> None:
        self._trie = map_trie(Path(f"{stem}.marisa"))
        self._costs: Sequence[int] = map_arrays(Path(f"{stem}.bin"))["costs"]
        self._order = order
        self.cost = lru_cache(maxsize=cached)(self._cost)

    def _cost(self, gram: str) -> float:
        """Returns the cost of the last item of `gram` after the others."""
        index: int | None = self._trie.get(gram)
        if index is not None:
            return COSTS[self._costs[index]]
        if len(gram) == 1:
            return UNSEEN_COST
        return 0.0 if gram[-1] == BACKOFF else self.cost(gram[:-1] + BACKOFF) + self.cost(gram[1:])

    def has_seen(self, gram: str) -> bool:
        return gram in self._trie

    def listed_costs(self, grams: Sequence[str]) -> NDArray[np.float32]:
        """Returns the cost of each n-gram's last item, with no backing off: NaN if the model does not list it."""
        ids = np.array(list(map(self._trie.get, grams, repeat(-1))))
        costs = LOWEST_COST + COST_STEP * np.asarray(self._costs)[ids]
        return np.where(ids < 0, np.nan, costs).astype(np.float32)

    def costs(self, items: str, start: int) -> list[float]:
        """Returns the cost of each item from `start` on."""
        cost, order = self.cost, self._order
        return [cost(items[end - order if end > order else 0 : end]) for end in range(start + 1, len(items) + 1)]


class LetterModel(BackoffModel):
    """An n-gram model of letters, which says how much a string looks like a word or a name."""

    def __init__(self, stem: Path) -> None:
        super().__init__(stem, LETTER_ORDER)

    def letter_costs(self, word: str) -> list[float]:
        return self.costs(WORD_EDGE + word + WORD_EDGE, 1)


def write_letter_model(stem: Path, words: Iterable[str]) -> None:
    """Estimates a `LetterModel` from the words, with Witten-Bell interpolation, and writes it."""
    padded = (WORD_EDGE + word + WORD_EDGE for word in words)
    longest = Counter(text[max(0, end - LETTER_ORDER) : end] for text in padded for end in range(2, len(text) + 1))
    counts, totals, kinds = Counter[str](), Counter[str](), Counter[str]()
    for gram, count in longest.items():
        counts.update({gram[start:]: count for start in range(len(gram))})
    for gram, count in counts.items():
        totals[gram[:-1]] += count
        kinds[gram[:-1]] += 1
    # The share that each context leaves to the shorter one.
    probabilities = {context + BACKOFF: kinds[context] / (kinds[context] + totals[context]) for context in totals}
    for gram in sorted(counts, key=len):
        share, shorter = probabilities[gram[:-1] + BACKOFF], probabilities.get(gram[1:], 1 / kinds[""])
        probabilities[gram] = (1 - share) * counts[gram] / totals[gram[:-1]] + share * shorter
    trie = marisa_trie.Trie(probabilities)
    steps = array("B", bytes(len(trie)))
    for gram, index in trie.iteritems():
        steps[index] = min(len(COSTS) - 1, round((-log(probabilities[gram]) - LOWEST_COST) / COST_STEP))
    trie.save(f"{stem}.marisa")
    write_arrays(Path(f"{stem}.bin"), {"costs": steps})
