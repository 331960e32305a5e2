"""The one judge: turns the features into probabilities.

The options are to keep the text, each candidate, and that the text is wrong in some way that no candidate mends. The
probabilities are the softmax of their scores. Boosted trees score each option against keeping the text, from its own
features and the word's. They start from a weighted sum, given in lexicon/rules/judge.toml. The writer's history and the
rules are in that sum alone, and hidden from the trees, so that their say is fixed. A non-word and a real word are
different cases, each with its own trees and weights.
"""

from math import exp
from typing import Any, NamedTuple

from purview.errors import PurviewError
from purview.evidence.features import Candidate, Features, Options
from purview.models.trees import Forest
from purview.pack import Pack
from purview.text.files import read_toml
from purview.view import Status

KEEP, OTHER_ERROR = "keep", "other error"
# What the names of the rescorer's cases begin with.
RESCORED = "neural-"
# The trees that choose, on the cheap witnesses' word alone, which candidates the others see.
SCREEN = "screen"
# The case of an ordinary word's capitals.
CAPITALS = "capitals"
_FROM_RULES = frozenset(f"origin: {rule}" for rule in ("pattern", "article", "fragment", "uncounted"))
# The name of the ceiling that holds for every candidate.
_ANY = "any"
_USUAL_ODDS = 3.0


class Thresholds(NamedTuple):
    # The text is marked when its corrections together are this likely, or any error at all is that likely.
    mark: float
    error: float
    # A word that some list has must also be this likely to be wrong, since its writer knows that it is a word.
    listed: float
    # While the words that might yet excuse it are still to come, an error must also be this likely.
    early: float
    # The least chance, given an error, at which a correction is plausible.
    plausible: float
    # The chance at which a correction is made unasked: once the next word has come, and before.
    auto: float
    sure: float
    # Candidates whose first score is lower than this are dropped.
    least_first_score: float
    # The chances, if higher, for changing several letters, cutting a word in two, or changing only its capitals.
    # Jargon draws those.
    far: float = 0.0
    split: float = 0.0
    capitals: float = 0.0


class Ranking(NamedTuple):
    """The options, with the probability of each."""

    options: Options
    thresholds: Thresholds
    keep: float
    other_error: float
    # That of all the candidates together, and of each, likeliest first.
    correctable: float
    candidates: list[tuple[float, Candidate]]
    # The ranking that was rescored, if this is the rescorer's.
    before: "Ranking | None" = None

    @property
    def marked(self) -> bool:
        if self.options.is_listed and 1 - self.keep < self.thresholds.listed:
            return False
        return self.correctable >= self.thresholds.mark or 1 - self.keep >= self.thresholds.error

    def scaled(self, factor: float) -> "Ranking":
        """The ranking with each candidate so many times as likely."""
        candidates = [(factor * chance, candidate) for chance, candidate in self.candidates]
        lost = (1 - factor) * self.correctable
        return self._replace(keep=self.keep + lost, correctable=self.correctable - lost, candidates=candidates)


class Classifier(NamedTuple):
    weights: dict[str, float]
    # The weighted features that are hidden from the trees.
    fixed: frozenset[str]
    # The most chance that a candidate with this feature is given.
    ceilings: dict[str, float]
    thresholds: Thresholds

    def score(self, features: Features) -> float:
        return sum([weight * features[name] for name, weight in self.weights.items() if name in features])

    def scores(self, keep: Features, other_error: Features, candidates: list[Features]) -> list[float]:
        """The weighted sum for each option."""
        return list(map(self.score, with_biases(keep, other_error, *candidates)))


class Judge:
    def __init__(self, pack: Pack, precision: float) -> None:
        self._pack, path = pack, pack.rules / "judge.toml"
        try:
            self.classifiers = {name: _case(table, precision) for name, table in read_toml(path).items()}
        except (KeyError, TypeError) as error:
            raise PurviewError(f"{path}: {error}") from None

    def classifier_for(self, options: Options) -> Classifier:
        return self.classifiers[classifier_name(options)]

    def forest_for(self, options: Options) -> Forest | None:
        """Some cases have only weights."""
        return self._pack.forest(classifier_name(options))

    def screen(self, options: Options) -> list[float] | None:
        """A first score for each candidate for a real word, from a few small trees. None if there are none."""
        forest = self._pack.forest(RESCORED * options.rescored + SCREEN)
        if forest is None or options.view.word.is_nonword:
            return None
        return forest.scores(options.keep, [candidate.features for candidate in options.candidates])

    def rank(self, options: Options) -> Ranking:
        case, candidates = self.classifier_for(options), [candidate.features for candidate in options.candidates]
        forest = self.forest_for(options)
        keep, other_error, *chances = probabilities_of(case, forest, options.keep, options.other_error, candidates)
        ranked = sorted(zip(chances, options.candidates, strict=True), key=lambda pair: -pair[0])
        return _under_ceiling(Ranking(options, case.thresholds, keep, other_error, sum(chances), ranked), case.ceilings)


def probabilities_of(
    case: Classifier, forest: Forest | None, keep: Features, other_error: Features, candidates: list[Features]
) -> list[float]:
    """The probability of keeping the text, of an error that no candidate mends, and of each candidate."""
    scores = case.scores(keep, other_error, candidates)
    if forest:
        rows = [{} if is_ruled(features) else features for features in (other_error, *candidates)]
        for place, score in enumerate(forest.scores(keep, rows), 1):
            scores[place] += score
    highest = max(scores)
    odds = [exp(score - highest) for score in scores]
    total = sum(odds)
    return [share / total for share in odds]


def _under_ceiling(ranking: Ranking, ceilings: dict[str, float]) -> Ranking:
    """A rule sometimes matches what it was not written for, and then the n-grams agree with it all the same."""
    if not ranking.candidates:
        return ranking
    chance, best = ranking.candidates[0]
    ceiling = min((most for name, most in ceilings.items() if name in best.features or name == _ANY), default=1.0)
    if chance <= ceiling:
        return ranking
    excess, candidates = chance - ceiling, [(ceiling, best), *ranking.candidates[1:]]
    return ranking._replace(keep=ranking.keep + excess, correctable=ranking.correctable - excess, candidates=candidates)


def is_ruled(features: Features) -> bool:
    """A rule sees what the trees cannot, so they have no say in its corrections."""
    return not _FROM_RULES.isdisjoint(features)


def with_biases(keep: Features, other_error: Features, *candidates: Features) -> list[Features]:
    """The first two options each have a feature that is always 1."""
    return [keep | {KEEP: 1}, other_error | {OTHER_ERROR: 1}, *candidates]


def classifier_name(options: Options) -> str:
    word = options.view.word
    if word.status is Status.DIALECT and not options.rescored:
        return "dialect"
    if word.status is Status.MISCASED_HERE:
        return CAPITALS
    return RESCORED * options.rescored + ("nonword" if word.is_nonword else "realword")


def _case(table: dict[str, Any], precision: float) -> Classifier:
    thresholds = _at_precision(Thresholds(**table["thresholds"]), precision)
    return Classifier(
        table["weights"] | table["fixed"], frozenset(table["fixed"]), table.get("ceilings", {}), thresholds
    )


def _at_precision(thresholds: Thresholds, precision: float) -> Thresholds:
    """The user's one setting multiplies the odds that a mark needs, whichever method found it."""
    factor = (precision / (1 - precision) / _USUAL_ODDS) ** 1.5
    mark, error, listed, early = (min(1, factor * p / (factor * p + 1 - p)) for p in thresholds[:4])
    return thresholds._replace(mark=mark, error=error, listed=listed, early=early)
