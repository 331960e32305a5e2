"""The one judge: weighs the features, and turns them into probabilities.

The options are to keep the text, each candidate, and that the text is wrong in some way that no candidate mends.
Each option's score is a weighted sum of its features, and the probabilities are their softmax. A non-word and
a real word are different cases, with weights of their own. All are in lexicon/rules/judge.toml.
"""

from math import exp
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.evidence.features import Candidate, Features, Options
from purview.text.files import read_toml

KEEP, OTHER_ERROR = "keep", "other error"
# What the names of the rescorer's cases begin with.
RESCORED = "neural-"
_USUAL_ODDS = 3.0


class Thresholds(NamedTuple):
    # The text is marked when its corrections together are this likely, or any error at all is that likely.
    mark: float
    error: float
    # While the words that might yet excuse it are still to come, an error must also be this likely.
    early: float
    # The least chance, given an error, at which a correction is plausible.
    plausible: float
    # The chance at which a correction is made unasked: once the next word has come, and before.
    auto: float
    sure: float
    # Candidates whose first score is lower than this are dropped.
    hopeless: float


class Ranking(NamedTuple):
    """The options, with the probability of each."""

    options: Options
    thresholds: Thresholds
    keep: float
    other_error: float
    # That of all the candidates together, and of each, likeliest first.
    mendable: float
    candidates: list[tuple[float, Candidate]]
    # The ranking that was rescored, if this is the rescorer's.
    before: "Ranking | None" = None

    @property
    def marked(self) -> bool:
        return self.mendable >= self.thresholds.mark or 1 - self.keep >= self.thresholds.error


class Case(NamedTuple):
    weights: dict[str, float]
    thresholds: Thresholds

    def score(self, features: Features) -> float:
        weights = self.weights
        return sum([weights.get(name, 0.0) * value for name, value in features.items()])


class Judge:
    def __init__(self, path: Path, precision: float) -> None:
        try:
            self.cases = {
                name: Case(case["weights"] | case["fixed"], _at_precision(Thresholds(**case["thresholds"]), precision))
                for name, case in read_toml(path).items()
            }
        except (KeyError, TypeError) as error:
            raise PurviewError(f"{path}: {error}") from None

    def case_of(self, options: Options) -> Case:
        return self.cases[case_name(options)]

    def rank(self, options: Options) -> Ranking:
        case = self.case_of(options)
        scores = [case.score(features) for features in all_features(options)]
        highest = max(scores)
        odds = [exp(score - highest) for score in scores]
        total = sum(odds)
        keep, other_error, *chances = (share / total for share in odds)
        ranked = sorted(zip(chances, options.candidates, strict=True), key=lambda pair: -pair[0])
        return Ranking(options, case.thresholds, keep, other_error, sum(chances), ranked)


def all_features(options: Options) -> list[Features]:
    """Those for keeping the text, for its being past mending, and for each candidate."""
    return [options.keep | {KEEP: 1}, options.other_error | {OTHER_ERROR: 1}, *(c.features for c in options.candidates)]


def case_name(options: Options) -> str:
    return RESCORED * options.rescored + ("nonword" if options.view.word.doubtful else "realword")


def _at_precision(thresholds: Thresholds, precision: float) -> Thresholds:
    """The user's one setting multiplies the odds that a mark needs, whichever method found it."""
    factor = (precision / (1 - precision) / _USUAL_ODDS) ** 1.5
    mark, error, early = (min(1, factor * p / (factor * p + 1 - p)) for p in thresholds[:3])
    return thresholds._replace(mark=mark, error=error, early=early)
