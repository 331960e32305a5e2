"""Cross-validation: each record is checked by a judge that was fitted to the other folds."""

from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from typing import NamedTuple

import numpy as np

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate.annotated import Record
from purview.evaluate.boosting import Rows
from purview.evaluate.calibration import Suggestion, suggestions
from purview.evaluate.scoring import count
from purview.evaluate.training import FIRST_CANDIDATE, KEEP_OUTCOME, OTHER_ERROR_OUTCOME, Example
from purview.languages.english.models.trees import Forest
from purview.languages.english.ranking.judge import (
    CAPITALS,
    GAP,
    GAP_SCREEN,
    NONWORD_SCREEN,
    RESCORED,
    SCREEN,
    is_scored_without_trees,
)
from purview.lexicon.tuning import tuned
from purview.view import Features

_TUNED = tuned("training")
# The set that is only ever learned from.
CORRECTIONS = "corrections"
# The set whose errors between words are labelled.
GAPS_SET = "gaps"
NONWORD_FORESTS = ("nonword", NONWORD_SCREEN, CAPITALS)
FIRST_FORESTS = (*NONWORD_FORESTS, "realword", SCREEN, GAP, GAP_SCREEN)
# The classifier whose examples each screen learns from.
_SCREENED = {SCREEN: "realword", RESCORED + SCREEN: RESCORED + "realword", GAP_SCREEN: GAP, NONWORD_SCREEN: "nonword"}
# What was found in each set.
Counts = dict[str, Counter[str]]


class _TrainingData(NamedTuple):
    """What one forest is fitted to."""

    rows: Rows
    # Each example, after the name of its set.
    examples: list[tuple[str, Example]]


class Trainer:
    """Fits the judge's forests to the examples of several sets."""

    def __init__(
        self, checker: Checker, by_set: Mapping[str, list[Example]], forests: Sequence[str] = FIRST_FORESTS
    ) -> None:
        self._classifiers = checker.pipeline(Settings()).language.judge.classifiers
        self._data: dict[str, _TrainingData] = {}
        for forest in forests:
            classifier = _SCREENED.get(forest, forest)
            named = [(name, one) for name, found in by_set.items() for one in found if _is_for(classifier, one)]
            if forest == NONWORD_SCREEN:
                named = [(name, _without_candidates(one)) for name, one in named if _was_screened(one)]
            if not named:
                continue
            chosen = [example for _, example in named]
            if forest == classifier:
                rows = Rows(self._classifiers[classifier], chosen)
            else:
                without_weights = self._classifiers[classifier]._replace(weights={}, fixed=frozenset())
                rows = Rows(without_weights, chosen, only=tuple(_TUNED.sees[forest]))
            self._data[forest] = _TrainingData(rows, named)

    def fit(self, left_out: int | None = None, folds: int = 1) -> dict[str, str]:
        """Returns the text of each forest, fitted to all the records but those of the fold that is `left_out`."""
        forests = {}
        for forest, (rows, named) in self._data.items():
            is_used = [example.fold_key % folds != left_out or name == CORRECTIONS for name, example in named]
            weights = np.where(is_used, [importance(name, example) for name, example in named], 0.0)
            forests[forest] = rows.fit(weights, _TUNED.trees[forest], **_TUNED.parameters.get(forest, {}))
        return forests

    def fit_folds(self, folds: int) -> list[dict[str, str]]:
        """Returns, for each fold, the forests that were fitted to the others."""
        with ThreadPoolExecutor(cpu_count()) as pool:
            return list(pool.map(self.fit, range(folds), [folds] * folds))

    def held_out_suggestions(self, folds: Sequence[Mapping[str, str]]) -> dict[str, list[Suggestion]]:
        """Returns, for each classifier, what the trees of each fold make of that fold's examples."""
        found: dict[str, list[Suggestion]] = {forest: [] for forest in self._data if forest in self._classifiers}
        for forest in found:
            of_sets = [example for name, example in self._data[forest].examples if name != CORRECTIONS]
            for fold, trees in enumerate(folds):
                own = (example for example in of_sets if example.fold_key % len(folds) == fold)
                found[forest] += suggestions(self._classifiers[forest], Forest.of_text(trees[forest]), own)
        return found


