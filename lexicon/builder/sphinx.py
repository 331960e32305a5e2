"""Reads the binary trigram models of CMU Sphinx, whose own export to text crashes on them.

The file holds a header, three tables of quantised logarithms, the unigrams, the bit-packed bigrams and
trigrams, and the words. It is a trie from the predicted word back through its history: each entry points to
the first of its children in the next order.
"""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from builder.backoff import Grams, Model, Values
from purview.errors import PurviewError
from purview.text.tokens import SENTENCE

_MAGIC = b"Trie Language Model\x03"
_BINS = 1 << 16
_LOG_BASE = np.log(1.0001)
_UNIGRAM = np.dtype([("probability", "<f4"), ("backoff", "<f4"), ("children", "<u4")])


def _unpack(data: bytes, at: int, count: int, widths: list[int]) -> tuple[list[Grams], int]:
    """Returns the columns of `count` + 1 bit-packed rows, and the offset at which they end."""
    size = ((count + 1) * sum(widths) + 7) // 8 + 8
    words = np.ndarray((size - 7,), "<u8", data, at, (1,))
    bit = np.arange(count + 1, dtype=np.uint64) * np.uint64(sum(widths))
    columns = []
    for width in widths:
        columns.append(((words[bit >> 3] >> (bit & 7)) & ((1 << width) - 1)).astype(np.int64))
        bit += np.uint64(width)
    return columns, at + size


def _parents(first_children: NDArray[np.integer]) -> Grams:
    """Returns the index of each entry's parent, given the index of each parent's first child."""
    return np.repeat(np.arange(len(first_children) - 1), (first_children[1:] - first_children[:-1]).tolist())


def read_sphinx(path: Path, numbers: Mapping[str, int], bits: int) -> Model:
    """Returns the model, renumbered, without the n-grams of words that `numbers` lacks."""
    data = path.read_bytes()
    if not data.startswith(_MAGIC):
        raise PurviewError(f"{path}: not a Sphinx trigram model")
    count1, count2, count3 = np.frombuffer(data, "<u4", 3, len(_MAGIC)).tolist()
    at = len(_MAGIC) + 16
    bins = np.frombuffer(data, "<f4", 3 * _BINS, at).reshape(3, _BINS)
    unigrams = np.frombuffer(data, _UNIGRAM, count1 + 1, at + bins.nbytes)
    at += bins.nbytes + unigrams.nbytes
    (word2, backoff2, bin2, children), at = _unpack(
        data, at, count2, [count1.bit_length(), 16, 16, count3.bit_length()]
    )
    (word3, bin3), at = _unpack(data, at, count3, [count1.bit_length(), 16])
    words = data[at + 4 :].decode("latin-1").lower().split("\0")[:count1]

    # Sphinx has a sentence's start and its end as two words; the first is only ever a context.
    as_context = np.array([-1 if word == "</s>" else numbers.get(word, -1) for word in words])
    as_predicted = np.array([-1 if w == SENTENCE else numbers.get(w.replace("</", "<"), -1) for w in words])

    def table(logs: NDArray[np.floating], *columns: Grams) -> tuple[Grams, Values]:
        known = np.all([column >= 0 for column in columns], axis=0)
        grams = np.zeros(int(known.sum()), np.int64)
        for column in columns:
            grams = (grams << bits) | column[known]
        grams, first = np.unique(grams, return_index=True)
        return grams, np.exp(logs[: len(known)][known][first].astype(float) * _LOG_BASE)

    last = _parents(unigrams["children"])
    middle = word2[: len(last)]
    bigram = _parents(children[: len(last) + 1])
    trigrams = as_context[word3[: len(bigram)]], as_context[middle[bigram]], as_predicted[last[bigram]]
    grams = {
        1: table(unigrams["probability"], as_predicted),
        2: table(bins[0][bin2], as_context[middle], as_predicted[last]),
        3: table(bins[2][bin3], *trigrams),
    }
    backoffs = {
        2: table(unigrams["backoff"], as_context),
        3: table(bins[1][backoff2], as_context[middle], as_context[last]),
    }
    return Model(bits, grams, backoffs)
