"""How much better each candidate fits its neighbours than the text as it stands, by the word trigram model."""

from purview.evidence.hearing import Hearing
from purview.models.ngrams import NAME, UNKNOWN
from purview.propose.tools import Tools
from purview.propose.view import Word

_REACH = 2
# What a personal word, or another that the model lacks, costs beyond being unknown.
_UNMODELLED_COST = 4.0


class WordNgrams:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._model = tools.pack.words

    def testify(self, hearing: Hearing) -> None:
        words, model, focus = hearing.view.words, self._model, hearing.view.focus
        spans: dict[tuple[int, int], tuple[str, str, float, float]] = {}
        for candidate in hearing.candidates:
            start, end = span = candidate.proposal[:2]
            if span not in spans:
                left = "".join([word.code for word in words[max(0, start - _REACH - 1) : start]])[-_REACH:]
                right = "".join([self._tools.code_as_meant(word) for word in words[end : end + _REACH]])[:_REACH]
                written = "".join([word.code for word in words[start:end]])
                spelt_out = sum(self._novelty(words[index]) for index in range(start, end) if index != focus)
                as_written = sum(model.costs(left + written + right, len(left))) + spelt_out
                spans[span] = left, right, as_written, sum(map(model.cost, written)) + spelt_out
            left, right, as_written, rarity = spans[span]
            stand_in = model.code(UNKNOWN if (candidate.proposal.replacement or "").islower() else NAME)
            codes = [model.code(word) for word in candidate.words]
            code = "".join([known or stand_in for known in codes])
            commoner = rarity - sum(map(model.cost, code))
            candidate.evidence["words: context"] = (
                as_written - sum(model.costs(left + code + right, len(left))) - commoner
            )
            candidate.evidence["words: frequency"] = commoner - _UNMODELLED_COST * codes.count("")
        if hearing.view.word.doubtful:
            hearing.keep["words: novelty"] = -self._novelty(hearing.view.word)
            hearing.lost["words: novelty if lost"] = hearing.keep["words: novelty"]

    def _novelty(self, word: Word) -> float:
        return 0.0 if self._model.code(word.key) else self._tools.novelty(word.key)
