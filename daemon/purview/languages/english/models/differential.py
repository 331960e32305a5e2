"""Differential grammars (Powers): for a pair of confused words, the environments that tell them apart.

Context is reduced to eigenunits: the commonest words, punctuation and numbers, and for any other word its suffix
and whether it begins with a vowel. An environment's diameter is how many units it has. Only environments that say
significantly more than a smaller one are stored, and the largest that matches decides. A pair that its
environments hardly tell apart has no grammar, and only a grammar that tells them apart well may report a word.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from math import log
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import Table

# The units to the left and to the right, for each diameter. An odd diameter has two environments.
SHAPES = {1: ((1, 0), (0, 1)), 2: ((1, 1),), 3: ((2, 1), (1, 2)), 4: ((2, 2),), 5: ((3, 2), (2, 3))}
REACH = 3
FIRST_CODE = 0x30
# In an environment's key, this stands for the confused word.
SLOT = "!"
ODDS_STEPS, ODDS_ZERO = 4, 64
# This mark follows the prior odds of a pair whose grammar is reliable.
RELIABLE = "+"


class Eigenunits:
    """Maps each word to the number of its eigenunit."""

    def __init__(self, words: list[str], suffixes: list[str], vowels: str) -> None:
        self.words, self.suffixes, self.vowels = words, sorted(suffixes, key=lambda s: (-len(s), s)), vowels
        self._numbers = {word: number for number, word in enumerate(words)}

    def number(self, word: str) -> int:
        if word in self._numbers:
            return self._numbers[word]
        suffix = next((n for n, suffix in enumerate(self.suffixes, 1) if word[2:].endswith(suffix)), 0)
        # Each suffix has two units, and the second is for words that begin with a vowel.
        first_unit = len(self.words) + 2 * suffix
        return first_unit + 1 if word[:1] in self.vowels else first_unit


def least_odds(precision: float, diameter: int) -> float:
    """Returns Powers's threshold, as the logarithm of odds. A small environment must be surer than a large one."""
    threshold = precision + (1 - precision) / (2 * diameter)
    return log(threshold / (1 - threshold))


class EnvironmentOdds(NamedTuple):
    """What one environment says of a pair: the odds that the other word was meant, and not the written one."""

    # The natural logarithm of the odds, in this environment and anywhere.
    odds: float
    prior: float
    # The size of the environment.
    left: int
    right: int
    # Whether the grammar tells its words apart well enough to report one of them.
    reliable: bool = True

    @property
    def diameter(self) -> int:
        return self.left + self.right

    def passes(self, precision: float) -> bool:
        """Whether the odds are enough to report the written word.

        The environment must also favour the other word more than its frequency does. Otherwise the rarer word of a
        pair would be reported even where the context speaks for it.
        """
        return self.odds > max(self.prior, least_odds(precision, self.diameter))

    def reversed(self) -> "EnvironmentOdds":
        """Returns the odds as they would be if the other word had been written."""
        return self._replace(odds=-self.odds, prior=-self.prior)


def pair_key(one: str, other: str) -> str:
    return f"{min(one, other)} {max(one, other)} "


class DifferentialGrammars:
    """The table of environments, for every pair of words that has a grammar."""

    def __init__(self, pack: Path) -> None:
        self._table = Table(pack / "differential.marisa")
        units = Eigenunits(**json.loads((pack / "eigenunits.json").read_bytes()))
        self.common_words = units.words
        self._unit = lru_cache(maxsize=1 << 7)(lambda word: chr(FIRST_CODE + units.number(word)))

    def _odds(self, key: str) -> float | None:
        stored = self._table.get(key)
        return (ord(stored[0]) - ODDS_ZERO) / ODDS_STEPS if stored else None

    def has(self, one: str, other: str) -> bool:
        return self._table.has(pair_key(one, other))

    def is_reliable(self, one: str, other: str) -> bool:
        return self._table.get(pair_key(one, other))[1:] == RELIABLE

    def decide(self, written: str, other: str, before: Sequence[str], after: Sequence[str]) -> EnvironmentOdds | None:
        """Returns the odds in the largest environment that matches; of two, those that favour the written word more.

        Returns None if the pair has no grammar, or this context is in none of its environments.
        """
        return min(self.largest_environments(written, other, before, after), default=None)

    def largest_environments(
        self, written: str, other: str, before: Sequence[str], after: Sequence[str]
    ) -> list[EnvironmentOdds]:
        """Returns the odds in each matching environment of the largest diameter. An odd diameter may have two."""
        key = pair_key(written, other)
        # The stored odds are on the word that comes later in the alphabet.
        sign = 1 if other > written else -1
        if (prior := self._odds(key)) is None:
            return []
        left, right = "".join(map(self._unit, before[-REACH:])), "".join(map(self._unit, after[:REACH]))
        reliable = self.is_reliable(written, other)
        for shapes in reversed(SHAPES.values()):
            found = [
                EnvironmentOdds(sign * odds, sign * prior, back, ahead, reliable)
                for back, ahead in shapes
                if back <= len(left) and ahead <= len(right)
                if (odds := self._odds(key + left[len(left) - back :] + SLOT + right[:ahead])) is not None
            ]
            if found:
                return found
        return []
