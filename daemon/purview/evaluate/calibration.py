"""Measures the judge's calibration: at a text's start and far into it, and at early looks and at the last."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from purview.evaluate.scoring import Figures, share
from purview.evaluate.training import FIRST_CANDIDATE, Example
from purview.languages.classifier import Classifier
from purview.languages.english.models.trees import Forest
from purview.languages.english.ranking.judge import is_scored_without_trees, probabilities_of

_BINS = (0.1, 0.3, 0.5, 0.7, 0.9, 1)
_NEAR_START, _FAR_IN = 80, 240


class Suggestion(NamedTuple):
    """The likeliest candidate at one look."""

    probability: float
    is_right: bool
    depth: int
    is_last_look: bool


_GROUPS: dict[str, Callable[[Suggestion], bool]] = {
    f"first {_NEAR_START} characters": lambda s: s.is_last_look and s.depth < _NEAR_START,
    f"after {_FAR_IN}": lambda s: s.is_last_look and s.depth >= _FAR_IN,
    "early looks": lambda s: not s.is_last_look,
}


def suggestions(classifier: Classifier, forest: Forest, examples: Iterable[Example]) -> Iterator[Suggestion]:
    """Yields the likeliest candidate of each example that the trees decide, and where no error was planted."""
    for example in examples:
        keep, other_error, *candidates = example.outcomes
        if example.is_known_error or example.is_planted:
            continue
        if candidates and not any(map(is_scored_without_trees, candidates)):
            probabilities = probabilities_of(classifier, forest, keep, other_error, candidates)
            best = max(range(FIRST_CANDIDATE, len(probabilities)), key=probabilities.__getitem__)
            yield Suggestion(probabilities[best], best in example.right, example.depth, example.is_last_look)


def reliability(found: list[Suggestion]) -> dict[str, Figures]:
    """Returns how often the likeliest candidate is right, by the probability that it was given."""
    rows: dict[str, Figures] = {}
    for low, high in pairwise(_BINS):
        row = rows[f"{low} to {high}"] = {}
        for group, belongs in _GROUPS.items():
            inside = [s for s in found if low < s.probability <= high and belongs(s)]
            row[group] = len(inside)
            row[f"{group}: given"] = round(100 * fmean(s.probability for s in inside), 1) if inside else None
            row[f"{group}: right"] = share(sum(s.is_right for s in inside), len(inside))
    return rows
