"""Word vectors, which are near each other for words that are written about the same things."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from purview.languages.english.models.ngrams import FIRST_CODE
from purview.lexicon.storage import map_arrays

DIMENSIONS, LENGTH = 64, 250
# Vectors are in the order of the word model's codes. So many of the commonest words belong to every topic.
COMMONEST = 150


class Topics:
    """The table of word vectors."""

    def __init__(self, pack: Path) -> None:
        self._vectors = np.asarray(map_arrays(pack / "topics.bin")["vectors"]).reshape(-1, DIMENSIONS)

    def vectors(self, codes: str) -> NDArray[np.float64]:
        """Returns a row of length 1 for each of the word model's codes that has a vector."""
        rows = (ord(code) - FIRST_CODE for code in codes)
        return self._vectors.take([row for row in rows if COMMONEST <= row < len(self._vectors)], axis=0) / LENGTH
