"""Words that the cloze model prefers to the one written, by enough to make up for the slip.

A wrong word often goes well with its two neighbours, as in "the keys to the cellar is", so bigrams cannot screen these.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import ClozeScorer
from purview.languages.english.models.confusions import FORMS, Confusion, Link
from purview.languages.english.propose.confusables import ORIGINS
from purview.languages.english.propose.phrase_errors import adjoins
from purview.languages.english.vocabulary import ConfusionSets, Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.view import Proposal, Status, View

_TUNED = tuned("cloze_words")
_PHRASES = tuned("phrase_errors")
_MOST_SLIPS = 2


def _budget(log_odds: float) -> float:
    """Returns the most that a slip may cost, if the model has these log odds on its correction."""
    return float((log_odds + _TUNED.margin) / _TUNED.cost_share)


class _ClozeProposer(Component):
    """Tries a word's alternatives in its blank. A subclass says what they are."""

    cloze: ClozeScorer
    confusions: ConfusionSets
    lexicon: Lexicon
    vocabulary: Vocabulary

    applies_to = (Status.ORDINARY,)

    def _alternatives(self, word: str) -> Sequence[Confusion]:
        raise NotImplementedError

    def _exact_cost(self, word: str, alternative: Confusion) -> float:
        """Returns the channel cost, of which `alternative.cost` may be only a lower bound."""
        return alternative.cost

    def propose(self, view: View) -> Iterator[Proposal]:
        word, start, end, cloze = view.word, view.focus, view.focus + 1, self.cloze
        is_name = len(word.key) > 1 and view.may_be_name
        if is_name or word.token.compound or not self.confusions.may_be_confused(view):
            return
        alternatives = self._alternatives(word.key)
        keys = [word.key, *(alternative.meant for alternative in alternatives)]
        written, *others = cloze.scores(cloze.blank(view, start, end), keys)
        for alternative, other in zip(alternatives, others, strict=True):
            if other.fit - written.fit <= _TUNED.least_gain:
                continue
            budget = _budget(other.log_probability - written.log_probability)
            if alternative.cost >= budget or not self.vocabulary.can_suggest(alternative.meant):
                continue
            cost = self._exact_cost(word.key, alternative)
            if cost < budget:
                replacement = view.in_style_of_focus(self.lexicon.spelling(alternative.meant))
                yield Proposal(start, end, replacement, ORIGINS[alternative.link], cost, always_shortlisted=True)


class OtherForms(_ClozeProposer):
    """Proposes another form of the same word: "are" for "is", "nurses" for "nurse", "them" for "they"."""

    def _alternatives(self, word: str) -> Sequence[Confusion]:
        return self.confusions.other_forms(word)


class OtherWords(_ClozeProposer):
    """Proposes the words that this one is confused with, and common words within two slips."""

    channel: Channel

    def __post_init__(self) -> None:
        self._cached_alternatives = lru_cache(maxsize=1 << 7)(self._find_alternatives)
        self._common_of_about = cache(self._common_words_of_about)

    def _common_words_of_about(self, length: int) -> list[str]:
        return [word for word in self.cloze.model.common_words if abs(len(word) - length) <= _MOST_SLIPS]

    def _alternatives(self, word: str) -> Sequence[Confusion]:
        return self._cached_alternatives(word)

    def _find_alternatives(self, word: str) -> list[Confusion]:
        confused = {confusion.meant: confusion for confusion in self.confusions.of(word)}
        common = self._common_of_about(len(word))
        near = process.extract(word, common, scorer=OSA.distance, score_cutoff=_MOST_SLIPS, limit=_TUNED.most_near)
        others = ((other, slips) for other, slips, _ in near if other != word and other not in confused)
        far = [Confusion(other, Link.KEYBOARD, _TUNED.least_far_cost[slips - 1]) for other, slips in others]
        return [confusion for confusion in confused.values() if confusion.link not in FORMS] + far

    def _exact_cost(self, word: str, alternative: Confusion) -> float:
        # Aligning is slow, so it waits until the model has preferred the alternative.
        if alternative.link is not Link.KEYBOARD:
            return alternative.cost
        return max(alternative.cost, self.channel.align(alternative.meant, word).cost)


class SmallWords(Component):
    """Proposes a function word that is missing before the focus, or the removal of one that is in focus."""

    cloze: ClozeScorer
    facts: Facts

    applies_to = (Status.ORDINARY,)

    def __post_init__(self) -> None:
        listed = self.facts["function-words"]
        self._missing, self._extra = listed["missing"], frozenset(listed["extra"])

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, focus, cloze = view.word, view.neighbour(-1), view.focus, self.cloze
        if not before or not adjoins(before, word) or before.is_nonword or word.case is not Case.LOWER:
            return
        yield from self._missing_words(view)
        if word.key not in self._extra or word.token.compound or before.token.compound:
            return
        # A word that comes twice has a proposer of its own.
        if word.key in (before.key, *view.keys(focus + 1, focus + 2)):
            return
        cost = _PHRASES.extra_cost
        without, written = cloze.scores(cloze.blank(view, focus, focus + 1), ["", word.key])
        if _budget(without.log_probability - written.log_probability) > cost:
            yield Proposal(focus - 1, focus + 1, before.token.text, "extra-word", cost, always_shortlisted=True)

    def _missing_words(self, view: View) -> Iterator[Proposal]:
        focus, cloze, cost = view.focus, self.cloze, _PHRASES.missing_cost
        as_written, *others = cloze.scores(cloze.blank(view, focus, focus), ["", *self._missing])
        for missing, other in zip(self._missing, others, strict=True):
            if _budget(other.log_probability - as_written.log_probability) > cost and missing != view.word.key:
                replacement = f"{missing} {view.word.token.text}"
                yield Proposal(focus, focus + 1, replacement, "missing-word", cost, always_shortlisted=True)
