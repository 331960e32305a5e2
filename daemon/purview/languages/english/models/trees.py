"""A sum of regression trees, evaluated by QuickScorer (Lucchese and others).

Every leaf of every tree is one bit of a long integer, from left to right. A test that fails rules out the leaves to
its left. A feature's tests are sorted by threshold, so one search gives all the leaves that its value rules out. The
first leaf left in each tree is the one that a walk would reach, and their values are summed one binary digit at a time.
"""

import json
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import and_
from typing import Any

# A leaf is [value]. A test is [value, feature, threshold, tree if at most that, tree if more], and its value is the
# mean of its leaves. Values are whole numbers of `UNIT`.
Tree = Sequence[Any]
UNIT = 1 / 512
# The part of a score that no feature accounts for.
MEAN = "the trees' mean"


def _leaves(tree: Tree) -> Iterator[int]:
    if len(tree) == 1:
        yield tree[0]
    else:
        yield from _leaves(tree[3])
        yield from _leaves(tree[4])


def as_text(trees: Iterable[Tree]) -> str:
    """Returns the trees as `Forest` reads them."""
    return "".join([json.dumps(tree, separators=(",", ":")) + "\n" for tree in trees])


class Forest:
    """A set of regression trees whose scores are summed. A feature that is not given counts as 0."""

    def __init__(self, text: str) -> None:
        """`text` has a tree on each line, in JSON. Parsed, they would take ten times the memory."""
        self._text = text
        ruled_out: dict[str, dict[float, int]] = defaultdict(lambda: defaultdict(int))
        self._first_leaves = self._lowest_total = 0
        # For each leaf, by how much it exceeds the lowest leaf of its tree.
        excesses: list[int] = []
        for tree in self._trees():
            self._first_leaves |= 1 << len(excesses)
            _note_tests(tree, len(excesses), ruled_out)
            leaves = list(_leaves(tree))
            self._lowest_total += min(leaves)
            excesses += [leaf - min(leaves) for leaf in leaves]
        self._all = (1 << len(excesses)) - 1
        # For each binary digit of those excesses, the leaves in which it is set.
        self._digits = [_with_digit(excesses, place) for place in range(max(excesses, default=0).bit_length())]
        self._tests = {name: self._by_threshold(tests) for name, tests in ruled_out.items()}
        # For the other features a 0 fails no test, and need not be looked up.
        self._with_negative_threshold = [name for name, tests in ruled_out.items() if min(tests) < 0]

    def _trees(self) -> Iterator[Tree]:
        return map(json.loads, self._text.splitlines())

    def _by_threshold(self, tests: dict[float, int]) -> tuple[list[float], list[int]]:
        """Returns the thresholds in order, and the leaves that are left when none, one, two and so on are exceeded."""
        thresholds = sorted(tests)
        return thresholds, list(accumulate((~tests[threshold] for threshold in thresholds), and_, initial=self._all))

    def scores(self, shared: Mapping[str, float], rows: Iterable[Mapping[str, float]]) -> list[float]:
        """Returns a score for each row, whose features add to the `shared` ones and have other names.

        An empty row scores 0.
        """
        left = self._without_ruled_out(self._all, shared)
        zeros = {name: 0.0 for name in self._with_negative_threshold if name not in shared}
        return [self._sum(self._without_ruled_out(left, {**zeros, **row})) if row else 0.0 for row in rows]

    def _without_ruled_out(self, left: int, features: Mapping[str, float]) -> int:
        tests = self._tests
        for name, value in features.items():
            if name in tests:
                thresholds, leaves = tests[name]
                if failed := bisect_left(thresholds, value):
                    left &= leaves[failed]
        return left

    def _sum(self, left: int) -> float:
        """Returns the sum over the trees of the first leaf that is left in each."""
        reached = left & ~(left - self._first_leaves)
        excess = sum([(reached & digit).bit_count() << place for place, digit in enumerate(self._digits)])
        return (self._lowest_total + excess) * UNIT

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


def _note_tests(tree: Tree, first_leaf: int, ruled_out: dict[str, dict[float, int]]) -> int:
    """Enters the leaves that each test rules out if it fails. Returns the number after the tree's last leaf."""
    if len(tree) == 1:
        return first_leaf + 1
    _, name, threshold, low, high = tree
    middle = _note_tests(low, first_leaf, ruled_out)
    ruled_out[name][threshold] |= (1 << middle) - (1 << first_leaf)
    return _note_tests(high, middle, ruled_out)


def _with_digit(numbers: list[int], place: int) -> int:
    """Returns a bit for each of the numbers, set if it has this binary digit."""
    return int("".join(["01"[number >> place & 1] for number in reversed(numbers)]), 2)
