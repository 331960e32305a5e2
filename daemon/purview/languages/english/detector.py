"""The detector: one pass over a sentence scores each word and each gap, and only the suspects are searched.

The cloze model says how well each word fits, how well its alternatives would, and what belongs in the gap before it.
The word n-grams say which of the sentence's pairs and triples have been seen. A small network turns all that into the
log odds that the judge would find an error in the word, and another into those that something is missing before it or
that it is left over. They see no more words ahead than the purview does, so a whole sentence gets the scores that its
words got while they were typed.
"""

from collections.abc import Sequence

import numpy as np

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import Bigrams, ClozeScorer
from purview.languages.english.context.cloze import EncodedSentence, GapOdds
from purview.languages.english.models import TagModel, WordModel
from purview.languages.english.models.cloze import AHEAD, VECTOR_STEP, Floats
from purview.languages.english.models.detector import DetectorModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import COMMA, HYPHEN, NUMBER, PAUSE
from purview.view import Status, View, Word

_TUNED = tuned("detector")
_MARKS = COMMA, HYPHEN
GAP_COLUMNS = len(GapOdds._fields)
_TWO_NUMBERS = [NUMBER, NUMBER]
# These are asked about at every token, and fetching a member from its enum is slow.
_LOWER, _ORDINARY, _SYMBOL, _UNKNOWN = Case.LOWER, Status.ORDINARY, Status.SYMBOL, Status.UNKNOWN


