"""Back-off n-gram models as sorted arrays: Kneser-Ney estimation, relative-entropy pruning, and writing.

An n-gram is one integer, `bits` for each item, with the predicted item lowest.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from purview.lexicon.ngrams import BACKOFF, COST_STEP, LOWEST_COST
from purview.lexicon.storage import write_arrays

Grams = NDArray[np.int64]
Values = NDArray[np.float64]


def look_up(keys: Grams, values: Values, wanted: Grams, default: Values | float) -> Values:
    """Returns the value of each `wanted` key, or `default` where the sorted `keys` lack it."""
    if not len(keys):
        return np.zeros(len(wanted)) + default
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, values[at], default)


@dataclass
class Model:
    """A back-off n-gram model in memory."""

    bits: int
    # By order: the n-grams with their probabilities, and their contexts with their back-off weights.
    grams: dict[int, tuple[Grams, Values]] = field(default_factory=dict)
    backoffs: dict[int, tuple[Grams, Values]] = field(default_factory=dict)

    def last(self, grams: Grams, count: int) -> Grams:
        """Returns the last `count` items of each n-gram."""
        return grams & ((1 << (self.bits * count)) - 1)

    def backed_off(self, grams: Grams, order: int) -> Values:
        """Returns the probability that each n-gram would have if it were not stored."""
        weight = look_up(*self.backoffs[order], grams >> self.bits, 1.0)
        return weight * self.probability(self.last(grams, order - 1), order - 1)

    def probability(self, grams: Grams, order: int) -> Values:
        return look_up(*self.grams[order], grams, self.backed_off(grams, order) if order > 1 else 0.0)

    def set_order(self, order: int, grams: Grams, probabilities: Values) -> None:
        """Stores one order, with the back-off weights that make each context sum to one."""
        self.grams[order] = grams, probabilities
        if order > 1:
            contexts, index = np.unique(grams >> self.bits, return_inverse=True)
            left_here = 1 - np.bincount(index, probabilities)
            left_below = 1 - np.bincount(index, self.probability(self.last(grams, order - 1), order - 1))
            self.backoffs[order] = contexts, np.maximum(left_here, 1e-3) / np.maximum(left_below, 1e-3)


def _count(stream: Grams, order: int, bits: int) -> tuple[Grams, Grams]:
    """Returns the distinct n-grams and their counts, without those that reach across a boundary, which is item 0."""
    size = len(stream) - order + 1
    grams, whole = np.zeros(size, np.int64), np.ones(size, bool)
    for place in range(order):
        grams = (grams << bits) | stream[place : place + size]
        if 0 < place < order - 1:
            whole &= stream[place : place + size] != 0
    return np.unique(grams[whole], return_counts=True)


def _discounts(counts: Grams) -> Values:
    """Returns the discount for each count, which is one of Chen and Goodman's three."""
    n1, n2, n3, n4 = (max(1, int(np.sum(counts == times))) for times in (1, 2, 3, 4))
    y = n1 / (n1 + 2 * n2)
    table = np.clip([0, 1 - 2 * y * n2 / n1, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3], 0.1, [1, 0.95, 1.9, 2.85])
    return np.asarray(table[np.minimum(counts, 3)], np.float64)


def kneser_ney(stream: Grams, highest: int, bits: int) -> Model:
    """Estimates an interpolated, modified Kneser-Ney model of orders up to `highest`."""
    model = Model(bits)
    counted = {order: _count(stream, order, bits) for order in range(1, highest + 1)}
    for order, (grams, counts) in counted.items():
        if order < highest:
            # Below the highest order, what counts is how many different items came before.
            longer, _ = counted[order + 1]
            endings, continuations = np.unique(model.last(longer, order), return_counts=True)
            counts = look_up(endings, continuations.astype(float), grams, counts.astype(float)).astype(np.int64)
        if order == 1:
            model.set_order(1, grams, counts / counts.sum())
            continue
        discount = _discounts(counts)
        _, context = np.unique(grams >> bits, return_inverse=True)
        total, discounted_mass = np.bincount(context, counts)[context], np.bincount(context, discount)[context]
        below = model.probability(model.last(grams, order - 1), order - 1)
        model.set_order(order, grams, (counts - discount + discounted_mass * below) / total)
    return model


def prune(model: Model, sizes: dict[int, int], frequency: Values) -> Model:
    """Keeps, of each order, the n-grams whose loss would change the model most (after Stolcke)."""
    pruned = Model(model.bits, {1: model.grams[1]})
    for order in range(2, max(model.grams) + 1):
        grams, probabilities = model.grams[order]
        pruned.set_order(order, grams, probabilities)
        weight = probabilities * frequency[grams >> (model.bits * (order - 1))]
        for length in range(2, order):
            weight *= model.probability(grams >> (model.bits * (order - length)), length)
        loss = weight * np.abs(np.log(probabilities / pruned.backed_off(grams, order)))
        kept = np.sort(np.argsort(-loss, kind="stable")[: sizes[order]])
        pruned.set_order(order, grams[kept], probabilities[kept])
    return pruned


def write_model(model: Model, characters: Sequence[str], stem: Path) -> None:
    """Writes `stem`.marisa and `stem`.bin, with each item spelt as its one of `characters`."""
    code_points = np.array([ord(character) for character in characters], np.uint32)
    keys: list[str] = []
    values = []
    for tables, missing, suffix in ((model.grams, 0, ""), (model.backoffs, 1, BACKOFF)):
        for order, (grams, probabilities) in tables.items():
            length = order - missing
            items = [model.last(grams >> (model.bits * shift), 1) for shift in reversed(range(length))]
            keys += [key + suffix for key in code_points[np.stack(items, 1)].view(f"U{length}").ravel().tolist()]
            values.append(probabilities)
    trie = marisa_trie.Trie(keys)
    steps = np.clip(np.round((-np.log(np.concatenate(values)) - LOWEST_COST) / COST_STEP), 0, 255)
    costs = np.zeros(len(keys), np.uint8)
    costs[[trie[key] for key in keys]] = steps
    trie.save(f"{stem}.marisa")
    write_arrays(Path(f"{stem}.bin"), {"costs": array("B", costs.tobytes())})
