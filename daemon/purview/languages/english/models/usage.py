"""Usage errors found without error data, after ALEK (Chodorow and Leacock).

A word's context is read as cues: function words, and the tags that other words have in that context. The pack lists the
cue bigrams and trigrams that are rarer than chance in general, with how much rarer. Each of the commonest content words
also has a profile. That lists the cues that the word "shuns", which are far rarer beside it than beside others with its
tag; the longer templates in which those are allowed; and the rare sequences that the word is often seen in, which are
no errors for it.
"""

import json
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.languages.english.models.tagger import Tagger
from purview.languages.english.models.tags import TagModel
from purview.lexicon.storage import Table

# In a word's profile, what kind of entry each is. A cue before the word ends in "<", one after it begins with ">".
# In an entry that shuns a cue, the word's own tag stands on the other side of that sign.
SHUNS, TEMPLATE, SEEN, RARE_FORM, NOT_COUNTED = "-", "+", "=", "!", "0"
# The whole profile of a word that is used as any other with its tags.
UNREMARKABLE = "."
INDEFINITE = "a"
# The words that are read to each side.
WINDOW = 2
# A sequence's rarity is its mutual information in bits, negated. Beyond the paper's critical value it is an anomaly.
CRITICAL_RARITY = 3.6
RARITY_STEPS, RARITY_ZERO = 2.5, ord("0")


class Anomaly(StrEnum):
    """A way in which a use of a word is unusual."""

    RARE_PAIR = "rare pair"
    RARE_TRIPLE = "rare triple"
    SHUNNED_CUE = "shunned cue"
    RARE_FORM = "rare form"
    NOT_COUNTED = "not counted"


class Assessment(NamedTuple):
    """ALEK's result for one use of a word."""

    anomalies: list[Anomaly]
    # The rarity of the rarest sequence of cues around it, even one that its profile allows.
    rarity: float


class UsageModel:
    """ALEK's tables: the rare sequences of cues, and the profiles of common words."""

    def __init__(self, pack: Path, tags: TagModel) -> None:
        self._tags, self._tagger = tags, Tagger(pack, tags)
        self._function_words: dict[str, str] = json.loads((pack / "cues.json").read_bytes())
        self._table = Table(pack / "usage.marisa")
        self._rarity = lru_cache(maxsize=1 << 9)(self._rarity_of)
        self._profile = lru_cache(maxsize=1 << 7)(lambda word: frozenset(self._table.get(word).split()))
        self._assess = lru_cache(maxsize=1 << 6)(self._assess_at)
        self.cue = lru_cache(maxsize=1 << 9)(self._cue)

    def _cue(self, word: str) -> str:
        """Returns the word's cue out of context."""
        return self._function_words.get(word) or self._tags.likeliest(word)

    def _rarity_of(self, *cues: str) -> float:
        """Returns the rarity of a sequence of cues, or 0 if it is not rare enough to be stored."""
        stored = self._table.get(" ".join(cues))
        return (ord(stored) - RARITY_ZERO) / RARITY_STEPS if stored else 0.0

    def is_function_word(self, word: str) -> bool:
        return word in self._function_words

    def is_target(self, word: str) -> bool:
        """Whether the word has statistics of its own."""
        return bool(self._profile(word))

    def is_uncounted(self, word: str) -> bool:
        """Whether this is a noun that has no plural in use, or the plural of one."""
        return not {NOT_COUNTED, RARE_FORM}.isdisjoint(self._table.get(word).split())

    def untagged_rarity(self, before: Sequence[str], word: str, after: Sequence[str]) -> float:
        """Returns the rarity of the word's rarer bigram, if every word has its likeliest tag. It is quick to find."""
        own = self.cue(word)
        left = self._rarity(self.cue(before[-1]), own) if before else 0.0
        return max(left, self._rarity(own, self.cue(after[0]))) if after else left

    def anomalies(self, before: Sequence[str], word: str, after: Sequence[str]) -> list[Anomaly]:
        """Returns what is odd about `word` between these. A cue that a template might yet allow is not odd."""
        return list(self.assess(before, word, after).anomalies)

    def assess(self, before: Sequence[str], word: str, after: Sequence[str]) -> Assessment:
        before = before[-WINDOW:]
        return self._assess((*before, word, *after[:WINDOW]), len(before))

    def _assess_at(self, words: tuple[str, ...], place: int) -> Assessment:
        cues = [self._function_words.get(word, tag) for word, tag in zip(words, self._tagger.tag(words), strict=True)]
        left, own, right = ["", *cues, ""][place : place + 3]
        profile = self._profile(words[place])
        found = [Anomaly.RARE_FORM] if RARE_FORM in profile else []
        sequences = (
            (Anomaly.RARE_PAIR, self._rarity(left, own), f"{left}<"),
            (Anomaly.RARE_PAIR, self._rarity(own, right), f">{right}"),
            (Anomaly.RARE_TRIPLE, self._rarity(left, own, right), f"{left}<>{right}"),
        )
        for anomaly, rarity, entry in sequences:
            if rarity >= CRITICAL_RARITY and SEEN + entry not in profile:
                found.append(anomaly)
        if right and f"{TEMPLATE}{left}<>{right}" not in profile:
            is_uncounted = left == INDEFINITE and NOT_COUNTED in profile
            if f"{SHUNS}{left}<{own}" in profile and not (is_uncounted and self._modifies(words[place + 1])):
                found.append(Anomaly.SHUNNED_CUE)
                if is_uncounted:
                    found.append(Anomaly.NOT_COUNTED)
            if f"{SHUNS}{own}>{right}" in profile:
                found.append(Anomaly.SHUNNED_CUE)
        return Assessment(found, max(rarity for _, rarity, _ in sequences))

    def _modifies(self, following: str) -> bool:
        """Whether the article may belong to a later noun: "an advice column"."""
        return not self.is_function_word(following) and not self.cue(following).startswith(("<s", "<,"))
