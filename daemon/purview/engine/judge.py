"""The one judge: weighs the evidence, and turns it into probabilities.

The outcomes are to keep the text, each candidate, and that the text is wrong in some way that no candidate mends.
Each outcome's score is a weighted sum of its evidence, and the probabilities are their softmax. A non-word and
a real word are different cases, with weights of their own. All are in lexicon/rules/judge.toml.
"""

from math import exp
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.evidence.hearing import Candidate, Evidence, Hearing
from purview.text.files import read_toml

KEEP, LOST = "keep", "lost"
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
    # Proposals whose first score is lower than this are not heard.
    hopeless: float


class Ruling(NamedTuple):
    keep: float
    # Likeliest first.
    candidates: list[tuple[float, Candidate]]
    marked: bool = False


class Opinion(NamedTuple):
    # None if there was no case to hear.
    hearing: Hearing | None
    thresholds: Thresholds
    ruling: Ruling


class Bench(NamedTuple):
    """The weights and thresholds for one kind of case."""

    weights: dict[str, float]
    thresholds: Thresholds

    def score(self, evidence: Evidence) -> float:
        weights = self.weights
        return sum([weights.get(name, 0.0) * value for name, value in evidence.items()])

    def chances(self, hearing: Hearing) -> list[float]:
        """The probability of each of the `outcomes`."""
        scores = [self.score(evidence) for evidence in outcomes(hearing)]
        highest = max(scores)
        odds = [exp(score - highest) for score in scores]
        total = sum(odds)
        return [share / total for share in odds]

    def rule(self, hearing: Hearing) -> Ruling:
        keep, _, *chances = self.chances(hearing)
        ranked = sorted(zip(chances, hearing.candidates, strict=True), key=lambda pair: -pair[0])
        return Ruling(keep, ranked, sum(chances) >= self.thresholds.mark or 1 - keep >= self.thresholds.error)


def outcomes(hearing: Hearing) -> list[Evidence]:
    """The evidence for keeping the text, for its being past mending, and for each candidate."""
    return [hearing.keep | {KEEP: 1}, hearing.lost | {LOST: 1}, *(c.evidence for c in hearing.candidates)]


def case_of(hearing: Hearing) -> str:
    return hearing.court + ("nonword" if hearing.view.word.doubtful else "realword")


def _at_precision(thresholds: Thresholds, precision: float) -> Thresholds:
    """The user's one setting multiplies the odds that a mark needs, whichever method found it."""
    factor = (precision / (1 - precision) / _USUAL_ODDS) ** 1.5
    mark, error, early = (min(1, factor * p / (factor * p + 1 - p)) for p in thresholds[:3])
    return thresholds._replace(mark=mark, error=error, early=early)


def read_benches(path: Path, precision: float) -> dict[str, Bench]:
    try:
        cases = read_toml(path)
        return {
            name: Bench(case["weights"] | case["fixed"], _at_precision(Thresholds(**case["thresholds"]), precision))
            for name, case in cases.items()
        }
    except (KeyError, TypeError) as error:
        raise PurviewError(f"{path}: {error}") from None
