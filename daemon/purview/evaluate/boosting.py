"""Fits the judge's trees by gradient boosting (Friedman), with LightGBM.

Each option other than keeping the text is a row. The loss is minus the logarithm of the probability that the softmax
gives to the right options together. Each tree is fitted to its gradient, starting from the weighted sum's scores.
"""

from collections.abc import Sequence
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray

from purview.evaluate.training import FIRST_CANDIDATE, KEEP_OUTCOME, OTHER_ERROR_OUTCOME, Example
from purview.languages.classifier import Classifier, with_biases
from purview.languages.english.models.trees import UNIT, Tree, as_text
from purview.lexicon.tuning import tuned

Vector = NDArray[np.float64]
_TUNED = tuned("boosting")
# The score of an option that cannot be right.
_RULED_OUT = -50.0
# With fewer there is nothing to learn, and the weighted sum stands alone.
_FEWEST_ROWS = 200


class Rows:
    """One classifier's examples, as a matrix of features with a row for each option."""

    def __init__(self, classifier: Classifier, examples: Sequence[Example], only: tuple[str, ...] = ("",)) -> None:
        """The trees see `only` the features whose names begin so."""
        self._keep_is_right = np.array([KEEP_OUTCOME in example.right for example in examples])
        self._keep_odds = np.array([float(not example.is_known_error) for example in examples])
        # Each row, as the number of its example and the index of its outcome.
        places = [(number, place) for number, example in enumerate(examples) for place in _scored_places(example)]
        self._example = np.array([number for number, _ in places])
        self._is_right = np.array([place in examples[number].right for number, place in places])
        self._initial_score = np.array(
            [_initial_score(classifier, examples[number], place) for number, place in places]
        )
        names = {name for example in examples for features in example.outcomes for name in features}
        self.names = sorted(name for name in names - classifier.fixed if name.startswith(only))
        column = {name: number for number, name in enumerate(self.names)}
        self._matrix = np.zeros((len(places), len(column)), np.float32)
        for row, (number, place) in zip(self._matrix, places, strict=True):
            features = examples[number].outcomes[KEEP_OUTCOME] | examples[number].outcomes[place]
            seen = [name for name in features if name in column]
            row[[column[name] for name in seen]] = [features[name] for name in seen]

    def fit(self, importance: Vector, trees: int, **parameters: float) -> str:
        """Fits so many trees, and returns them as text. An example of no importance is left out."""
        importance = importance * self._thinning(len(importance))
        used = importance[self._example] > 0
        example, is_right, initial = self._example[used], self._is_right[used], self._initial_score[used]
        if len(example) < _FEWEST_ROWS:
            return ""

        def per_example(values: Vector) -> Vector:
            return np.asarray(np.bincount(example, values, len(importance)), np.float64)

        def derivatives(scores: Vector, _: object) -> tuple[Vector, Vector]:
            odds = np.exp((scores + initial).clip(_RULED_OUT, -_RULED_OUT))
            total = self._keep_odds + per_example(odds) + 1e-300
            probability = odds / total[example]
            of_right = (per_example(odds * is_right) + self._keep_is_right) / total + 1e-300
            # Some labels are rewrites that nothing could predict. This caps the harm that each does.
            believed = importance * of_right / (of_right + _TUNED.label_noise)
            gradient = believed[example] * probability * (1 - is_right / of_right[example])
            return gradient, importance[example] * probability * (1 - probability) + 1e-6

        data = lightgbm.Dataset(self._matrix[used])
        model = lightgbm.train(_TUNED.lightgbm | parameters | {"objective": derivatives}, data, trees)
        return as_text(self._tree(tree["tree_structure"]) for tree in model.dump_model()["tree_info"])

    def _thinning(self, examples: int) -> Vector:
        """Returns a factor for each example's importance, by which a few of the plainly right words stand for all.

        Most right words are plainly right before any tree, so this makes fitting faster.
        """
        best_initial = np.full(examples, _RULED_OUT)
        np.maximum.at(best_initial, self._example, self._initial_score)
        is_plain = self._keep_is_right & (best_initial < _TUNED.plainly_right)
        is_drawn = np.arange(examples) % _TUNED.plain_one_in == 0
        return np.asarray(np.where(is_plain, _TUNED.plain_one_in * is_drawn, 1), np.float64)

    def _tree(self, node: dict[str, Any]) -> Tree:
        """Returns one of LightGBM's trees in the form that `Forest` reads."""
        if "leaf_value" in node:
            return [round(node["leaf_value"] / UNIT)]
        # LightGBM puts the threshold between 0 and its neighbours at a tiny number, which must keep its sign.
        threshold = float(f"{node['threshold']:.4g}")
        low, high = self._tree(node["left_child"]), self._tree(node["right_child"])
        return [round(node["internal_value"] / UNIT), self.names[node["split_feature"]], threshold, low, high]


def _scored_places(example: Example) -> list[int]:
    """Returns the indexes of the outcomes that the trees score."""
    candidates = list(range(FIRST_CANDIDATE, len(example.outcomes)))
    if example.outcomes[OTHER_ERROR_OUTCOME] and not example.is_known_error:
        return [OTHER_ERROR_OUTCOME, *candidates]
    return candidates


def _initial_score(classifier: Classifier, example: Example, place: int) -> float:
    """Returns the option's score against keeping the text, before any tree."""
    outcomes = with_biases(*example.outcomes)
    return classifier.score(outcomes[place]) - classifier.score(outcomes[KEEP_OUTCOME])
