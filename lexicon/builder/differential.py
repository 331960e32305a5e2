"""Learns a differential grammar for each confused pair that the corpus can tell apart.

An environment is kept if it passes the Laplace test, and if by G² its split between the two words differs from
that of the largest smaller environment that was kept. Environments grow only from ones that passed the first test.
The grammar is then tested on uses of both words, and rejected if it does not discriminate between them.
"""

import json
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from builder.backoff import Grams, Values, look_up
from builder.corpus import Corpus
from builder.eigenunits import choose_eigenunits
from builder.folded import fold_corpus
from purview.languages.english.models import Confusions
from purview.languages.english.models.confusions import Link
from purview.languages.english.models.differential import (
    FIRST_CODE,
    ODDS_STEPS,
    ODDS_ZERO,
    REACH,
    RELIABLE,
    SHAPES,
    SLOT,
    least_odds,
    pair_key,
)
from purview.lexicon.storage import Table

# How many units an environment has to the left of the word, and to its right.
Shape = tuple[int, int]
_SIGNIFICANCE = 0.95
_LAPLACE_COUNT = 1 / (1 - _SIGNIFICANCE) - 2
# G² at the 99.99% level. So many environments are tested that 95% would keep mostly noise.
_CRITICAL_G2 = 15.1
_MIN_COUNT, _MOST_PAIRS, _MOST_ENVIRONMENTS = 300, 4000, 600
_BITS = 8
# A grammar is tested on this many uses of each word, at Powers's precision setting.
_TEST_USES, _TEST_PRECISION = 2000, 0.75


class Environments(NamedTuple):
    """The environments of one shape, in order of their keys."""

    keys: Grams
    # The logarithm of the odds on the pair's second word.
    odds: Values
    g_squared: Values


class DifferentialGrammar(NamedTuple):
    """The environments that tell two words apart, and the prior log odds on the second word."""

    prior: float
    environments: dict[Shape, Environments]


class Discrimination(NamedTuple):
    """How well a grammar tells its two words apart."""

    # The share of a word's uses that would be reported if the other word were written there, less the share that is
    # reported as it stands. It is the mean for the two words.
    informedness: float
    # The share of all the pair's correct uses that is reported.
    false_alarms: float

    def reaches(self, required: "Discrimination") -> bool:
        return self.informedness >= required.informedness and self.false_alarms <= required.false_alarms


# What a grammar needs to be stored as evidence for the judge, and to report a word on its own.
USEFUL, DECISIVE = Discrimination(0.4, 0.015), Discrimination(0.6, 0.01)


def g_squared(first: Values, second: Values, share: Values) -> Values:
    """Returns G², which says how unlikely these counts of two words are if the second really has this share."""
    total = first + second
    terms = (n * np.log(np.maximum(n, 1e-9) / (total * p)) for n, p in ((first, 1 - share), (second, share)))
    return np.asarray(2 * sum(terms))


