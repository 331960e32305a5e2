"""Word vectors, which are near each other for words that are written about the same things."""

from collections.abc import Iterable, Sequence
from operator import mul
from pathlib import Path

from purview.languages.english.models.ngrams import FIRST_CODE
from purview.lexicon.storage import map_arrays

DIMENSIONS, LENGTH = 64, 250
# Vectors are in the order of the word model's codes. So many of the commonest words belong to every topic.
COMMONEST = 150


class Topics:
    """The table of word vectors."""

    def __init__(self, pack: Path) -> None:
        self._vectors = map_arrays(pack / "topics.bin")["vectors"]

    def vectors(self, codes: Iterable[str]) -> list[Sequence[int]]:
        """Returns the vectors for those of the word model's codes that have one."""
        starts = ((ord(code) - FIRST_CODE) * DIMENSIONS for code in codes)
        lowest, end = COMMONEST * DIMENSIONS, len(self._vectors)
        return [self._vectors[start : start + DIMENSIONS] for start in starts if lowest <= start < end]


def total(vectors: list[Sequence[int]]) -> list[int]:
    return list(map(sum, zip(*vectors, strict=True)))


def cosine(one: Sequence[int], other: Sequence[int]) -> float:
    """Returns the cosine of two vectors; or the sum of the cosines, if one is a total."""
    return float(sum(map(mul, one, other)) / LENGTH**2)
