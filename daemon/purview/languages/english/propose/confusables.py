"""Real words that may have been meant for a real word: its near neighbours, homophones and other forms.

Nearly every word has some, and nearly all are very unlikely. Two bigrams tell which are worth scoring.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams
from purview.languages.english.models import WordModel
from purview.languages.english.models.confusions import Confusion, Link
from purview.languages.english.vocabulary import ConfusionSets, Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import in_style_of
from purview.view import Proposal, Status, View

ORIGINS = {
    Link.KEYBOARD: "near-word",
    Link.APOSTROPHE: "apostrophe",
    Link.SOUND: "homophone",
    Link.NUMBER: "number",
    Link.VERB_FORM: "verb-form",
    Link.OTHER_FORM: "word-form",
    Link.FREQUENCY: "function-word",
    Link.CORRECTED: "often-corrected",
}
_TUNED = tuned("confusables")
_MARGINS = {Link[name.upper()]: margin for name, margin in _TUNED.margins.items()}


class _Alternative(NamedTuple):
    """A confusion, with what the test of bigrams needs. They sort by their fields, in this order."""

    # The least that it could cost with its bigrams, in any context.
    lower_bound: float
    # What is added to the cost of its bigrams: that of the slip, less the margin.
    penalty: float
    code: str
    confusion: Confusion


class Confusables(Component):
    """Proposes each confusion whose two bigrams, with its penalty, cost less than those of the written word."""

    bigrams: Bigrams
    confusions: ConfusionSets
    lexicon: Lexicon
    vocabulary: Vocabulary
    words: WordModel

    applies_to = (Status.ORDINARY,)

    def __post_init__(self) -> None:
        self._alternatives = lru_cache(maxsize=1 << 7)(self._alternatives_to)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, pair_cost = view.word, self.words.pair_cost
        if not self.confusions.may_be_confused(view):
            return
        left, right = self.bigrams.codes_around(view)
        to_beat = self.bigrams.cost(left + word.code + right, len(left)) + view.search_margin
        for lower_bound, penalty, code, confusion in self._alternatives(word.key):
            if lower_bound >= to_beat:
                break
            total = penalty + pair_cost(left + code[0])
            if len(code) > 1:
                total += pair_cost(code)
            if total >= to_beat or (right and total + pair_cost(code[-1] + right) >= to_beat):
                continue
            if self.vocabulary.can_suggest(confusion.meant):
                replacement = in_style_of(word.token.text, self.lexicon.spelling(confusion.meant))
                origin, is_pair = ORIGINS[confusion.link], self._is_apostrophe_pair(word.key, confusion)
                yield Proposal(view.focus, view.focus + 1, replacement, origin, confusion.cost, always_scored=is_pair)

    def _alternatives_to(self, word: str) -> list[_Alternative]:
        """Returns them by rising lower bound, so that a search can stop at the first that is too costly."""
        alternatives = []
        for confusion in self.confusions.modelled(word).values():
            if self._is_apostrophe_pair(word, confusion):
                margin = _TUNED.apostrophe_pair_margin
            else:
                margin = _MARGINS.get(confusion.link, _TUNED.usual_margin)
            code, penalty = self.words.code(confusion.meant), confusion.cost - margin
            lower_bound = penalty + max(0, self.words.cost(code[0]) - _TUNED.most_from_context)
            alternatives.append(_Alternative(lower_bound, penalty, code, confusion))
        return sorted(alternatives)

    def _is_apostrophe_pair(self, word: str, confusion: Confusion) -> bool:
        """Whether these are two very common words that only an apostrophe tells apart, as "its" and "it's" are."""
        if confusion.link is not Link.APOSTROPHE:
            return False
        return bool(max(map(self.vocabulary.rarity, (word, confusion.meant))) < _TUNED.very_common)
