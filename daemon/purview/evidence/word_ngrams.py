"""How much better each candidate fits its neighbours than the text as it stands, by the word trigram model."""

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.models.ngrams import NAME, UNKNOWN
from purview.view import Component, Resources, Word

_TUNED = tuned("word_ngrams")


class WordNgrams(Component):
    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._model = self.pack.words

    def add_features(self, options: Options) -> None:
        words, model, focus = options.view.words, self._model, options.view.focus
        spans: dict[tuple[int, int], tuple[str, str, float, float]] = {}
        for candidate in options.candidates:
            start, end = span = candidate.proposal.indexes
            if span not in spans:
                left, right = self.bigrams.context(options.view, start, end)
                written = "".join([word.code for word in words[start:end]])
                spelt_out = sum(self._novelty(words[index]) for index in range(start, end) if index != focus)
                as_written = sum(model.costs(left + written + right, len(left))) + spelt_out
                spans[span] = left, right, as_written, sum(map(model.cost, written)) + spelt_out
            left, right, as_written, rarity = spans[span]
            stand_in = model.code(UNKNOWN if (candidate.proposal.replacement or "").islower() else NAME)
            codes = [model.code(word) for word in candidate.words]
            code = "".join([known or stand_in for known in codes])
            commoner = rarity - sum(map(model.cost, code))
            candidate.features["words: context"] = (
                as_written - sum(model.costs(left + code + right, len(left))) - commoner
            )
            candidate.features["words: frequency"] = commoner - _TUNED.unmodelled_cost * codes.count("")
        if options.view.word.is_nonword:
            options.keep["words: novelty"] = -self._novelty(options.view.word)
            options.other_error["words: novelty if another error"] = options.keep["words: novelty"]

    def _novelty(self, word: Word) -> float:
        return 0.0 if self._model.code(word.key) else self.vocabulary.novelty(word.key)
