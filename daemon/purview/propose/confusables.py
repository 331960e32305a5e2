"""Real words that may have been meant for a real word: its near neighbours, homophones and other forms.

Nearly every word has some, and nearly all are very unlikely. Two bigrams tell which are worth scoring.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from purview.lexicon.tuning import tuned
from purview.models.confusions import Confusion, Link
from purview.text.letters import Case, in_style_of, plain
from purview.view import Component, Proposal, Resources, Status, View
from purview.view.vocabulary import Vocabulary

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
# The n-grams know too little of the rarer words of other dialects to doubt them.
_CORPUS_DIALECT = "en_US"
_TUNED = tuned("confusables")
_MARGINS = {Link[name.upper()]: margin for name, margin in _TUNED.margins.items()}


def may_be_confused(vocabulary: Vocabulary, view: View) -> bool:
    """Whether the real word in focus could have been written for another."""
    return _is_plainly_written(view) and not _is_beyond_doubt(vocabulary, view.word.key)


def confusions_of(resources: Resources, word: str) -> dict[str, Confusion]:
    """Returns the word's confusions that the word model can score, by the word that may have been meant."""
    if _is_beyond_doubt(resources.vocabulary, word):
        return {}
    code = resources.pack.words.code
    return {confusion.meant: confusion for confusion in resources.confusions.of(word) if code(confusion.meant)}


def _is_plainly_written(view: View) -> bool:
    """Whether the focus has no unusual capitals, and no apostrophe after it that may make it a possessive already."""
    after = view.neighbour(1)
    return view.word.case in (Case.LOWER, Case.TITLE) and not (after and plain(after.gap).startswith("'"))


def _is_beyond_doubt(vocabulary: Vocabulary, word: str) -> bool:
    """Whether it is a rare regional word, or has an accent, which nobody types by accident."""
    category = vocabulary.lexicon.category(word)
    is_regional = category and _CORPUS_DIALECT not in category.dialects
    return not word.isascii() or bool(is_regional and vocabulary.rarity(word) > _TUNED.regional)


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

    applies_to = (Status.ORDINARY,)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._model = self.pack.words
        self._alternatives = lru_cache(maxsize=1 << 10)(self._alternatives_to)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, pair_cost = view.word, self._model.pair_cost
        if not _is_plainly_written(view):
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
        for confusion in confusions_of(self.resources, word).values():
            if self._is_apostrophe_pair(word, confusion):
                margin = _TUNED.apostrophe_pair_margin
            else:
                margin = _MARGINS.get(confusion.link, _TUNED.usual_margin)
            code, penalty = self._model.code(confusion.meant), confusion.cost - margin
            lower_bound = penalty + max(0, self._model.cost(code[0]) - _TUNED.most_from_context)
            alternatives.append(_Alternative(lower_bound, penalty, code, confusion))
        return sorted(alternatives)

    def _is_apostrophe_pair(self, word: str, confusion: Confusion) -> bool:
        """Whether these are two very common words that only an apostrophe tells apart, as "its" and "it's" are."""
        if confusion.link is not Link.APOSTROPHE:
            return False
        return bool(max(map(self.vocabulary.rarity, (word, confusion.meant))) < _TUNED.very_common)
