"""The one judge: turns the features into probabilities.

The options are to keep the text, each candidate, and that the text is wrong in some way that no candidate corrects. The
probabilities are the softmax of their scores. Boosted trees score each option against keeping the text, from its own
features and the word's. They start from a weighted sum, given in lexicon/rules/judge.toml. The writer's history is in
that sum alone, and hidden from the trees, so that its effect is fixed. Proposals from rules, such as that for a/an,
are scored by that sum alone too. Non-words, real words, capitals and gaps each have their own classifier, which is a
set of trees, weights and thresholds.

An error pattern's correction is first scored as if any other proposer had made it. A second weighted sum
then sets that score beside the evidence of the match itself.
"""

from collections.abc import Callable
from math import inf, log
from pathlib import Path

from purview.errors import PurviewError
from purview.languages.classifier import Classifier, softmax, weighted_sum
from purview.languages.english.evidence.pattern_context import MATCH, SLIP_COST
from purview.languages.english.models.trees import Forest
from purview.text.files import read_toml
from purview.view import Features, Options, Status
from purview.view.ranking import Ranking, Scored

# What the names of the rescorer's classifiers begin with.
RESCORED = "neural-"
# The small trees that choose, from the cheap features alone, which candidates get the costly ones.
SCREEN = "screen"
# The classifier for an ordinary word's capitals.
CAPITALS = "capitals"
# The classifier for what is between two words.
GAP = "gap"
GAP_SCREEN = f"{GAP}-{SCREEN}"
# The small trees that choose which unknown words are searched for.
NONWORD_SCREEN = f"nonword-{SCREEN}"
_FROM_RULES = frozenset(f"origin: {rule}" for rule in ("pattern", "article", "fragment", "uncounted"))
# The name of the ceiling that holds for every candidate.
_ANY = "any"
# The log odds that a pattern's correction would have had without the pattern.
_BY_CONTEXT = "pattern: log odds by its context"


class Judge:
    """Ranks a word's options, with the classifier for its kind of word."""

    def __init__(self, rules: Path, forest: Callable[[str], Forest | None], precision: float) -> None:
        self._forest, path = forest, rules / "judge.toml"
        try:
            self.classifiers = {name: Classifier.of(table, precision) for name, table in read_toml(path).items()}
        except (KeyError, TypeError) as error:
            raise PurviewError(f"{path}: {error}") from None

    def classifier_for(self, options: Options) -> Classifier:
        return self.classifiers[classifier_name(options)]

    def forest_for(self, options: Options) -> Forest | None:
        """Returns the classifier's trees, or None if it has only weights."""
        return self._forest(classifier_name(options))

    def screen(self, options: Options) -> list[float] | None:
        """Returns a rough score for each candidate for a real word or a gap. None if no screen applies."""
        name = GAP_SCREEN if options.view.word.status is Status.GAP else SCREEN
        forest = self._forest(RESCORED + name if options.rescored else name)
        if forest is None or options.view.word.is_nonword:
            return None
        return forest.scores(options.keep, [candidate.features for candidate in options.candidates])

    def screen_of_unknown(self, options: Options) -> float:
        """Returns roughly by how much the log odds of an error exceed those that a mark needs."""
        forest, classifier = self._forest(NONWORD_SCREEN), self.classifier_for(options)
        if forest is None:
            return inf
        stated = {name: classifier.weights[name] for name in classifier.fixed}
        log_odds = weighted_sum(stated, options.other_error) - weighted_sum(stated, options.keep)
        (by_trees,) = forest.scores(options.keep, [options.other_error])
        least = classifier.thresholds.mark
        return log_odds + by_trees - log(least / (1 - least)) if 0 < least < 1 else inf

    def rank(self, options: Options) -> Ranking:
        classifier, forest = self.classifier_for(options), self.forest_for(options)
        features = [candidate.features for candidate in options.candidates]
        probabilities = probabilities_of(classifier, forest, options.keep, options.other_error, features)
        return _under_ceiling(classifier.ranking(options, probabilities), classifier.ceilings)


def probabilities_of(
    classifier: Classifier, forest: Forest | None, keep: Features, other_error: Features, candidates: list[Features]
) -> list[float]:
    """Returns the probability of keeping the text, of an error that no candidate corrects, and of each candidate."""
    scores = classifier.scores(keep, other_error, candidates)
    if forest:
        rows = [{} if is_scored_without_trees(features) else features for features in (other_error, *candidates)]
        for index, score in enumerate(forest.scores(keep, rows), 1):
            scores[index] += score
    for index, features in enumerate(candidates, 2):
        if MATCH in features and classifier.of_patterns:
            of_match = match_features(classifier, forest, keep, features)
            scores[index] = scores[0] + weighted_sum(classifier.of_patterns, of_match)
    return softmax(scores)


def match_features(classifier: Classifier, forest: Forest | None, keep: Features, candidate: Features) -> Features:
    """Returns the features of a pattern's correction, with the log odds that any other proposer's would have had."""
    ordinary = {name: value for name, value in candidate.items() if not name.startswith("origin:")}
    ordinary["channel: cost"] = -candidate[SLIP_COST]
    kept, _, changed = classifier.scores(keep, {}, [ordinary])
    from_trees = forest.scores(keep, [ordinary])[0] if forest else 0.0
    return candidate | {_BY_CONTEXT: changed + from_trees - kept}


def _under_ceiling(ranking: Ranking, ceilings: dict[str, float]) -> Ranking:
    """Caps the best candidate's probability. A rule can match wrongly, even where the n-grams support it."""
    best = ranking.best
    if best is None:
        return ranking
    features = best.candidate.features
    ceiling = min(
        [best.candidate.ceiling, *(most for name, most in ceilings.items() if name in features or name == _ANY)]
    )
    if best.probability <= ceiling:
        return ranking
    excess = best.probability - ceiling
    candidates = [Scored(ceiling, best.candidate), *ranking.candidates[1:]]
    return ranking._replace(keep=ranking.keep + excess, correctable=ranking.correctable - excess, candidates=candidates)


def is_scored_without_trees(features: Features) -> bool:
    """Whether the candidate comes from a rule that sees what the trees cannot."""
    return not _FROM_RULES.isdisjoint(features)


def classifier_name(options: Options) -> str:
    word = options.view.word
    if word.status is Status.DIALECT and not options.rescored:
        return "dialect"
    if word.status is Status.MISCASED_HERE:
        return CAPITALS
    name = "nonword" if word.is_nonword else "realword"
    if word.status is Status.GAP:
        name = GAP
    return RESCORED + name if options.rescored else name
