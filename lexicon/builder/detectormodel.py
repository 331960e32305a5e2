"""Builds the detector: its table of each word's alternatives, and its networks.

They learn from the real corrections, with their planted errors, and from none of the sets. A word counts as an error
only if the judge would find it, since any other is not worth a search. A gap counts if its correction is proposed.
"""

from array import array
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from purview import paths
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate.annotated import Record
from purview.evaluate.training import FIRST_CANDIDATE, hide_screens, right_outcomes
from purview.languages.english.detector import GAP_COLUMNS
from purview.languages.english.models import WordModel
from purview.languages.english.models.cloze import Floats
from purview.languages.english.models.detector import (
    FILE,
    KINDS,
    LAYERS,
    MOST_ALTERNATIVES,
    ODDS_STEP,
    OF_GAPS,
    OF_WORDS,
)
from purview.languages.english.models.ngrams import FIRST_CODE
from purview.languages.english.pack import Pack, write_manifest
from purview.languages.english.ranking.judge import GAP_SCREEN
from purview.languages.english.resources import Resources
from purview.lexicon.storage import map_arrays, write_arrays
from purview.text.tokens import COMMA
from purview.view import Status, View
from purview.view.ranking import Ranking

# How many of the commonest words have alternatives, and the least log odds of one.
_WORDS, _LEAST_ODDS = 40_000, -9.0
_NO_SPLIT = -16.0
# The probability from which the judge counts as having found an error.
_FOUND = 0.1
# These proposers see every word, so the detector need not find their errors.
_RULES = ("pattern", "article", "doubled-word")
_EXTRA_COMMA = "extra-comma"
_HIDDEN_SIZE, _EPOCHS, _PARTS = 64, 14, 8
# One right word in so many is learned from.
_RIGHT_ONE_IN = 2
_SETTINGS = Settings(dialect=("en_US", "en_GB"), languages=("en",), neural=False, auto="off")


class Examples(NamedTuple):
    """The detector's features of some words, and whether each is an error."""

    features: Floats
    is_error: NDArray[np.bool_]


def _alternatives(word: str, resources: Resources) -> list[tuple[int, int]]:
    """Returns the units that the word may be a slip for, each with its log odds and its kind in one number."""
    forms = {form.meant: form for form in resources.confusions.other_forms(word)}
    _, own_cost = resources.cloze.model.unit_and_cost(word, False)
    odds: dict[tuple[int, bool], float] = defaultdict(lambda: -inf)
    for meant, confusion in (resources.confusions.modelled(word) | forms).items():
        unit, cost = resources.cloze.model.unit_and_cost(meant, False)
        key = unit, meant in forms
        odds[key] = np.logaddexp(odds[key], own_cost - cost - confusion.cost)
    # Grammar may call for a form however rare it is.
    kept = [(unit, is_form) for unit, is_form in odds if odds[unit, is_form] > _LEAST_ODDS or is_form]
    kept.sort(key=lambda key: (not key[1], -odds[key]))
    steps = {key: int(np.clip(round(odds[key] / ODDS_STEP), -63, 63)) for key in kept[:MOST_ALTERNATIVES]}
    return [(unit, KINDS * step + is_form) for (unit, is_form), step in steps.items()]


def _split_odds(word: str, model: WordModel) -> float:
    """Returns the log of how much commoner than the word its commonest cut into two words is."""
    cuts = (model.code(word[:cut]) + model.code(word[cut:]) for cut in range(1, len(word)))
    costs = [sum(model.costs(pair, 0)) for pair in cuts if len(pair) == 2 and model.has_seen(pair)]
    return max(_NO_SPLIT, model.word_cost(word) - min(costs, default=inf))


def _update(folder: Path, arrays: dict[str, "array[Any]"]) -> None:
    """Replaces these arrays in the detector's file, and keeps the others."""
    path = folder / FILE
    old = map_arrays(path) if path.exists() else {}
    kept = {name: array(values.format, values) for name, values in old.items()}
    # A new file, since the old one may be mapped.
    path.unlink(missing_ok=True)
    write_arrays(path, kept | arrays)
    write_manifest(folder)


def _network(prefix: str, *layers: Floats) -> dict[str, "array[Any]"]:
    return {prefix + name: array("f", values.ravel().tolist()) for name, values in zip(LAYERS, layers, strict=True)}


def write_detector_tables(folder: Path = paths.PACK) -> None:
    """Writes the table of alternatives. Its units are the cloze model's, and the networks must then be fitted."""
    if not (folder / FILE).exists():
        # The pack cannot be opened without one.
        empty = {name: array("B", [0]) for name in ("counts", "splits", "units", "odds")}
        zeros = np.zeros((len(LAYERS), 1), np.float32)
        _update(folder, empty | _network(OF_WORDS, *zeros) | _network(OF_GAPS, *zeros))
    pack = Pack(folder)
    resources = Resources(pack, _SETTINGS.of_language)
    by_code = {pack.words.code(word): word for word in pack.lexicon.graph.completions("")}
    words = [by_code.get(chr(FIRST_CODE + rank), "") for rank in range(_WORDS)]
    rows = [_alternatives(word, resources) if word else [] for word in words]
    splits = [_split_odds(word, pack.words) for word in words]
    tables = {
        "counts": array("B", [*map(len, rows), 0]),
        "splits": array("b", [round(odds / ODDS_STEP) for odds in (*splits, _NO_SPLIT)]),
        "units": array("H", [unit for row in rows for unit, _ in row]),
        "odds": array("b", [odds for row in rows for _, odds in row]),
    }
    _update(folder, tables)


