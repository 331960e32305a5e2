"""The detector: one pass over a sentence scores each word and each gap, and only the suspects are searched.

The cloze model says how well each word fits, how well its alternatives would, and what belongs in the gap before it.
The word n-grams say which of the sentence's pairs and triples have been seen. A small network turns all that into the
log odds that the judge would find an error there. It sees no more words ahead than the purview does, so a whole
sentence gets the scores that its words got while they were typed.
"""

from math import inf

import numpy as np

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import Bigrams, ClozeScorer
from purview.languages.english.context.cloze import EncodedSentence
from purview.languages.english.models import WordModel
from purview.languages.english.models.cloze import AHEAD, VECTOR_STEP, Floats, Indexes
from purview.languages.english.models.detector import DetectorModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import COMMA, HYPHEN
from purview.view import Status, View, Word

_TUNED = tuned("detector")
_MARKS = COMMA, HYPHEN


class Detector(Component):
    """Scores the words and the gaps of a sentence that the cloze model has read."""

    bigrams: Bigrams
    cloze: ClozeScorer
    facts: Facts
    model: DetectorModel
    words: WordModel

    def __post_init__(self) -> None:
        self.threshold: float = _TUNED.threshold
        # What may be missing from a gap.
        self.fillers = [*_MARKS, *self.facts["function-words"]["missing"]]
        units, costs = zip(*(self.cloze.unit_and_cost(filler, False) for filler in ("", *self.fillers)), strict=True)
        self._filler_units, self._filler_costs = np.array(units), np.array(costs, np.float32)

    def shortfall(self, view: View) -> float:
        """Returns the log odds that the focus lacks to be a suspect: less than 0 if it is one, as a non-word is."""
        if view.word.status is not Status.ORDINARY:
            return -inf
        return self.threshold - view.search_margin - self.suspicion(view)

    def suspicion(self, view: View) -> float:
        """Returns the log odds of an error in the focus, or in the gap before it. The later words are scored too."""
        sentence: EncodedSentence = view.encoding
        index, ahead = len(view.earlier) + view.focus, len(view.words) - 1 - view.focus
        if ahead > AHEAD or index + ahead == len(sentence.words) - 1:
            ahead = AHEAD
        if (index, ahead) not in sentence.suspicions:
            log_odds = self.model.log_odds(self.features(sentence, index, ahead))
            sentence.suspicions.update({(n, ahead): odds for n, odds in enumerate(log_odds.tolist(), index)})
        return sentence.suspicions[index, ahead]

    def features(self, sentence: EncodedSentence, first: int, ahead: int) -> Floats:
        """Returns a row for each token from the `first` on, each of which sees so many tokens `ahead`."""
        blanks, gaps, seen = self._blanks(sentence, first, ahead)
        columns = [
            *self._of_blanks(sentence, first, blanks),
            np.logaddexp.reduce(self._gap_odds(gaps)[:, len(_MARKS) :], axis=1),
            seen,
            *self._of_neighbours(sentence.words, first, ahead),
        ]
        return np.column_stack(columns).astype(np.float32)

    def gap_odds(self, sentence: EncodedSentence) -> Floats:
        """Returns the log odds on each of the `fillers` against nothing, in the gap before each token."""
        _, gaps, _ = self._blanks(sentence, 0, AHEAD)
        return self._gap_odds(gaps)

    def _gap_odds(self, gaps: Floats) -> Floats:
        scores = self.cloze.model.fits(gaps[:, None], self._filler_units) - self._filler_costs
        return scores[:, 1:] - scores[:, :1]

    def _blanks(self, sentence: EncodedSentence, first: int, ahead: int) -> tuple[Floats, Floats, Indexes]:
        """Returns the blank of each token from the `first` on, that of its gap, and how many units it sees ahead."""
        # Three places in a row: before the gap, before the token, and the token's last.
        gap, before, last = (
            sentence.before_gap[first:-1],
            sentence.before_word[first:],
            sentence.before_gap[first + 1 :],
        )
        last_seen = sentence.before_gap.take(np.arange(first, len(sentence.words)) + 1 + ahead, mode="clip")
        places = np.concatenate([[before, last, last_seen], [gap, before, last_seen]], axis=1)
        blanks = self.cloze.blanks(sentence, *places)
        return blanks[: len(last)], blanks[len(last) :], np.minimum(last_seen - last, AHEAD)

    def _of_blanks(self, sentence: EncodedSentence, first: int, blanks: Floats) -> list[Floats]:
        """Returns the columns that compare each word with what else might stand in its place."""
        cloze, units = self.cloze.model, sentence.units[sentence.before_gap[first + 1 :]]
        rows = self.model.rows(word.code for word in sentence.words[first:])
        fits = cloze.fits(blanks, units)
        return [
            fits,
            *self.model.of_alternatives(cloze, blanks, rows, fits),
            cloze.fits(blanks, self._filler_units[:1]) - fits,
            self.model.split_odds(rows),
            cloze.input_vectors[units] * np.float32(VECTOR_STEP),
        ]

    def _of_neighbours(self, words: list[Word], first: int, ahead: int) -> list[Floats]:
        """Returns the columns that describe each token, the one before it, and the next two if they are seen."""
        start = max(0, first - 1)
        described = self._described(words, start)
        padded = np.zeros((len(words) - first + 3, described.shape[1]), np.float32)
        padded[start - first + 1 : -2] = described
        return [padded[1 + offset :][: len(words) - first] * (offset <= ahead) for offset in (-1, 0, 1, 2)]

    def _described(self, words: list[Word], start: int) -> Floats:
        """Returns a row for each token from `start` on, which depends on no later token."""
        grams: list[str] = []
        history, joined, flags = "", [], []
        for index in range(max(0, start - 2), len(words)):
            word, code = words[index], self.bigrams.code_as_meant(words[index])
            if index >= start:
                grams += code[:1], history[-1:] + code[:1], history + code[:1]
                joined.append(self._joined_cost(words[index - 1], word) if index else 0.0)
                has_capital, is_symbol = word.case is not Case.LOWER, word.status is Status.SYMBOL
                flags.append((len(word.key), has_capital, is_symbol, word.status is Status.UNKNOWN, word.gap == " "))
            history = (history + code)[-2:]
        costs = self.words.listed_costs(grams).reshape(-1, 3)
        is_seen = ~np.isnan(costs)
        costs = np.where(is_seen, costs, 0)
        fits = (costs[:, :1] - costs[:, 1:]) * is_seen[:, 1:]
        return np.column_stack([costs[:, 0], fits, is_seen, joined, flags])

    def _joined_cost(self, before: Word, word: Word) -> float:
        """Returns how common the two would be as one word, or 0 if they make none."""
        if before.status is Status.SYMBOL or word.status is Status.SYMBOL:
            return 0.0
        whole = before.key + word.key
        return _TUNED.rarest - self.words.word_cost(whole) if self.words.has(whole) else 0.0
