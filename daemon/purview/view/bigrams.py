"""How well a word goes with its two neighbours: the cheap test of whether a better one is worth searching for."""

from purview.models.ngrams import WordModel
from purview.text.letters import Case
from purview.view.purview import View
from purview.view.search import CandidateSearch
from purview.view.word import Status, Word

_REACH = 2


class Bigrams:
    def __init__(self, model: WordModel, search: CandidateSearch) -> None:
        self._model, self._search = model, search

    def code_as_meant(self, word: Word) -> str:
        """A word after the focus has had no verdict yet, so a slip there is read as its likeliest correction."""
        if word.status is Status.UNKNOWN and word.case is Case.LOWER:
            return self._model.code(self._search.guess(word.key)) or word.code
        return word.code

    def codes_around(self, view: View) -> tuple[str, str]:
        """The word model's code for what comes just before the focus, and just after."""
        words, focus = view.words, view.focus
        left = words[focus - 1].code[-1:] if focus else ""
        return left, self.code_as_meant(words[focus + 1])[:1] if focus + 1 < len(words) else ""

    def context(self, view: View, start: int, end: int) -> tuple[str, str]:
        """The same for all that a trigram reaches, to each side of these words."""
        left = "".join([word.code for word in view.words[max(0, start - _REACH - 1) : start]])
        right = "".join([self.code_as_meant(word) for word in view.words[end : end + _REACH]])
        return left[-_REACH:], right[:_REACH]

    def fit(self, view: View) -> float:
        """By how much the word's bigrams with its two neighbours beat chance."""
        (left, right), code = self.codes_around(view), view.word.code
        if left and right and len(code) == 1:
            # The same sum as below, for nearly every word of a text.
            cost = self._model.cost
            return cost(code) + cost(right) - (cost(left + code) + cost(code + right))
        return sum(map(self._model.cost, code + right)) - self.cost(left + code + right, len(left))

    def cost(self, codes: str, start: int) -> float:
        return sum([self._model.cost(codes[max(0, end - 2) : end]) for end in range(start + 1, len(codes) + 1)])
