"""A sum of regression trees, evaluated by QuickScorer (Lucchese and others).

Each tree has a word of bits, one for each of its leaves from left to right. A test that fails rules out the leaves to
its left. All tests are made at once, and the first leaf that is left in each tree is the one that a walk would reach.
"""

import gzip
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

# A leaf is [value]. A test is [value, feature, threshold, tree if at most that, tree if more], and its value is the
# mean of its leaves. Values are whole numbers of `UNIT`.
Tree = Sequence[Any]
UNIT = 1 / 512
# A column, a threshold, and the bits of the leaves that a higher value rules out. So a tree has 32 leaves at most.
_Test = tuple[int, float, int]
_NO_TEST = 0, 0.0, 0
# The part of a score that no feature accounts for.
MEAN = "the trees' mean"


def as_text(trees: Iterable[Tree]) -> str:
    """Returns the trees as `Forest.of_text` reads them."""
    return "".join([json.dumps(tree, separators=(",", ":")) + "\n" for tree in trees])


class Forest:
    """A set of regression trees whose scores are summed. A feature that is not given counts as 0."""

    def __init__(self, compressed: bytes) -> None:
        """`compressed` is a gzipped text with a tree on each line, in JSON. Only `contributions` needs it later."""
        self._compressed = compressed
        # The column of each feature that a test asks about.
        self._columns: dict[str, int] = {}
        tests: list[list[_Test]] = []
        leaves: list[list[int]] = []
        for tree in self._trees():
            tests.append([_NO_TEST])
            leaves.append([])
            self._flatten(tree, tests[-1], leaves[-1])
        # These have a column for each tree.
        table = np.array(list(zip_longest(*tests, fillvalue=_NO_TEST)) or [(_NO_TEST,)])
        self._features, self._thresholds = table[..., 0].astype(np.intp), table[..., 1].astype(np.float32)
        self._ruled_out = table[..., 2].astype(np.uint32)
        self._leaves = np.array(list(zip_longest(*leaves, fillvalue=0)) or [(0,)], np.int32)
        self._each_tree = np.arange(self._leaves.shape[1])

    @classmethod
    def of_text(cls, text: str) -> "Forest":
        return cls(gzip.compress(text.encode(), compresslevel=1))

    def _trees(self) -> Iterator[Tree]:
        return map(json.loads, gzip.decompress(self._compressed).splitlines())

    def _flatten(self, tree: Tree, tests: list[_Test], leaves: list[int]) -> None:
        """Adds the tree's tests and leaves to the lists."""
        if len(tree) == 1:
            leaves.append(tree[0])
            return
        _, name, threshold, low, high = tree
        first = len(leaves)
        self._flatten(low, tests, leaves)
        tests.append((self._columns.setdefault(name, len(self._columns)), threshold, (1 << len(leaves)) - (1 << first)))
        self._flatten(high, tests, leaves)

    def scores(self, shared: Mapping[str, float], rows: Sequence[Mapping[str, float]]) -> list[float]:
        """Returns a score for each row, whose features add to the `shared` ones. An empty row scores 0."""
        common = self._with(shared, [0.0] * (len(self._columns) + 1))
        return [self._score(self._with(row, common.copy())) if row else 0.0 for row in rows]

    def _with(self, features: Mapping[str, float], values: list[float]) -> list[float]:
        """Enters the features in their columns. Those that no test asks about share the last."""
        column = self._columns.get
        for name, value in features.items():
            values[column(name, -1)] = value
        return values

    def _score(self, values: list[float]) -> float:
        has_failed = np.array(values, np.float32).take(self._features) > self._thresholds
        ruled_out = np.bitwise_or.reduce(self._ruled_out * has_failed)
        first_left = np.bitwise_count(ruled_out & ~(ruled_out + 1))
        return int(self._leaves[first_left, self._each_tree].sum()) * UNIT

    def contributions(self, features: Mapping[str, float]) -> dict[str, float]:
        """Returns by how much each feature's tests moved the score, on the way from each root to its leaf (Saabas)."""
        contributions: dict[str, float] = defaultdict(float)
        for tree in self._trees():
            contributions[MEAN] += tree[0] * UNIT
            while len(tree) > 1:
                value, name, threshold, low, high = tree
                tree = low if features.get(name, 0.0) <= threshold else high
                contributions[name] += (tree[0] - value) * UNIT
        return contributions
