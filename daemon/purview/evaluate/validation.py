"""Cross-validation: each record is checked by a judge that was fitted to the other folds."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from purview.engine.checker import Checker
from purview.engine.judge import SCREEN, is_ruled
from purview.engine.mechanics import MECHANICS
from purview.engine.settings import Settings
from purview.evaluate.annotated import Record
from purview.evaluate.boosting import Rows
from purview.evaluate.scoring import Figures, share, tally
from purview.evaluate.training import KEEP_OUTCOME, Example, lot_of
from purview.lexicon.tuning import tuned
from purview.models.trees import Forest

_TUNED = tuned("training")
# The set that is only ever learned from.
CORRECTIONS = "corrections"
_FIRST_FORESTS = ("nonword", "realword", SCREEN)
_BINS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97, 1)


class Trainer:
    def __init__(
        self, checker: Checker, by_set: Mapping[str, list[Example]], forests: Sequence[str] = _FIRST_FORESTS
    ) -> None:
        cases = checker.pipeline(Settings()).judge.cases
        self._problems: dict[str, tuple[Rows, list[tuple[str, Example]]]] = {}
        for forest in forests:
            case = forest.replace(SCREEN, "realword")
            named = [(name, example) for name, found in by_set.items() for example in found if _is_for(case, example)]
            chosen = [example for _, example in named]
            if chosen and forest == case:
                self._problems[forest] = Rows(cases[case], chosen), named
            elif chosen:
                from_nothing = cases[case]._replace(weights={}, fixed=frozenset())
                self._problems[forest] = Rows(from_nothing, chosen, tuple(_TUNED.sees[forest])), named

    def fit(self, left_out: int | None = None, folds: int = 1) -> dict[str, str]:
        """The text of each forest, fitted to all but one fold of the records."""
        forests = {}
        for forest, (rows, named) in self._problems.items():
            is_used = [example.lot % folds != left_out or name == CORRECTIONS for name, example in named]
            weights = np.array([importance(*pair) for pair in named]) * is_used
            forests[forest] = rows.fit(weights, _TUNED.trees[forest], **_TUNED.parameters.get(forest, {}))
        return forests


def _is_for(case: str, example: Example) -> bool:
    return example.case == case and not any(map(is_ruled, example.outcomes))


def importance(name: str, example: Example) -> float:
    """Each of the corrections' sentences has an error, so those are weighed down to about their rate in real text."""
    is_surplus = name == CORRECTIONS and KEEP_OUTCOME not in example.right
    weight = _TUNED.sets.get(name, 1.0) * (1 if example.last else _TUNED.early_look)
    return float(weight * (_TUNED.corrections_errors if is_surplus else 1))


class Suggestion(NamedTuple):
    """A first suggestion that was made."""

    for_nonword: bool
    probability: float
    is_right: bool


class HeldOut(NamedTuple):
    counts: dict[str, Counter[str]]
    suggestions: list[Suggestion]


def checker_with(trees: dict[str, str]) -> Checker:
    checker = Checker(personal=False)
    checker.pack.forest = {name: Forest(text) for name, text in trees.items() if text}.get
    return checker


def check_fold(
    settings: Settings, trees: dict[str, str], sets: Mapping[str, list[Record]], fold: int, folds: int
) -> HeldOut:
    own = {name: [record for record in records if lot_of(record) % folds == fold] for name, records in sets.items()}
    return check_records(checker_with(trees), settings, own)


def check_records(checker: Checker, settings: Settings, sets: Mapping[str, list[Record]]) -> HeldOut:
    result, is_word = HeldOut(defaultdict(Counter), []), checker.pipeline(settings).vocabulary.is_word
    for name, records in sets.items():
        for record in records:
            findings = list(checker.window(settings).findings(record.text))
            result.counts[name] += tally(record, findings)
            for finding in (
                f for f in findings if f.rule not in MECHANICS and f.suggestions and not record.text.isalpha()
            ):
                is_right = bool(record.mended_by(finding.start, finding.end, finding.suggestions[0]))
                for_nonword = not all(map(is_word, finding.text.split()))
                result.suggestions.append(Suggestion(for_nonword, finding.probability, is_right))
    return result


def pooled(folds: list[HeldOut]) -> HeldOut:
    names = dict.fromkeys(name for fold in folds for name in fold.counts)
    counts = {name: sum((fold.counts[name] for fold in folds), Counter[str]()) for name in names}
    return HeldOut(counts, [suggestion for fold in folds for suggestion in fold.suggestions])


def reliability(suggestions: list[Suggestion]) -> dict[str, Figures]:
    """How often a first suggestion is right, by the probability that it was given."""
    rows: dict[str, Figures] = {}
    for low, high in pairwise(_BINS):
        row = rows[f"{low} to {high}"] = {}
        for kind, for_nonword in (("non-words", True), ("real words", False)):
            inside = [s for s in suggestions if s.for_nonword == for_nonword and low < s.probability <= high]
            row[kind] = len(inside)
            row[f"{kind}: given"] = round(100 * fmean(s.probability for s in inside), 1) if inside else None
            row[f"{kind}: right"] = share(sum(s.is_right for s in inside), len(inside))
    return rows
