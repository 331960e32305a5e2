"""A classifier: the weights that turn a word's features into scores, and the thresholds for its probabilities."""

from collections.abc import Mapping
from math import exp
from types import MappingProxyType
from typing import Any, NamedTuple

from purview.view import Features, Options
from purview.view.ranking import Ranking, Scored, Thresholds

KEEP, OTHER_ERROR = "keep", "other error"
# The odds of the default `precision`, at which the thresholds are used as they are written.
_USUAL_ODDS = 3.0


class Classifier(NamedTuple):
    """One table of a judge.toml. Its trees, if it has any, are in the pack under the same name."""

    weights: dict[str, float]
    # The weighted features that are set by hand, and hidden from the trees.
    fixed: frozenset[str]
    # The highest probability that a candidate with this feature is given.
    ceilings: dict[str, float]
    thresholds: Thresholds
    # The weights that give the log odds on an error pattern's correction. With none, it is scored like any rule's.
    of_patterns: Mapping[str, float] = MappingProxyType({})

    @classmethod
    def of(cls, table: dict[str, Any], precision: float) -> "Classifier":
        return cls(
            weights=table["weights"] | table["fixed"],
            fixed=frozenset(table["fixed"]),
            ceilings=table.get("ceilings", {}),
            thresholds=_at_precision(Thresholds(**table["thresholds"]), precision),
            of_patterns=table.get("patterns", {}),
        )

    def score(self, features: Features) -> float:
        """Returns the weighted sum of the features."""
        return weighted_sum(self.weights, features)

    def scores(self, keep: Features, other_error: Features, candidates: list[Features]) -> list[float]:
        """Returns the weighted sum for each option."""
        return list(map(self.score, with_biases(keep, other_error, *candidates)))

    def ranking(self, options: Options, probabilities: list[float]) -> Ranking:
        """Returns the ranking of options that have these probabilities, in the order of `scores`."""
        keep, other_error, *each = probabilities
        candidates = sorted(map(Scored, each, options.candidates), key=lambda scored: -scored.probability)
        return Ranking(options, self.thresholds, keep, other_error, sum(each), candidates)


def weighted_sum(weights: Mapping[str, float], features: Features) -> float:
    return sum([weight * features[name] for name, weight in weights.items() if name in features])


def softmax(scores: list[float]) -> list[float]:
    highest = max(scores)
    odds = [exp(score - highest) for score in scores]
    total = sum(odds)
    return [share / total for share in odds]


def with_biases(keep: Features, other_error: Features, *candidates: Features) -> list[Features]:
    """Returns the features of every option. The first two options each get a feature that is always 1."""
    return [keep | {KEEP: 1}, other_error | {OTHER_ERROR: 1}, *candidates]


def _at_precision(thresholds: Thresholds, precision: float) -> Thresholds:
    """Applies the user's `precision`, which multiplies the odds that any mark needs."""
    factor = (precision / (1 - precision) / _USUAL_ODDS) ** 1.5

    def adjusted(probability: float) -> float:
        return float(min(1, factor * probability / (factor * probability + 1 - probability)))

    return thresholds._replace(
        mark=adjusted(thresholds.mark),
        error=adjusted(thresholds.error),
        listed=adjusted(thresholds.listed),
        early=adjusted(thresholds.early),
    )