def _is_for(classifier: str, example: Example) -> bool:
    """Whether this classifier's trees should learn from the example."""
    return (
        example.classifier == classifier
        and not any(map(is_scored_without_trees, example.outcomes))
        and not _is_unlabelled_slip(example)
    )


def _was_screened(example: Example) -> bool:
    return "nearest: score" in example.outcomes[KEEP_OUTCOME] and not example.is_known_error


def _without_candidates(example: Example) -> Example:
    """Returns the example as one of whether the word is wrong at all."""
    right = KEEP_OUTCOME if KEEP_OUTCOME in example.right else OTHER_ERROR_OUTCOME
    return example._replace(outcomes=example.outcomes[:FIRST_CANDIDATE], right=[right])


def _is_unlabelled_slip(example: Example) -> bool:
    """Whether the word is labelled as right, though it is a slip.

    Informal text is full of "dont", "monday", "yes,but", "the the" and "can login", and annotators let them pass.
    """
    if example.right != [KEEP_OUTCOME]:
        return False
    word, candidates = example.outcomes[KEEP_OUTCOME], example.outcomes[FIRST_CANDIDATE:]
    if any("origin: phrasal-verb" in candidate for candidate in candidates) and _follows_modal(word):
        return True
    if not example.classifier.endswith("nonword"):
        return any("doubled: never meant" in candidate for candidate in candidates)
    lacks_space = any("origin: space-after-punctuation" in candidate for candidate in candidates)
    return lacks_space or _lacks_capital(word) or any(map(_adds_apostrophe, candidates))


def _follows_modal(word: Features) -> bool:
    """Whether only a verb can come here: after a modal, or a word such as "please"."""
    return "before: MD" in word or "before: UH" in word


def _lacks_capital(word: Features) -> bool:
    """Whether it is an everyday name, or a contraction of "I", in lower case."""
    is_name = word.get("capitals: the word's share", 0) > _TUNED.name_share and "capitals: typed with some" not in word
    is_long = word.get("word: letters", 0) >= _TUNED.shortest_name
    return is_name and word["word: rarity"] < _TUNED.everyday_name and (is_long or "word: contracted" in word)


def _adds_apostrophe(candidate: Features) -> bool:
    """Whether it is an everyday contraction, and its apostrophe is all that was missed."""
    is_contraction = "meant: contracted" in candidate and candidate.get("slip: everyday word", 0) > _TUNED.everyday
    return is_contraction and "slip: apostrophe" in candidate and "slip: several" not in candidate


def importance(name: str, example: Example) -> float:
    """Returns the weight of an example from the set of this name.

    Planted errors and those of the corrections are far more frequent than in real text, so they count for less.
    """
    weight = float(_TUNED.sets.get(name, 1.0) * (1 if example.is_last_look else _TUNED.early_look))
    if KEEP_OUTCOME in example.right:
        # Only the set of gaps has its missing hyphens labelled. The others have many that an editor would put in.
        is_open_compound = any("origin: missing-hyphen" in outcome for outcome in example.outcomes)
        return weight * float(_TUNED.open_compounds if is_open_compound and name != GAPS_SET else 1)
    if example.is_planted:
        return weight * float(_TUNED.planted_errors)
    return weight * float(_TUNED.corrections_errors if name == CORRECTIONS else 1)


def checker_with(trees: dict[str, str]) -> Checker:
    """Returns a checker that has these forests in place of the pack's."""
    checker = Checker(personal=False)
    checker.pack.forest = {name: Forest.of_text(text) for name, text in trees.items() if text}.get
    return checker


def check_fold(
    settings: Settings, trees: dict[str, str], sets: Mapping[str, list[Record]], fold: int, folds: int
) -> Counts:
    """Returns the counts for one fold of each set, checked with these trees."""
    own = {name: [record for record in records if record.fold_key % folds == fold] for name, records in sets.items()}
    return check_records(checker_with(trees), settings, own)


def check_records(checker: Checker, settings: Settings, sets: Mapping[str, list[Record]]) -> Counts:
    return {name: count(checker, settings, records) for name, records in sets.items()}


def pooled(folds: list[Counts]) -> Counts:
    """Returns each set's counts, summed over the folds."""
    names = dict.fromkeys(name for fold in folds for name in fold)
    return {name: sum((fold.get(name, Counter()) for fold in folds), Counter[str]()) for name in names}
