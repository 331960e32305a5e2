"""Answers questions about one text at a time, with as few passes of the model as can be.

A pass costs as much as twenty tokens, so the text is read some way ahead of the question. What has been read is the
trunk, and a later text pays only for where it differs. Continuations branch off the trunk as a tree, so that they
take one pass together, and what they begin with in common is computed once.

An answer should depend on its question alone, or a cached one would differ from a new one. Quantisation magnifies any
change in the order of a sum. So a tree is always laid out in the same way, and takes nothing from the text read ahead.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import ceil
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from purview.neural.folder import MOST_TOKENS, TOKENIZER, describe
from purview.neural.interface import Prediction
from purview.neural.network import Network
from purview.neural.tokenizer import BpeTokenizer

# A longer pass would hold more memory, and lose more when a correction changes the text.
_MOST_AT_ONCE, _LOW_MEMORY_BATCH = 48, 16
# Of a continuation, only so many tokens count.
_LONGEST_CONTINUATION = 48
# The most numbers that a processor adds side by side. In the cache, a tree is a multiple of this from its prefix.
_LANES = 16
_LONGEST_TRUNK = MOST_TOKENS - _MOST_AT_ONCE - _LANES
_LONGEST_PREFIX = _LONGEST_TRUNK - _LONGEST_CONTINUATION
# Predictions are kept for so many tokens before the one that is asked about.
_KEPT_BEHIND = 12


class Scorer:
    """The `Predictor` that runs the installed model in this process."""

    def __init__(self, folder: Path, threads: int = 1, low_memory: bool = False) -> None:
        self._separator = describe(folder)["separator"]
        self._tokenizer = BpeTokenizer(folder / TOKENIZER, self._separator)
        self._network = Network(folder, threads, low_memory)
        self._batch = _LOW_MEMORY_BATCH if low_memory else _MOST_AT_ONCE
        self.tokens = self._tokenizer.tokens
        # The first token's activations are so huge that its predictions are lost in rounding, so none is asked of it.
        self._opening = [self._separator, *self.tokens("\n")]
        # The runtime ignores the positions of a first pass, so that is of the separator alone.
        for seen, token in enumerate(self._opening, 1):
            (after_opening,) = self._network.run([token], np.ones((1, seen), bool))
        self._trunk = self._opening
        # The log probabilities of what comes at a place in the trunk, for a few places. The opening is read only once.
        self._predictions: dict[int, NDArray[np.float32]] = {len(self._opening): after_opening}

    def predict(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Prediction:
        start, cut = self._start(prefix), list(map(self.tokens, pieces))
        following = [token for piece in cut for token in piece][:_LONGEST_CONTINUATION]
        self._read(start + following, len(start), ahead)
        scores = [float(self._predictions[place][token]) for place, token in enumerate(following, len(start))]
        by_piece = [scores[low:high] for low, high in pairwise(accumulate(map(len, cut), initial=0))]
        of_words = self._predictions[len(start)][self._tokenizer.word_tokens]
        likely = np.flatnonzero(of_words > least)
        words = map(bytes.decode, self._tokenizer.words[likely].tolist())
        return Prediction(by_piece, dict(zip(words, of_words[likely].tolist(), strict=True)))

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        start = self._start(prefix)
        cut = [self.tokens(text)[:_LONGEST_CONTINUATION] for text in continuations]
        self._read([*start, self._separator], len(start))
        scores, batch = [], list[list[int]]()
        for tokens in cut:
            if len(_paths([*batch, tokens])) > _MOST_AT_ONCE:
                scores += self._score_tree(batch, len(start))
                batch = []
            batch.append(tokens)
        return scores + self._score_tree(batch, len(start))

    def _start(self, prefix: str) -> list[int]:
        """Returns the tokens of the prefix after the opening ones, less the earliest if there are too many."""
        tokens = self.tokens(prefix)
        # An overlong prefix is cut in long steps, so that the trunk lasts.
        step = _LONGEST_PREFIX // 2
        excess = max(0, len(self._opening) + len(tokens) - _LONGEST_PREFIX)
        dropped = ceil(excess / step) * step
        return [*self._opening, *tokens[dropped:]]

    def _read(self, tokens: list[int], first: int, ahead: str = "") -> None:
        """Has the trunk begin with all but the last of these, with a prediction for each place from `first` on."""
        shared = _shared_length(self._trunk, tokens[:-1])
        unpredicted = (place for place in range(first, len(tokens)) if place > shared or place not in self._predictions)
        if (missing := next(unpredicted, None)) is None:
            return
        done = min(shared, missing - 1)
        kept = len(self._opening), *range(first - _KEPT_BEHIND, done + 1)
        self._predictions = {place: row for place, row in self._predictions.items() if place in kept}
        length = len(tokens) - 1
        if ahead:
            # The last batch is filled up with the text ahead.
            length += (done - length) % self._batch
        self._trunk = (tokens + self.tokens(ahead))[: min(length, _LONGEST_TRUNK)]
        for low in range(done, len(self._trunk), self._batch):
            batch = self._trunk[low : low + self._batch]
            wanted = max(0, min(first - 1 - low, len(batch) - 1))
            # For a lone token the runtime adds in another order, so it is followed by a copy, which is then dropped.
            read = batch * 2 if len(batch) == 1 else batch
            rows = self._network.run(read, np.tri(len(read), low + len(read), low, bool), wanted)
            self._predictions.update(enumerate(rows[: len(batch) - wanted], low + wanted + 1))

    def _score_tree(self, continuations: list[list[int]], first: int) -> list[float]:
        """Returns the log probability of each continuation from place `first`, with one pass for them all."""
        # Each path of tokens from there, with the log probabilities of what follows it.
        known: dict[tuple[int, ...], NDArray[np.float32]] = {(): self._predictions[first]}
        if paths := sorted(_paths(continuations)):
            root = first + ceil((len(self._trunk) - first) / _LANES) * _LANES
            rows = {path: row for row, path in enumerate(paths)}
            sees = np.eye(len(paths), root + len(paths), root, bool)
            for path, row in rows.items():
                if (parent := rows.get(path[:-1])) is None:
                    sees[row, :first] = True
                else:
                    sees[row] |= sees[parent]
            known.update(zip(paths, self._network.run([path[-1] for path in paths], sees), strict=True))
        return [sum(float(known[tuple(ts[:n])][token]) for n, token in enumerate(ts)) for ts in continuations]


def _paths(continuations: list[list[int]]) -> set[tuple[int, ...]]:
    """Returns every proper prefix of these but the empty one. Each needs a prediction of the token that follows it."""
    return {tuple(tokens[:length]) for tokens in continuations for length in range(1, len(tokens))}


def _shared_length(first: list[int], second: list[int]) -> int:
    size = min(len(first), len(second))
    return size if first[:size] == second[:size] else next(n for n in range(size) if first[n] != second[n])
