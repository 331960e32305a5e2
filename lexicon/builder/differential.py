"""Learns a differential grammar for each confused pair that the corpus has enough of.

An environment is kept if it passes the Laplace test, and if by G² its split between the two words differs from
that of the largest smaller environment that was kept. Environments grow only from ones that passed the first test.
"""

import json
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np
from tqdm import tqdm

from builder.backoff import Grams, Values, look_up
from builder.corpus import Corpus
from builder.eigenunits import choose_eigenunits
from builder.folded import fold_corpus
from purview.lexicon.storage import Table
from purview.models.confusions import Confusions, Link
from purview.models.differential import FIRST_CODE, GAP, ODDS_STEPS, ODDS_ZERO, SHAPES, pair_key

Shape = tuple[int, int]
_SIGNIFICANCE = 0.95
_LAPLACE_COUNT = 1 / (1 - _SIGNIFICANCE) - 2
# G² at the 99.99% level. So many environments are tested that 95% would keep mostly noise.
_CRITICAL_G2 = 15.1
_MIN_COUNT, _MOST_PAIRS, _MOST_ENVIRONMENTS = 300, 1500, 220
_BITS = 8


def g_squared(first: Values, second: Values, share: Values) -> Values:
    """How unlikely these counts of two words are, if the second really has this share."""
    total = first + second
    terms = (n * np.log(np.maximum(n, 1e-9) / (total * p)) for n, p in ((first, 1 - share), (second, share)))
    return np.asarray(2 * sum(terms))


class Learner:
    def __init__(self, stream: Grams, units: Grams) -> None:
        """`units` has the eigenunit of each item of `stream`."""
        self._order = np.argsort(stream, kind="stable")
        self._starts = np.searchsorted(stream[self._order], np.arange(stream.max() + 2))
        self._units = np.pad(units, 3)
        self._counts = lru_cache(maxsize=2048)(self._count)

    def _count(self, word: int, shape: Shape) -> tuple[Grams, Values]:
        places = self._order[self._starts[word] : self._starts[word + 1]] + 3
        keys = np.zeros(len(places), np.int64)
        for offset in (*range(-shape[0], 0), *range(1, shape[1] + 1)):
            keys = keys << _BITS | self._units[places + offset]
        keys, counts = np.unique(keys, return_counts=True)
        return keys, counts.astype(float)

    def environments(self, first: int, second: int) -> Iterator[tuple[float, str, float]]:
        """The significant environments of a pair: G², the units around the gap, and the share of the second word."""
        totals = [float(self._starts[word + 1] - self._starts[word]) for word in (first, second)]
        prior = totals[1] / sum(totals)
        yield np.inf, "", prior
        # For each shape, the environments that passed the Laplace test, and the share that is believed of each.
        believed: dict[Shape, tuple[Grams, Values]] = {(0, 0): (np.zeros(1, np.int64), np.array([prior]))}
        for left, right in (shape for shapes in SHAPES.values() for shape in shapes):
            tables = [self._counts(word, (left, right)) for word in (first, second)]
            keys = np.union1d(*(keys[counts > _LAPLACE_COUNT / 2] for keys, counts in tables))
            ones, twos = (look_up(*table, keys, 0.0) for table in tables)
            enough = ones + twos > _LAPLACE_COUNT
            keys, ones, twos = keys[enough], ones[enough], twos[enough]
            parents = [look_up(*believed[shape], inner, prior) for shape, inner in _smaller(keys, left, right)]
            surprise = np.min([g_squared(ones, twos, parent) for parent in parents], axis=0)
            share, kept = (twos + prior) / (ones + twos + 1), surprise > _CRITICAL_G2
            believed[left, right] = keys, np.where(kept, share, np.mean(parents, axis=0))
            for key, strength, part in zip(keys[kept].tolist(), surprise[kept], share[kept], strict=True):
                units = "".join(chr(FIRST_CODE + unit) for unit in key.to_bytes(left + right))
                yield strength, units[:left] + GAP + units[left:], part


def _smaller(keys: Grams, left: int, right: int) -> Iterator[tuple[Shape, Grams]]:
    """The same environments with one unit less."""
    if left >= right:
        yield (left - 1, right), keys & ((1 << _BITS * (left + right - 1)) - 1)
    if right >= left:
        yield (left, right - 1), keys >> _BITS


def confused_pairs(pack: Path, counts: Counter[str]) -> list[tuple[str, str]]:
    """The likeliest to be met, by the rarer word's frequency and the slip's cost. Number is left to the parser."""
    confusions = Confusions(pack)
    weights = {
        (min(word, c.meant), max(word, c.meant)): np.log(counts[word] * counts[c.meant]) / 2 - c.cost / 2
        for word, count in counts.items()
        if count >= _MIN_COUNT
        for c in confusions.of(word)
        if counts[c.meant] >= _MIN_COUNT and c.link is not Link.NUMBER
    }
    return sorted(sorted(weights, key=lambda pair: (-weights[pair], pair))[:_MOST_PAIRS])


def write_differential_grammars(corpus: Corpus, pack: Path, discover: bool) -> None:
    words, stream, totals = fold_corpus(corpus)
    counts = Counter(dict(zip(words, totals.tolist(), strict=True)))
    units = choose_eigenunits(counts, discover)
    learner = Learner(stream, np.array([units.number(word) for word in words], np.int64)[stream])
    numbers = {word: number for number, word in enumerate(words)}
    rows = []
    for first, second in tqdm(confused_pairs(pack, counts), "differential grammars", mininterval=5):
        found = sorted(learner.environments(numbers[first], numbers[second]), reverse=True)[:_MOST_ENVIRONMENTS]
        for _, environment, share in found if len(found) > 1 else ():
            steps = np.clip(round(ODDS_STEPS * np.log(share / (1 - share))), 1 - ODDS_ZERO, ODDS_ZERO - 1)
            rows.append((pair_key(first, second) + environment, chr(ODDS_ZERO + steps)))
    Table.write(pack / "differential.marisa", rows)
    chosen = {"words": units.words, "suffixes": units.suffixes, "vowels": units.vowels}
    (pack / "eigenunits.json").write_text(json.dumps(chosen) + "\n")
    print(f"{sum(key.endswith(' ') for key, _ in rows)} differential grammars, {len(rows)} environments")
