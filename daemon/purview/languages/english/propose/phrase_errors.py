"""Bowden's simple phrase errors: a doubled word, and a function word missing or left over.

For a word or a pair that comes twice, a single copy is proposed. A listed function word is put in, or left out, where
the bigrams then do better by more than such a slip costs.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf
from typing import NamedTuple

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import Bigrams
from purview.languages.english.models import WordModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.view import Proposal, Status, View, Word

_TUNED = tuned("phrase_errors")


def adjoins(first: Word, second: Word) -> bool:
    """Whether the two are words with only white space between, and the first has no mark."""
    are_words = first.status is not Status.SYMBOL and second.status is not Status.SYMBOL
    return are_words and second.gap.isspace() and not first.marked


class DoubledWords(Component):
    """Proposes a single copy of a word, or of a pair of words, that comes twice and ends at the focus."""

    applies_to = (Status.ORDINARY,)

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        words, end = view.words, view.focus + 1
        for size in (1, 2):
            if end < 2 * size or words[end - 1 - size].key != view.word.key:
                continue
            both = words[end - 2 * size : end]
            if both[0].key != both[size].key or not all(map(adjoins, both, both[1:])):
                continue
            # A capital inside a sentence makes it a name, or a heading and then its text.
            is_name = both[size].case is not Case.LOWER and (end > 2 * size + 1 or size > 1)
            if not is_name and not any(word.token.compound for word in both):
                once = " ".join(word.token.text for word in both[:size])
                yield Proposal(end - 2 * size, end, once, "doubled-word", _TUNED.doubled_cost, always_scored=True)


class _Follower(NamedTuple):
    """A function word that often follows some word, with its cost there."""

    word: str
    code: str
    cost: float


class FunctionWords(Component):
    """Proposes a function word before the focus, or the removal of one that is in focus, by the bigrams.

    The cloze model finds nearly all of these too. This is Bowden's method, which needs no network.
    """

    bigrams: Bigrams
    facts: Facts
    words: WordModel

    applies_to = (Status.ORDINARY,)

    def __post_init__(self) -> None:
        listed = self.facts["function-words"]
        self._missing, self._extra = listed["missing"], frozenset(listed["extra"])
        self._followers = lru_cache(maxsize=1 << 7)(self._followers_of)

    def _followers_of(self, left: str, extra_margin: float) -> list[_Follower]:
        """Returns the words that writers drop and that are likely after the code `left`."""
        followers = []
        for word in self._missing:
            code = self.words.code(word)
            cost = self.words.pair_cost(left + code)
            if cost < _TUNED.likely_follower + extra_margin:
                followers.append(_Follower(word, code, cost))
        return followers

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, focus, cost = view.word, view.neighbour(-1), view.focus, self.words.pair_cost
        if not before or not adjoins(before, word) or before.is_nonword:
            return
        left, right = self.bigrams.codes_around(view)
        as_written, margin = cost(left + word.code[0]), _TUNED.margin + view.extra_margin
        for missing, code, cost_after_left in self._followers(left, view.extra_margin):
            with_missing = cost_after_left + cost(code + word.code[0]) + _TUNED.missing_cost
            if with_missing - margin < as_written and missing != word.key:
                yield Proposal(focus, focus + 1, f"{missing} {word.token.text}", "missing-word", _TUNED.missing_cost)
        may_be_extra = word.key in self._extra and word.case is Case.LOWER
        if may_be_extra and right and not (word.token.compound or before.token.compound):
            gain = as_written + cost(word.code + right) - cost(left + right)
            if gain > _TUNED.extra_cost - margin and word.code != right:
                yield Proposal(focus - 1, focus + 1, before.token.text, "extra-word", _TUNED.extra_cost)
