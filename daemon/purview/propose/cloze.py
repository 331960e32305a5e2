"""Words that the cloze model prefers to the one written, by enough to make up for the slip.

A wrong word often goes well with its two neighbours, as in "the keys to the cellar is", so bigrams cannot screen these.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from purview.lexicon.tuning import tuned
from purview.models.confusions import FORMS, Confusion, Link
from purview.propose.confusables import ORIGINS, Confusables
from purview.propose.phrase_errors import adjoins
from purview.text.letters import Case, in_style_of
from purview.view import COMMON, Component, Proposal, Resources, Status, View

_TUNED = tuned("cloze_words")
_PHRASES = tuned("phrase_errors")


def _most_cost(odds: float) -> float:
    """The most that a slip may cost, if the model has these log odds on its correction."""
    return float((odds + _TUNED.slack) / _TUNED.cost_share)


class _ClozeProposer(Component):
    # The rivals are not tried for a word that fits its place better than this.
    _fits_well: float

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._confusables = Confusables(resources)

    def _rivals(self, word: str) -> Sequence[Confusion]:
        raise NotImplementedError

    def _cost(self, word: str, rival: Confusion) -> float:
        return rival.cost

    def propose(self, view: View) -> Iterator[Proposal]:
        word, start, end, filler = view.word, view.focus, view.focus + 1, self.resources.cloze.filler
        is_name = len(word.key) > 1 and view.may_be_name
        if is_name or word.token.compound or not self._confusables.may_doubt(view):
            return
        gap = self.resources.cloze.in_place_of(view, start, end)
        written = filler(gap, word.key)
        for rival in self._rivals(word.key) if written.fit < self._fits_well else ():
            other = filler(gap, rival.meant)
            most_cost = _most_cost(other.chance - written.chance)
            is_better = other.fit - written.fit > _TUNED.least_gain and rival.cost < most_cost
            if (
                is_better
                and self.vocabulary.can_suggest(rival.meant)
                and (cost := self._cost(word.key, rival)) < most_cost
            ):
                # The capital of "I" is its own, and says nothing of what replaces it.
                style = word.token.text if view.begins_sentence or word.case is Case.LOWER else word.key
                replacement = in_style_of(style, self.lexicon.spelling(rival.meant))
                yield Proposal(start, end, replacement, ORIGINS[rival.link], cost, always_shortlisted=True)


class OtherForms(_ClozeProposer):
    """Another form of the same word: "are" for "is", "nurses" for "nurse", "them" for "they"."""

    applies_to = COMMON
    _fits_well = _TUNED.form_fits_well

    def _rivals(self, word: str) -> Sequence[Confusion]:
        return self.resources.confusions.other_forms(word)

    def concerns(self, word: str) -> bool:
        return bool(self._rivals(word))


class OtherWords(_ClozeProposer):
    """For a word that fits badly: those that it is confused with, and the common words that are two slips away."""

    applies_to = (Status.ORDINARY,)
    _fits_well = _TUNED.word_fits_well

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._known_rivals = lru_cache(maxsize=1 << 8)(self._find_rivals)

    def _rivals(self, word: str) -> Sequence[Confusion]:
        return self._known_rivals(word)

    def _find_rivals(self, word: str) -> list[Confusion]:
        confused = {confusion.meant: confusion for confusion in self.resources.confusions.of(word)}
        common = self.pack.cloze.common_words
        near = process.extract(word, common, scorer=OSA.distance, score_cutoff=2, limit=_TUNED.most_near)
        others = (other for other, _, _ in near if other != word and other not in confused)
        far = [Confusion(other, Link.KEYBOARD, _TUNED.least_far_cost) for other in others]
        return [confusion for confusion in confused.values() if confusion.link not in FORMS] + far

    def _cost(self, word: str, rival: Confusion) -> float:
        """Aligning is slow, so it waits until the model has spoken for the rival."""
        if rival.link is not Link.KEYBOARD:
            return rival.cost
        return max(rival.cost, self.channel.align(rival.meant, word).cost)


class SmallWords(Component):
    """A function word that is missing before the word in focus, or that is in focus and left over."""

    applies_to = (Status.ORDINARY,)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        listed = self.pack.facts["function-words"]
        self._missing, self._extra = listed["missing"], frozenset(listed["extra"])

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, focus, filler = view.word, view.neighbour(-1), view.focus, self.resources.cloze.filler
        if not before or not adjoins(before, word) or before.is_nonword or word.case is not Case.LOWER:
            return
        gap = self.resources.cloze.in_place_of(view, focus, focus + 1)
        written = filler(gap, word.key)
        if written.fit < _TUNED.follower_fits_well + view.search_margin:
            yield from self._missing_words(view)
        # A word that comes twice has a proposer of its own.
        is_doubled = word.key in (before.key, *view.keys(focus + 1, focus + 2))
        if word.key in self._extra and not (is_doubled or word.token.compound or before.token.compound):
            odds = filler(gap, "").chance - written.chance
            if _most_cost(odds) > _PHRASES.extra_cost:
                yield Proposal(
                    focus - 1, focus + 1, before.token.text, "extra-word", _PHRASES.extra_cost, always_shortlisted=True
                )

    def _missing_words(self, view: View) -> Iterator[Proposal]:
        focus, filler, cost = view.focus, self.resources.cloze.filler, _PHRASES.missing_cost
        gap = self.resources.cloze.in_place_of(view, focus, focus)
        as_written = filler(gap, "").chance
        # No word's chance is more than certain.
        for missing in self._missing if _most_cost(-as_written) > cost else ():
            if _most_cost(filler(gap, missing).chance - as_written) > cost and missing != view.word.key:
                yield Proposal(
                    focus, focus + 1, f"{missing} {view.word.token.text}", "missing-word", cost, always_shortlisted=True
                )