class _Gatherer:
    """Has the engine read annotated text, and keeps the features of some tokens. A subclass says which."""

    def __init__(self) -> None:
        self._checker = Checker(personal=False)
        hide_screens(self._checker, [GAP_SCREEN])
        self._english = english = self._checker.pipeline(_SETTINGS).language
        self._detector, self._rank = english.resources.detector, english.rank
        # The networks that are being replaced must have no say in what the new ones learn.
        self._detector.suspicion = lambda view: 0.0  # type: ignore[method-assign]
        english.doubts_gap = lambda view: False
        self._record = Record("", [])
        self._sentence, self._features = None, np.empty(0, np.float32)
        self._examples: list[tuple[Floats, bool]] = []

    def examples(self, records: list[Record]) -> Examples:
        for self._record in records:
            list(self._checker.window(_SETTINGS).read(self._record.text))
        return Examples(*map(np.array, zip(*self._examples, strict=True)))

    def _is_near_error(self, view: View) -> bool:
        span = view.span(view.focus - 1, view.focus + 2)
        return any(error.touches(*span) for error in self._record.errors)

    def _row(self, view: View, index: int) -> Floats:
        if self._sentence is not view.encoding:
            self._sentence, self._features = view.encoding, self._detector.features([view.encoding])
        row: Floats = self._features[len(view.earlier) + index].copy()
        return row


class _GapGatherer(_Gatherer):
    """Keeps each common word, for the gap before it, and each comma."""

    def __init__(self) -> None:
        super().__init__()
        self._english.rank = lambda view: None  # type: ignore[method-assign]
        self._english.doubts_gap = self._keep

    def _keep(self, view: View) -> bool:
        if view.focus and view.word.status is Status.ORDINARY:
            kinds = self._kinds_of_error(view) if self._is_near_error(view) else set()
            self._examples.append((self._row(view, view.focus), bool(kinds - {_EXTRA_COMMA})))
            if view.words[view.focus - 1].token.text == COMMA:
                self._examples.append((self._row(view, view.focus - 1), _EXTRA_COMMA in kinds))
        return False

    def _kinds_of_error(self, view: View) -> set[str]:
        """Returns the origins of the proposals that are right."""
        options = self._english.finder.find(view._replace(word=view.word._replace(status=Status.GAP)))
        if options is None:
            return set()
        right, numbered = right_outcomes(self._record, options), enumerate(options.candidates, FIRST_CANDIDATE)
        return {candidate.proposal.origin for number, candidate in numbered if number in right}


class _WordGatherer(_Gatherer):
    """Keeps the common words."""

    def __init__(self) -> None:
        super().__init__()
        self._english.rank = self._rank_near_errors  # type: ignore[method-assign]

    def _rank_near_errors(self, view: View) -> Ranking | None:
        """Keeps the word as an example, unless it is near an error that the judge does not find in it."""
        if view.word.status is not Status.ORDINARY:
            return None
        if not self._is_near_error(view):
            self._keep(view, is_error=False)
            return None
        ranking = self._rank(view)
        if ranking and self._is_found(ranking):
            self._keep(view, is_error=True)
        return ranking

    def _is_found(self, ranking: Ranking) -> bool:
        """Whether the word is rightly corrected, by a proposer that searches."""
        best = ranking.best
        if best is None or not best.proposal.replacement or best.proposal.origin.startswith(_RULES):
            return False
        outcome = FIRST_CANDIDATE + ranking.options.candidates.index(best.candidate)
        return ranking.correctable > _FOUND and outcome in right_outcomes(self._record, ranking.options)

    def _keep(self, view: View, is_error: bool) -> None:
        self._examples.append((self._row(view, view.focus)[:-GAP_COLUMNS], is_error))


def _examples_in(network: str, records: list[Record]) -> Examples:
    return (_GapGatherer() if network == OF_GAPS else _WordGatherer()).examples(records)


def gather(network: str, records: list[Record]) -> Examples:
    """Returns the examples for one of the networks, `OF_WORDS` or `OF_GAPS`."""
    with ProcessPoolExecutor() as pool:
        parts = pool.map(_examples_in, [network] * _PARTS, [records[part::_PARTS] for part in range(_PARTS)])
        return Examples(*map(np.concatenate, zip(*parts, strict=True)))


def fit_network(name: str, examples: Examples, folder: Path = paths.PACK) -> None:
    """Fits the network, and writes it beside the tables in the pack."""
    from sklearn.neural_network import MLPClassifier  # It is slow to import.

    is_used = examples.is_error | (np.arange(len(examples.is_error)) % _RIGHT_ONE_IN == 0)
    features, is_error = examples.features[is_used], examples.is_error[is_used]
    mean, spread = features.mean(0), features.std(0) + 1e-3
    network = MLPClassifier([_HIDDEN_SIZE], alpha=0.1, batch_size=512, learning_rate_init=0.002, random_state=0)
    for _ in range(_EPOCHS):
        network.partial_fit((features - mean) / spread, is_error, classes=[False, True])
    (hidden, output), (biases, output_bias) = network.coefs_, network.intercepts_
    # The scaling of the features and the thinning of the right words are taken into the weights.
    hidden = hidden / spread[:, None]
    _update(folder, _network(name, hidden, biases - mean @ hidden, output, output_bias - np.log(_RIGHT_ONE_IN)))
