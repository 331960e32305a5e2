"""Gives each word a short vector, near to those of the words that it is written among.

The pointwise mutual information of words within a few places of each other is factorised by a truncated singular value
decomposition (Levy, Goldberg and Dagan), found by Halko's randomised method.
"""

from array import array
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from builder.corpus import Corpus
from purview.languages.english.models import WordModel
from purview.languages.english.models.ngrams import FIRST_CODE
from purview.languages.english.models.topics import COMMONEST, DIMENSIONS, LENGTH
from purview.lexicon.storage import write_arrays

_WORDS, _CONTEXTS, _WINDOW = 40_000, 10_000, 6
_SMOOTHING = 0.75
_SPARE_DIMENSIONS, _ROUNDS = 32, 4
Matrix = NDArray[np.float32]


def write_topics(corpus: Corpus, pack: Path) -> None:
    model = WordModel(pack)
    rows = np.array([ord((model.code(spelling.lower()) or "\0")[0]) - FIRST_CODE for spelling in corpus.types])
    stream = rows[corpus.stream]
    vectors = _factorised(_positive_pmi(_cooccurrence_counts(stream[(stream >= COMMONEST) & (stream < _WORDS)])))
    vectors -= vectors[COMMONEST:].mean(0)
    vectors *= LENGTH / np.linalg.norm(vectors, axis=1, keepdims=True)
    write_arrays(
        pack / "topics.bin", {"vectors": array("b", vectors.round().clip(-127, 127).astype(np.int8).tobytes())}
    )


def _cooccurrence_counts(stream: NDArray[np.int64]) -> Matrix:
    counts = np.zeros(_WORDS * _CONTEXTS, np.float32)
    for distance in range(1, _WINDOW + 1):
        for words, contexts in ((stream[distance:], stream[:-distance]), (stream[:-distance], stream[distance:])):
            cells, times = np.unique((words * _CONTEXTS + contexts)[contexts < _CONTEXTS], return_counts=True)
            counts[cells] += times
    return counts.reshape(_WORDS, _CONTEXTS)


def _positive_pmi(counts: Matrix) -> Matrix:
    """Returns the positive pointwise mutual information. It overwrites the counts, which fill gigabytes."""
    of_contexts = counts.sum(0) ** _SMOOTHING + 1
    counts /= counts.sum(1, keepdims=True) + 1
    counts /= of_contexts / of_contexts.sum()
    np.log(np.maximum(counts, 1, out=counts), out=counts)
    # Rows of one length, so that common words do not take all the dimensions.
    counts /= np.linalg.norm(counts, axis=1, keepdims=True) + 1
    return counts


def _factorised(matrix: Matrix) -> Matrix:
    """Returns a vector for each row, by a randomised truncated singular value decomposition."""
    basis = np.random.default_rng(0).standard_normal((_CONTEXTS, DIMENSIONS + _SPARE_DIMENSIONS), np.float32)
    for _ in range(_ROUNDS):
        basis = np.linalg.qr(matrix.T @ (matrix @ basis))[0]
    left, values, _ = np.linalg.svd(matrix @ basis, full_matrices=False)
    # The first dimension says only how common a word is.
    return np.asarray(left[:, 1 : DIMENSIONS + 1] * np.sqrt(values[1 : DIMENSIONS + 1]))
