"""The detector's tables: what each word may be a slip for, and two small networks, for words and for gaps."""

from collections.abc import Iterable, Mapping
from math import exp
from pathlib import Path

import numpy as np

from purview.languages.english.models.cloze import ClozeModel, Floats, Indexes
from purview.languages.english.models.ngrams import FIRST_CODE
from purview.lexicon.storage import map_arrays

FILE = "detector.bin"
# The arrays of a network, and what their names begin with for each.
LAYERS = ("hidden", "biases", "output", "output bias")
OF_WORDS, OF_GAPS = "", "gap "
# The kinds of alternative: another form of the word, or another word.
KINDS = 2
ODDS_STEP = 1 / 4
MOST_ALTERNATIVES = 16
_SLOTS = np.arange(MOST_ALTERNATIVES)
# How many of the likeliest alternatives are described one by one, and the log odds of one that is not there.
_BEST, _LEAST = 2, -20.0


class Network:
    """A network with one hidden layer, whose arrays' names begin with `prefix`."""

    def __init__(self, arrays: Mapping[str, Floats], prefix: str) -> None:
        hidden, self._biases, self._output, (self._output_bias,) = (arrays[prefix + name] for name in LAYERS)
        self._hidden = hidden.reshape(-1, len(self._biases))

    def log_odds(self, features: Floats) -> Floats:
        """Returns the log odds of an error for each row of features."""
        log_odds: Floats = np.maximum(features @ self._hidden + self._biases, 0) @ self._output + self._output_bias
        return log_odds


class DetectorModel:
    """The tables are in the order of the word model's codes. Their last row is for a word that has no code."""

    def __init__(self, pack: Path) -> None:
        arrays = {name: np.asarray(values) for name, values in map_arrays(pack / FILE).items()}
        self._counts, self._splits = arrays["counts"], arrays["splits"]
        self._starts = np.cumsum(self._counts, dtype=np.int32) - self._counts
        self._units, self._odds_and_kinds = arrays["units"], arrays["odds"]
        self.of_words, self.of_gaps = Network(arrays, OF_WORDS), Network(arrays, OF_GAPS)

    def rows(self, codes: Iterable[str]) -> Indexes:
        """Returns the row for each word, by its code."""
        last = len(self._counts) - 1
        return np.array([min(ord(code) - FIRST_CODE, last) if len(code) == 1 else last for code in codes])

    def split_odds(self, rows: Indexes) -> Floats:
        """Returns the log odds, out of context, on the likeliest two words that each may be a run-on of."""
        return self._splits[rows] * np.float32(ODDS_STEP)

    def of_alternatives(self, cloze: ClozeModel, blanks: Floats, rows: Indexes, fits: Floats) -> list[Floats]:
        """Returns columns for words that have these `fits`: the log odds on each kind of alternative, and on the best.

        Out of context, the odds that an alternative was meant are the slip's probability times how much commoner it
        is, by Bayes's rule. The blank multiplies them by how much better it fits.
        """
        entries, is_listed = self._starts[rows, None] + _SLOTS, self._counts[rows, None] > _SLOTS
        units = self._units.take(entries, mode="clip") * is_listed
        steps, is_form = np.divmod(self._odds_and_kinds.take(entries, mode="clip") * is_listed, KINDS)
        alone = steps * np.float32(ODDS_STEP)
        here = np.where(is_listed, alone + cloze.fits(blanks[:, None], units) - fits[:, None], _LEAST)
        by_kind = [np.log(np.vecdot(np.exp(here), is_form == kind) + exp(_LEAST)) for kind in range(KINDS)]
        best = np.arange(len(rows))[:, None], np.argsort(-here, kind="stable")[:, :_BEST]
        return [*by_kind, here[best], alone[best], is_form[best], cloze.unit_costs(units[best])]
