"""Folds the corpus to lower case, as the models of syntax see it."""

import numpy as np

from builder.backoff import Grams
from builder.corpus import Corpus
from purview.languages.english.models.ngrams import NAME
from purview.text.tokens import UNKNOWN

_MIN_COUNT = 5


def fold_corpus(corpus: Corpus) -> tuple[list[str], Grams, Grams]:
    """Returns the words, the stream of their numbers, and their counts. The rarest become a name or unknown."""
    numbers: dict[str, int] = {}
    folded = np.array([numbers.setdefault(spelling.lower(), len(numbers)) for spelling in corpus.types])
    rare = np.bincount(folded[corpus.stream])[folded] < _MIN_COUNT
    numbers = {}
    keys = (
        (UNKNOWN if spelling.islower() else NAME) if is_rare else spelling.lower()
        for spelling, is_rare in zip(corpus.types, rare.tolist(), strict=True)
    )
    stream = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)[corpus.stream]
    return list(numbers), stream, np.bincount(stream, minlength=len(numbers))