class Detector(Component):
    """Scores the words and the gaps of a sentence that the cloze model has read."""

    bigrams: Bigrams
    cloze: ClozeScorer
    facts: Facts
    model: DetectorModel
    tags: TagModel
    words: WordModel

    def __post_init__(self) -> None:
        self.threshold: float = _TUNED.threshold
        self.gap_threshold: float = _TUNED.gap_threshold
        # What may be missing from a gap.
        self.fillers = [*_MARKS, *self.facts["function-words"]["missing"]]
        of_fillers = [self.cloze.model.unit_and_cost(filler, False) for filler in ("", *self.fillers)]
        units, costs = zip(*of_fillers, strict=True)
        self._filler_units, self._filler_costs = np.array(units), np.array(costs, np.float32)

    def shortfall(self, view: View) -> float:
        """Returns the log odds that an ordinary word lacks to be a suspect: less than 0 if it is one."""
        return self.threshold - view.search_margin - view.screen_margin - self.suspicion(view)

    def suspicion(self, view: View) -> float:
        """Returns the log odds of an error in the focus."""
        return self._scores(view, view.focus)[0]

    def suspicion_at(self, view: View, index: int) -> float:
        """Returns the same for this token of the view. A negative index is of a word that has left it."""
        return self._scores(view, index)[0]

    def odds_at(self, view: View, index: int) -> GapOdds:
        """Returns what might be put before this token of the view, or that it might be taken out."""
        return GapOdds(*self._scores(view, index)[2:])

    def doubts_gap(self, view: View) -> bool:
        """Whether something may be missing before the focus, or it or a comma before it may be left over."""
        word, focus, least = view.word, view.focus, self.gap_threshold - view.search_margin - view.screen_margin
        if not focus or word.status is not _ORDINARY:
            return False
        if self._scores(view, focus)[1] > least:
            return True
        if view.words[focus - 1].token.text == COMMA and self._scores(view, focus - 1)[1] > least:
            return True
        if word.case is _LOWER:
            return False
        # A number is never in focus, so a gap between two belongs to the word before them.
        return self.is_known_with_comma(view, focus - 1) or view.keys(focus + 1, focus + 3) == _TWO_NUMBERS

    def is_known_with_comma(self, view: View, index: int) -> bool:
        """Whether this word and the focus are names that the corpus has with a comma between, as a town and its state.

        The cloze model knows few names.
        """
        names, model = (view.words[index], view.word), self.words
        if not view.may_be_name or not all(map(self._is_known_name, names)):
            return False
        first, second, comma = names[0].code, names[1].code, model.code(PAUSE)
        if not model.has_seen(first + comma + second):
            return False
        extra_cost = sum(model.costs(first + comma + second, 1)) - model.cost(first + second)
        return bool(extra_cost < _TUNED.most_comma_cost)

    def _is_known_name(self, word: Word) -> bool:
        return word.case is Case.TITLE and self.words.has(word.key) and self.tags.likeliest(word.key) == "NNP"

    def _scores(self, view: View, index: int) -> tuple[float, ...]:
        """Returns the log odds of an error in this token of the view and in its gap, and then its `GapOdds`."""
        sentence: EncodedSentence = view.encoding
        index, ahead = len(view.earlier) + index, len(view.words) - 1 - index
        if ahead > AHEAD or index + ahead == len(sentence.words) - 1:
            ahead = AHEAD
        if (index, ahead) not in sentence.suspicions:
            self.score([sentence], index, ahead)
        return sentence.suspicions[index, ahead]

    def score(self, sentences: Sequence[EncodedSentence], first: int = 0, ahead: int = AHEAD) -> None:
        """Notes the scores of each sentence's tokens from the `first` on, each of which sees so many `ahead`."""
        features = self.features(sentences, first, ahead)
        of_words = self.model.of_words.log_odds(features[:, :-GAP_COLUMNS])
        columns = of_words, self.model.of_gaps.log_odds(features), *features[:, -GAP_COLUMNS:].T
        rows = zip(*(column.tolist() for column in columns), strict=True)
        for sentence in sentences:
            sentence.suspicions.update({(n, ahead): next(rows) for n in range(first, len(sentence.words))})

    def features(self, sentences: Sequence[EncodedSentence], first: int = 0, ahead: int = AHEAD) -> Floats:
        """Returns a row for each of those tokens. It ends in the `GapOdds`, which only the network for gaps sees."""
        cloze = self.cloze.model
        blanks, gaps, units, seen = self.cloze.token_blanks(sentences, first, ahead)
        rows = self.model.rows(word.code for one in sentences for word in one.words[first:])
        fits, of_fillers = cloze.fits(blanks, units), self._gap_odds(gaps)
        gain_of_nothing = cloze.fits(blanks, self._filler_units[:1]) - fits
        of_any_word = np.logaddexp.reduce(of_fillers[:, len(_MARKS) :], axis=1)
        columns = [
            fits,
            *self.model.of_alternatives(cloze, blanks, rows, fits),
            gain_of_nothing,
            self.model.split_odds(rows),
            cloze.input_vectors[units] * np.float32(VECTOR_STEP),
            of_any_word,
            seen,
            *self._of_neighbours(sentences, first, ahead),
        ]
        gap_odds = [of_fillers[:, : len(_MARKS)], of_any_word, gain_of_nothing + cloze.unit_costs(units)]
        return np.column_stack([*columns, *gap_odds]).astype(np.float32)

    def gap_odds(self, sentence: EncodedSentence) -> Floats:
        """Returns the log odds on each of the `fillers` against nothing, in the gap before each token."""
        return self._gap_odds(self.cloze.token_blanks([sentence], 0, AHEAD).of_gaps)

    def _gap_odds(self, gaps: Floats) -> Floats:
        scores = self.cloze.model.fits(gaps[:, None], self._filler_units) - self._filler_costs
        return scores[:, 1:] - scores[:, :1]

    def _of_neighbours(self, sentences: Sequence[EncodedSentence], first: int, ahead: int) -> list[Floats]:
        """Returns the columns that describe each token, the one before it, and the next two if they are seen."""
        start, sizes = max(0, first - 1), [len(one.words) for one in sentences]
        described = self._described(sentences, start)
        # Two rows of zeros stand before, between and after the sentences.
        sentence_of = np.repeat(np.arange(len(sizes)), np.array(sizes) - start)
        rows = np.arange(len(described)) + 2 * (sentence_of + 1)
        padded = np.zeros((rows[-1] + 3, described.shape[1]), np.float32)
        padded[rows] = described
        rows = rows[[index >= first for size in sizes for index in range(start, size)]]
        return [padded[rows + offset] * (offset <= ahead) for offset in (-1, 0, 1, 2)]

    def _described(self, sentences: Sequence[EncodedSentence], start: int) -> Floats:
        """Returns a row for each token from `start` on, which depends on no later token."""
        grams: list[str] = []
        of_tokens: list[float] = []
        code_as_meant = self.bigrams.code_as_meant
        for words in (sentence.words for sentence in sentences):
            history = "".join(map(code_as_meant, words[max(0, start - 2) : start]))[-2:]
            before = words[start - 1] if start else None
            for word in words[start:]:
                code = code_as_meant(word)
                grams += code[:1], history[-1:] + code[:1], history + code[:1]
                of_tokens += self._joined_cost(before, word), len(word.key), *_flags(word)
                history, before = (history + code)[-2:], word
        costs = self.words.listed_costs(grams).reshape(-1, 3)
        is_seen = ~np.isnan(costs)
        costs = np.where(is_seen, costs, 0)
        fits = (costs[:, :1] - costs[:, 1:]) * is_seen[:, 1:]
        return np.column_stack([costs[:, 0], fits, is_seen, np.reshape(of_tokens, (len(costs), -1))])

    def _joined_cost(self, before: Word | None, word: Word) -> float:
        """Returns how common the two would be as one word, or 0 if they make none."""
        if before is None or _SYMBOL in (before.status, word.status):
            return 0.0
        whole = before.key + word.key
        return _TUNED.rarest - self.words.word_cost(whole) if self.words.has(whole) else 0.0


def _flags(word: Word) -> tuple[bool, ...]:
    return word.case is not _LOWER, word.status is _SYMBOL, word.status is _UNKNOWN, word.gap.isspace()
