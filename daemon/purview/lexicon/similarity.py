"""How alike two real words are, to a writer who reaches for one and writes the other. Both are folded."""

from functools import lru_cache

from rapidfuzz.distance import OSA

from purview.lexicon.sounds import Sounds


class Similarity:
    """Measures the similarity of two words by edit distance, from 0 to 1."""

    def __init__(self, sounds: Sounds) -> None:
        self.pronunciations = lru_cache(maxsize=1 << 7)(sounds.pronunciations)

    def by_letters(self, one: str, other: str) -> float:
        """Returns the share of the longer word's letters that need no edit."""
        return OSA.normalized_similarity(one, other)

    def by_sound(self, one: str, other: str) -> float:
        """Returns the share of phones that need no edit, in the closest pronunciations; 0 if either word has none."""
        best = 0.0
        for ours in self.pronunciations(one):
            for theirs in self.pronunciations(other):
                best = max(best, OSA.normalized_similarity(ours, theirs))
        return best

    def by_either(self, one: str, other: str) -> float:
        return max(self.by_letters(one, other), self.by_sound(one, other))