class Learner:
    """Learns and tests differential grammars over one corpus."""

    def __init__(self, stream: Grams, units: Grams) -> None:
        """`units` has the eigenunit of each item of `stream`."""
        self._order = np.argsort(stream, kind="stable")
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(stream))])
        self._units = np.pad(units.astype(np.uint8), REACH)
        self._counts = lru_cache(maxsize=1 << 14)(self._count)
        self._sample = lru_cache(maxsize=1 << 12)(self._sample_of)

    def _places(self, word: int) -> Grams:
        return self._order[self._starts[word] : self._starts[word + 1]]

    def _keys(self, places: Grams, shape: Shape) -> Grams:
        """Returns the environment of each place, as one number."""
        keys = np.zeros(len(places), np.int64)
        left, right = shape
        for offset in (*range(-left, 0), *range(1, right + 1)):
            keys = keys << _BITS | self._units[places + (REACH + offset)]
        return keys

    def _count(self, word: int, shape: Shape) -> tuple[Grams, Values]:
        keys, counts = np.unique(self._keys(self._places(word), shape), return_counts=True)
        return keys, counts.astype(float)

    def _sample_of(self, word: int, shape: Shape) -> Grams:
        """Returns the environments of some uses of the word, from all over the corpus."""
        places = self._places(word)
        return self._keys(places[:: max(1, len(places) // _TEST_USES)], shape)

    def grammar(self, first: int, second: int) -> DifferentialGrammar:
        """Returns the grammar of a pair of words: their most significant environments."""
        totals = [len(self._places(word)) for word in (first, second)]
        prior = totals[1] / sum(totals)
        found = {}
        # For each shape, the environments that passed the Laplace test, and the second word's estimated share in each.
        estimates: dict[Shape, tuple[Grams, Values]] = {(0, 0): (np.zeros(1, np.int64), np.array([prior]))}
        for left, right in (shape for shapes in SHAPES.values() for shape in shapes):
            tables = [self._counts(word, (left, right)) for word in (first, second)]
            keys = np.union1d(*(keys[counts > _LAPLACE_COUNT / 2] for keys, counts in tables))
            first_counts, second_counts = (look_up(*table, keys, 0.0) for table in tables)
            enough = first_counts + second_counts > _LAPLACE_COUNT
            keys, first_counts, second_counts = keys[enough], first_counts[enough], second_counts[enough]
            parents = [look_up(*estimates[shape], inner, prior) for shape, inner in _smaller(keys, left, right)]
            significance = np.min([g_squared(first_counts, second_counts, parent) for parent in parents], axis=0)
            share, kept = (second_counts + prior) / (first_counts + second_counts + 1), significance > _CRITICAL_G2
            estimates[left, right] = keys, np.where(kept, share, np.mean(parents, axis=0))
            found[left, right] = Environments(keys[kept], np.log(share / (1 - share))[kept], significance[kept])
        return DifferentialGrammar(np.log(prior / (1 - prior)), _most_significant(found))

    def discrimination(self, first: int, second: int, grammar: DifferentialGrammar) -> Discrimination:
        false_on_first, found_for_first = self._reported(first, grammar)
        found_for_second, false_on_second = self._reported(second, grammar)
        informedness = (found_for_first + found_for_second - false_on_first - false_on_second) / 2
        uses = [len(self._places(word)) for word in (first, second)]
        return Discrimination(informedness, float(np.average([false_on_first, false_on_second], weights=uses)))

    def _reported(self, word: int, grammar: DifferentialGrammar) -> tuple[float, float]:
        """Returns the shares of this word's uses in which the grammar would report its first word, and its second."""
        uses = len(self._sample(word, (0, 0)))
        first, second, undecided = np.zeros(uses, bool), np.zeros(uses, bool), np.ones(uses, bool)
        for diameter, shapes in reversed(SHAPES.items()):
            odds = []
            for shape in shapes:
                environments = grammar.environments[shape]
                odds.append(look_up(environments.keys, environments.odds, self._sample(word, shape), np.nan))
            lowest, highest = np.fmin.reduce(odds), np.fmax.reduce(odds)
            threshold = least_odds(_TEST_PRECISION, diameter)
            first |= undecided & (lowest > max(threshold, grammar.prior))
            second |= undecided & (-highest > max(threshold, -grammar.prior))
            undecided &= np.isnan(lowest)
        return float(first.mean()), float(second.mean())


def _smaller(keys: Grams, left: int, right: int) -> Iterator[tuple[Shape, Grams]]:
    """Yields the same environments with one unit less, with their shape."""
    if left >= right:
        yield (left - 1, right), keys & ((1 << _BITS * (left + right - 1)) - 1)
    if right >= left:
        yield (left, right - 1), keys >> _BITS


def _most_significant(found: dict[Shape, Environments]) -> dict[Shape, Environments]:
    strengths = np.sort(np.concatenate([environments.g_squared for environments in found.values()]))[::-1]
    too_weak = strengths[_MOST_ENVIRONMENTS] if len(strengths) > _MOST_ENVIRONMENTS else 0
    kept = {}
    for shape, (keys, odds, strength) in found.items():
        strong = strength > too_weak
        kept[shape] = Environments(keys[strong], odds[strong], strength[strong])
    return kept


def _encoded(odds: float) -> str:
    return chr(ODDS_ZERO + max(1 - ODDS_ZERO, min(round(ODDS_STEPS * odds), ODDS_ZERO - 1)))


def _rows(pair: str, grammar: DifferentialGrammar, is_reliable: bool) -> Iterator[tuple[str, str]]:
    yield pair, _encoded(grammar.prior) + (RELIABLE if is_reliable else "")
    for (left, right), environments in grammar.environments.items():
        for key, odds in zip(environments.keys.tolist(), environments.odds.tolist(), strict=True):
            units = "".join(chr(FIRST_CODE + unit) for unit in key.to_bytes(left + right))
            yield pair + units[:left] + SLOT + units[left:], _encoded(odds)


def confused_pairs(pack: Path, counts: Counter[str]) -> list[tuple[str, str]]:
    """Returns the pairs likeliest to be confused, by the two words' frequencies and the slip's cost.

    Pairs that differ in number are left to the parser.
    """
    confusions = Confusions(pack)
    weights: dict[tuple[str, str], float] = {}
    for word in (word for word, count in counts.items() if count >= _MIN_COUNT):
        for meant, link, cost in confusions.of(word):
            if counts[meant] >= _MIN_COUNT and link is not Link.NUMBER:
                pair, weight = (min(word, meant), max(word, meant)), np.log(counts[word] * counts[meant]) - cost
                weights[pair] = max(weight, weights.get(pair, weight))
    return sorted(sorted(weights, key=lambda pair: (-weights[pair], pair))[:_MOST_PAIRS])


def write_differential_grammars(corpus: Corpus, pack: Path, discover: bool) -> None:
    words, stream, totals = fold_corpus(corpus)
    counts = Counter(dict(zip(words, totals.tolist(), strict=True)))
    units = choose_eigenunits(counts, discover)
    # A rare word is read by its own affixes, as it will be in a text that is checked.
    learner = Learner(stream, np.array([units.number(word.lower()) for word in corpus.types])[corpus.stream])
    numbers = {word: number for number, word in enumerate(words)}
    rows: list[tuple[str, str]] = []
    tally = Counter[str]()
    for first, second in tqdm(confused_pairs(pack, counts), "differential grammars", mininterval=5):
        grammar = learner.grammar(numbers[first], numbers[second])
        discrimination = learner.discrimination(numbers[first], numbers[second], grammar)
        is_useful, is_reliable = discrimination.reaches(USEFUL), discrimination.reaches(DECISIVE)
        tally.update(tried=1, stored=is_useful, reliable=is_reliable)
        if is_useful:
            rows += _rows(pair_key(first, second), grammar, is_reliable)
    Table.write(pack / "differential.marisa", rows)
    chosen = {"words": units.words, "suffixes": units.suffixes, "vowels": units.vowels}
    (pack / "eigenunits.json").write_text(json.dumps(chosen) + "\n")
    print(f"differential grammars: {json.dumps(tally)}; {len(rows)} environments")
