"""The word trigram model. Each word that it knows has a code of one character."""

from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from purview.lexicon.ngrams import BACKOFF, COSTS, UNSEEN_COST, BackoffModel
from purview.lexicon.storage import Table
from purview.text.tokens import NUMBER, PAUSE, SENTENCE, UNKNOWN

# What stands in the word model for everything that is not a word it knows.
NAME, POSSESSIVE = "<name>", "'s"
SYMBOLS = (SENTENCE, PAUSE, NUMBER, NAME, UNKNOWN, POSSESSIVE)

# The word model's codes are characters from this one on, the commonest word's first.
FIRST_CODE = 0x20


class WordModel(BackoffModel):
    """A back-off model whose items are the codes of words."""

    def __init__(self, pack: Path) -> None:
        super().__init__(pack / "word-trigrams", 3, 1 << 11)
        self._vocabulary = Table(pack / "vocabulary.marisa")
        self.has = self._vocabulary.has
        self.code = lru_cache(maxsize=1 << 12)(self._code)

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
            return COSTS[self._costs[index]]
        return self.cost(pair[0] + BACKOFF) + self.cost(pair[1]) if len(pair) > 1 else UNSEEN_COST

    def word_cost(self, word: str) -> float:
        """Returns the cost of a word out of context."""
        code = self.code(word)
        return sum(self.costs(code, 0)) if code else UNSEEN_COST
