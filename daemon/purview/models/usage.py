"""Usage errors found without error data, after ALEK (Chodorow and Leacock).

A word's context is read as cues: function words, and the tags of other words. The pack lists the cue bigrams and
trigrams that are far rarer than chance in general. For the commonest content words it also lists the cues that are
far rarer beside that word than beside others with its tag, the longer templates that excuse them, and the rare
sequences that the word has been seen in twice, which are no errors for it.
"""

import json
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from pathlib import Path

from purview.lexicon.storage import Table
from purview.models.tags import TagModel

# In a word's profile, what kind of entry each is. A cue before the word ends in "<", one after it begins with ">".
SHUNS, TEMPLATE, SEEN, RARE_FORM, NOT_COUNTED = "-", "+", "=", "!", "0"
INDEFINITE = "a"


class Anomaly(StrEnum):
    RARE_PAIR = "rare pair"
    RARE_TRIPLE = "rare triple"
    SHUNNED_CUE = "shunned cue"
    RARE_FORM = "rare form"
    NOT_COUNTED = "not counted"


class UsageModel:
    def __init__(self, pack: Path, tags: TagModel) -> None:
        self._tags = tags
        self._function_words: dict[str, str] = json.loads((pack / "cues.json").read_bytes())
        table = Table(pack / "usage.marisa")
        self._is_rare = lru_cache(maxsize=1 << 11)(lambda sequence: bool(table.get(sequence)))
        self._profile = lru_cache(maxsize=1 << 7)(lambda word: frozenset(table.get(word).split()))
        self.cue = lru_cache(maxsize=1 << 11)(self._cue)

    def _cue(self, word: str) -> str:
        return self._function_words.get(word) or self._tags.ranked(word)[0][0]

    def is_function_word(self, word: str) -> bool:
        return word in self._function_words

    def is_target(self, word: str) -> bool:
        """Whether the word has statistics of its own."""
        return bool(self._profile(word))

    def anomalies(self, before: Sequence[str], word: str, after: Sequence[str]) -> list[Anomaly]:
        """What is odd about `word` between these. A cue that a template might yet excuse is not odd."""
        profile, own = self._profile(word), self.cue(word)
        left, right = self.cue(before[-1]) if before else "", self.cue(after[0]) if after else ""
        found = [Anomaly.RARE_FORM] * (RARE_FORM in profile)
        for pair, side in ((f"{left} {own}", f"{left}<"), (f"{own} {right}", f">{right}")):
            if self._is_rare(pair) and SEEN + side not in profile:
                found.append(Anomaly.RARE_PAIR)
        if self._is_rare(f"{left} {own} {right}") and f"{SEEN}{left}<>{right}" not in profile:
            found.append(Anomaly.RARE_TRIPLE)
        if right and f"{TEMPLATE}{left}<>{right}" not in profile:
            if f"{SHUNS}{left}<" in profile:
                found.append(Anomaly.SHUNNED_CUE)
                if left == INDEFINITE and NOT_COUNTED in profile and not self._modifies(after[0]):
                    found.append(Anomaly.NOT_COUNTED)
            if f"{SHUNS}>{right}" in profile:
                found.append(Anomaly.SHUNNED_CUE)
        return found

    def _modifies(self, following: str) -> bool:
        """Whether the article may belong to a later noun: "an advice column"."""
        return not self.is_function_word(following) and not self.cue(following).startswith(("<s", "<,"))
