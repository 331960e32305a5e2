"""Tag trigrams, both as Bowden's occurrence matrix and as probabilities, over each word's possible tags.

A word may have several tags, so a string of words has many paths through them. The matrix says whether any path uses
only triples of tags that occur in the corpus, and the probabilities how likely the string is.
"""

import json
from collections.abc import Collection, Sequence
from functools import lru_cache
from math import exp, log
from pathlib import Path

from purview.languages.english.models.ngrams import NAME
from purview.lexicon.ngrams import COST_STEP
from purview.lexicon.storage import Table, map_arrays
from purview.lexicon.words import Lexicon
from purview.text.tokens import UNKNOWN

# A word's possible tags, each with P(tag | word) / P(tag).
Choices = tuple[tuple[int, float], ...]
SHARE_STEPS = 20
_SECOND_TAG_SHARE = 0.2
_PROBABILITIES = [exp(-COST_STEP * step) for step in range(256)]


class TagModel:
    """The tags that each word may have, and the statistics of tag trigrams."""

    def __init__(self, pack: Path, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        priors: dict[str, float] = json.loads((pack / "tags.json").read_bytes())
        self.names = list(priors)
        self._priors = list(priors.values())
        self._numbers = {name: number for number, name in enumerate(self.names)}
        arrays = map_arrays(pack / "tag-trigrams.bin")
        self._costs, self._occurs = arrays["costs"], arrays["occurs"]
        self._word_tags = Table(pack / "word-tags.marisa")
        self.choices = lru_cache(maxsize=1 << 8)(self._choices)
        self.ranked = lru_cache(maxsize=1 << 12)(self._ranked)
        # Most words have one of a few sets of shares, and so can have one list between them.
        self._by_name = lru_cache(maxsize=1 << 8)(self._sorted_by_name)
        self.check = lru_cache(maxsize=1 << 7)(self._check)

    def shares(self, word: str) -> dict[int, float]:
        """Returns P(tag | word) by the tag's number: from the tagged corpus, or else from the word's analyses."""
        if stored := self._word_tags.get(word):
            return {ord(tag): ord(share) / SHARE_STEPS for tag, share in zip(stored[::2], stored[1::2], strict=True)}
        tags = {self._numbers[tag] for a in self._lexicon.analyses(word) for tag in a.tags if tag in self._numbers}
        if tags:
            return dict.fromkeys(sorted(tags), 1 / len(tags))
        return self.shares(NAME if self._lexicon.usage(word).capital_share > 0.6 else UNKNOWN)

    def likeliest(self, word: str) -> str:
        """Returns the name of the word's likeliest tag."""
        name, _ = self.ranked(word)[0]
        return name

    def is_one_of(self, word: str, tags: Collection[str]) -> bool:
        """Whether the word's likeliest tag is one of these. A contraction has two, and either counts."""
        return any(tag in tags for tag in self.likeliest(word).split("+"))

    def may_be_one_of(self, word: str, tags: Collection[str], least_share: float = 0.0) -> bool:
        """Whether the word, or the first part of a contraction, has one of these tags in this share of its uses."""
        return any(tag.partition("+")[0] in tags and share >= least_share for tag, share in self.ranked(word))

    def main_tags(self, word: str) -> list[str]:
        """Returns the name of the word's likeliest tag, and of the second if that is common too."""
        (first, _), *others = self.ranked(word)
        if others:
            second, share = others[0]
            if share >= _SECOND_TAG_SHARE:
                return [first, second]
        return [first]

    def _ranked(self, word: str) -> list[tuple[str, float]]:
        """Returns the names of the word's tags with their shares, likeliest first."""
        return self._by_name(tuple(self.shares(word).items()))

    def _sorted_by_name(self, shares: tuple[tuple[int, float], ...]) -> list[tuple[str, float]]:
        return sorted(((self.names[tag], share) for tag, share in shares), key=lambda tag: -tag[1])

    def _choices(self, word: str) -> Choices:
        return tuple((tag, share / self._priors[tag]) for tag, share in self.shares(word).items())

    def occurs(self, first: str, second: str, third: str) -> bool:
        """Whether the occurrence matrix has this triple of tags."""
        size = len(self.names)
        return bool(self._occurs[(self._numbers[first] * size + self._numbers[second]) * size + self._numbers[third]])

    def _check(self, words: Sequence[Choices]) -> tuple[float, bool]:
        """Returns how much costlier these tags are in this order than at random, and whether the matrix allows them."""
        size, costs, occurs = len(self.names), self._costs, self._occurs
        # The last tag number stands for "not known", so the first two words are scored by shorter histories.
        paths = {(size - 1) * (size + 1): 1.0}
        allowed = set(paths)
        for choices in words:
            longer: dict[int, float] = {}
            still_allowed = set()
            for history, probability in paths.items():
                row, recent = history * size, history % size * size
                for tag, weight in choices:
                    extended = probability * weight * _PROBABILITIES[costs[row + tag]]
                    longer[recent + tag] = longer.get(recent + tag, 0.0) + extended
                    if occurs[row + tag] and history in allowed:
                        still_allowed.add(recent + tag)
            paths, allowed = longer, still_allowed
        return -log(sum(paths.values())), bool(allowed)
