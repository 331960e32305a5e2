"""Back-off n-gram models over words and over letters.

An n-gram is a string with one character for each word or letter. Its marisa-trie id indexes an array of
quantised costs. A context's back-off cost is stored the same way, under the context plus `BACKOFF`.
All costs in Purview are negative natural logarithms.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from purview.lexicon.storage import Table, map_arrays, map_trie
from purview.text.tokens import NUMBER, PAUSE, SENTENCE, UNKNOWN

BACKOFF = "\x01"
COST_STEP = 0.1
# A back-off weight may exceed 1, so the scale begins below zero.
LOWEST_COST = -3.0
_COSTS: list[float] = [LOWEST_COST + COST_STEP * step for step in range(256)]
_UNSEEN_COST = _COSTS[-1]

# What stands in the word model for everything that is not a word it knows.
NAME, POSSESSIVE = "<name>", "'s"
SYMBOLS = (SENTENCE, PAUSE, NUMBER, NAME, UNKNOWN, POSSESSIVE)

# The word model's codes are characters from this one on, the commonest word's first.
FIRST_CODE = 0x20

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
            return _COSTS[self._costs[index]]
        if len(gram) == 1:
            return _UNSEEN_COST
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


class WordModel(BackoffModel):
    """The word trigram model. Each word that it knows has a code of one character."""

    def __init__(self, pack: Path) -> None:
        super().__init__(pack / "word-trigrams", 3, 1 << 11)
        self._vocabulary = Table(pack / "vocabulary.marisa")
        self.has = self._vocabulary.has
        self.code = lru_cache(maxsize=1 << 11)(self._code)

    def _code(self, word: str) -> str:
        """Returns the characters that stand for a folded word or a symbol; empty if the model lacks it."""
        if code := self._vocabulary.get(word):
            return code
        stem = word.endswith(POSSESSIVE) and self._vocabulary.get(word.removesuffix(POSSESSIVE))
        return stem + self._vocabulary.get(POSSESSIVE) if stem else ""

    def encode(self, words: Iterable[str]) -> str:
        return "".join([self.code(word) or self.code(UNKNOWN) for word in words])

    def pair_cost(self, pair: str) -> float:
        """Returns `cost` for one or two items, uncached: most pairs are asked for once, and would crowd the cache."""
        index: int | None = self._trie.get(pair)
        if index is not None:
            return _COSTS[self._costs[index]]
        return self.cost(pair[0] + BACKOFF) + self.cost(pair[1]) if len(pair) > 1 else _UNSEEN_COST

    def word_cost(self, word: str) -> float:
        """Returns the cost of a word out of context."""
        code = self.code(word)
        return sum(self.costs(code, 0)) if code else _UNSEEN_COST


class LetterModel(BackoffModel):
    """An n-gram model of letters, which says how much a string looks like a word or a name."""

    def __init__(self, stem: Path) -> None:
        super().__init__(stem, LETTER_ORDER)

    def letter_costs(self, word: str) -> list[float]:
        return self.costs(WORD_EDGE + word + WORD_EDGE, 1)
