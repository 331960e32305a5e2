"""How much better each candidate fits its neighbours than the text as it stands, by the word trigram model."""

from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams
from purview.languages.english.models import WordModel
from purview.languages.english.models.ngrams import NAME
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.text.tokens import UNKNOWN
from purview.view import Options, View, Word

_TUNED = tuned("word_ngrams")


class _Written(NamedTuple):
    """The words that a candidate would replace, as the model sees them."""

    # The codes to each side of them.
    left: str
    right: str
    # Their cost with that of the words to the right, and their own cost out of context.
    cost: float
    rarity: float


class WordNgrams(Component):
    """Gives each candidate its gain in two parts: from being a commoner word, and from fitting the context better."""

    bigrams: Bigrams
    vocabulary: Vocabulary
    words: WordModel

    def add_features(self, options: Options) -> None:
        view, model = options.view, self.words
        # Most candidates replace the same words.
        by_span: dict[tuple[int, int], _Written] = {}
        for candidate in options.candidates:
            span = candidate.proposal.indexes
            if span not in by_span:
                by_span[span] = self._written(view, *span)
            left, right, written_cost, written_rarity = by_span[span]
            stand_in = model.code(UNKNOWN if (candidate.proposal.replacement or "").islower() else NAME)
            codes = [model.code(word) for word in candidate.words]
            code = "".join([known or stand_in for known in codes])
            gain = written_cost - sum(model.costs(left + code + right, len(left)))
            frequency_gain = written_rarity - sum(map(model.cost, code))
            candidate.features["words: context"] = gain - frequency_gain
            candidate.features["words: frequency"] = frequency_gain - _TUNED.unmodelled_cost * codes.count("")
        if view.word.is_nonword:
            options.keep["words: novelty"] = -self._novelty(view.word)
            options.other_error["words: novelty if another error"] = options.keep["words: novelty"]

    def _written(self, view: View, start: int, end: int) -> _Written:
        words, model = view.words, self.words
        left, right = self.bigrams.context(view, start, end)
        code = "".join([word.code for word in words[start:end]])
        # The novelty of the focus is left out, since it is a feature of its own.
        novelty = sum(self._novelty(words[index]) for index in range(start, end) if index != view.focus)
        cost = sum(model.costs(left + code + right, len(left))) + novelty
        return _Written(left, right, cost, sum(map(model.cost, code)) + novelty)

    def _novelty(self, word: Word) -> float:
        return 0.0 if self.words.code(word.key) else self.vocabulary.novelty(word.key)
