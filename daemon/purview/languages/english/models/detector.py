"""The detector's tables: what each word may be a slip for, and a small network that gives the log odds of an error."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from purview.languages.english.models.cloze import ClozeModel, Floats, Indexes
from purview.languages.english.models.ngrams import FIRST_CODE
from purview.lexicon.storage import map_arrays

FILE = "detector.bin"
# The kinds of alternative: another form of the word, or another word.
KINDS = 2
ODDS_STEP = 1 / 4
_LEAST_ODDS = 1e-9


class DetectorModel:
    """The tables are in the order of the word model's codes. Their last row is for a word that has no code."""

    def __init__(self, pack: Path) -> None:
        arrays = {name: np.asarray(values) for name, values in map_arrays(pack / FILE).items()}
        self._counts, self._splits = arrays["counts"], arrays["splits"]
        self._ends = np.cumsum(self._counts, dtype=np.int32)
        self._units, self._odds, self._kinds = arrays["units"], arrays["odds"] // KINDS, arrays["odds"] % KINDS
        self._biases, self._output, (self._output_bias,) = arrays["biases"], arrays["output"], arrays["output bias"]
        self._hidden = arrays["hidden"].reshape(-1, len(self._biases))

    def rows(self, codes: Iterable[str]) -> Indexes:
        """Returns the row for each word, by its code."""
        last = len(self._counts) - 1
        return np.array([min(ord(code) - FIRST_CODE, last) if len(code) == 1 else last for code in codes])

    def split_odds(self, rows: Indexes) -> Floats:
        """Returns the log odds, out of context, on the likeliest two words that each may be a run-on of."""
        return self._splits[rows] * np.float32(ODDS_STEP)

    def alternative_fits(self, cloze: ClozeModel, blanks: Floats, rows: Indexes) -> Floats:
        """Returns, for each word and kind, the log of the sum over its alternatives of their fit times their odds.

        An alternative's odds are those out of context that it was meant, given the word: by Bayes's rule, the slip's
        probability times how much commoner it is.
        """
        counts = self._counts[rows].astype(np.intp)
        owners = np.repeat(np.arange(len(rows)), counts)
        entries = np.arange(len(owners)) + (self._ends[rows] - np.cumsum(counts))[owners]
        log_odds = cloze.fits(blanks[owners], self._units[entries]) + self._odds[entries] * ODDS_STEP
        totals = np.bincount(KINDS * owners + self._kinds[entries], np.exp(log_odds), KINDS * len(rows))
        return np.log(totals + _LEAST_ODDS, dtype=np.float32).reshape(-1, KINDS)

    def log_odds(self, features: Floats) -> Floats:
        """Returns the log odds of an error for each row of features."""
        log_odds: Floats = np.maximum(features @ self._hidden + self._biases, 0) @ self._output + self._output_bias
        return log_odds
