"""Scores a word against its two neighbours."""

from purview.languages.english.component import Component
from purview.languages.english.models import WordModel
from purview.languages.english.vocabulary import CandidateSearch
from purview.text.letters import Case
from purview.view import Status, View, Word

# How many words a trigram reaches to each side.
_REACH = 2


class Bigrams(Component):
    """Gives the codes around a word in the purview, and their costs as bigrams."""

    search: CandidateSearch
    words: WordModel

    def code_as_meant(self, word: Word) -> str:
        """Returns the code of a word after the focus.

        It has had no verdict yet, so a slip there is read as its likeliest correction.
        """
        if word.status is Status.UNKNOWN and word.case is Case.LOWER:
            return self.words.code(self.search.guess(word.key)) or word.code
        return word.code

    def codes_around(self, view: View) -> tuple[str, str]:
        """Returns one character of code from each side of the focus, or "" for a side that has none."""
        words, focus = view.words, view.focus
        left = words[focus - 1].code[-1:] if focus else ""
        right = self.code_as_meant(words[focus + 1])[:1] if focus + 1 < len(words) else ""
        return left, right

    def context(self, view: View, start: int, end: int) -> tuple[str, str]:
        """Returns the codes to the left and right of these words, as far as a trigram reaches."""
        left = "".join([word.code for word in view.words[max(0, start - _REACH - 1) : start]])
        right = "".join([self.code_as_meant(word) for word in view.words[end : end + _REACH]])
        return left[-_REACH:], right[:_REACH]

    def fit(self, view: View) -> float:
        """Returns how much less the focus and the next word cost as bigrams than each alone."""
        (left, right), code = self.codes_around(view), view.word.code
        return sum(map(self.words.cost, code + right)) - self.cost(left + code + right, len(left))

    def cost(self, codes: str, start: int) -> float:
        """Returns the total cost of the codes from `start` on, each given the one before."""
        return sum([self.words.cost(codes[max(0, end - 2) : end]) for end in range(start + 1, len(codes) + 1)])
