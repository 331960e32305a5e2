"""The words that the neural model expected, where the typed one is a plausible slip for them.

A small word that it expected may have been dropped, or mistaken for another of its kind. If it expected the next word,
this one may be left over. Each is kept if its lead over the typed word, with some of the surprise that follows, makes
up for enough of its slip.
"""

from collections.abc import Iterator

from rapidfuzz import process
from rapidfuzz.distance import OSA

from purview.lexicon.tuning import tuned
from purview.propose.confusables import Confusables
from purview.propose.phrase_errors import adjoins
from purview.text.letters import Case, in_style_of
from purview.view import COMMON, MISSPELT, Component, Proposal, Resources, View

_TUNED = tuned("expected_words")
_PHRASES = tuned("phrase_errors")
# By how their tags begin.
_KINDS_OF_SMALL_WORDS = ("IN", "W")


class ExpectedWords(Component):
    applies_to = (*COMMON, *MISSPELT)
    needs_prediction = True

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._confusables, self._is_small = Confusables(resources), self.pack.usage.is_function_word

    def propose(self, view: View) -> Iterator[Proposal]:
        if not view.prediction or view.word.case not in (Case.LOWER, Case.TITLE):
            return
        own, *followers = view.prediction.scores
        surprise_after = min(-sum(map(sum, followers[:1])), _TUNED.most_surprisal)
        hope = _TUNED.slack + view.extra_margin + _TUNED.surprisal_share * surprise_after - sum(own)
        # The most that each one's slip may cost.
        room = {
            word.lower(): (score + hope) / _TUNED.cost_share
            for word, score in view.prediction.words.items()
            if score + hope > _TUNED.cost_share * _TUNED.cheapest and self._has_fitting_case(view, word)
        }
        room.pop(view.word.key, None)
        if not room:
            return
        found = self._near(view, room) if view.word.is_nonword else self._for_real_word(view, room)
        spare = sorted(((room[word] - proposal.cost, proposal) for word, proposal in found), key=lambda pair: -pair[0])
        yield from (proposal._replace(always_scored=True) for left, proposal in spare[: _TUNED.most] if left > 0)

    def _has_fitting_case(self, view: View, expected: str) -> bool:
        """A small word may have been dropped before a capital too."""
        is_dropped = not view.word.is_nonword and not view.begins_sentence and self._is_small(expected)
        return expected.islower() == (view.word.case is Case.LOWER) or is_dropped

    def _near(self, view: View, room: dict[str, float]) -> Iterator[tuple[str, Proposal]]:
        typed, origin = view.word.key, "spelling" if view.word.is_nonword else "near-word"
        edits = min(1 + len(typed) // _TUNED.letters_an_edit, _TUNED.most_edits + view.word.is_nonword)
        for word, _, _ in process.extract(typed, list(room), scorer=OSA.distance, score_cutoff=edits, limit=None):
            if self.vocabulary.is_common(word):
                for proposal in self.search.respellings(view, [word], origin):
                    yield word, proposal if view.word.is_nonword else proposal._replace(slips=())

    def _for_real_word(self, view: View, room: dict[str, float]) -> Iterator[tuple[str, Proposal]]:
        word, focus = view.word, view.focus
        if not self._confusables.may_doubt(view):
            return
        yield from self._small_words(view, room)
        if word.case is not Case.LOWER and not view.begins_sentence:
            return
        rivals = self._of_its_kind(word.key, room) | self._confusables.rivals(word.key)
        for meant in room.keys() & rivals.keys():
            if self.vocabulary.can_suggest(meant):
                replacement = in_style_of(word.token.text, self.lexicon.spelling(meant))
                yield meant, Proposal(focus, focus + 1, replacement, *rivals[meant])
        yield from self._near(view, {meant: most for meant, most in room.items() if meant not in rivals})

    def _of_its_kind(self, typed: str, room: dict[str, float]) -> dict[str, tuple[str, float]]:
        """Prepositions for a preposition, and relative pronouns for a relative pronoun."""

        def kind(word: str) -> str | None:
            tag = self.pack.tags.likeliest(word)
            return next((prefix for prefix in _KINDS_OF_SMALL_WORDS if tag.startswith(prefix)), None)

        if not (own := kind(typed)):
            return {}
        return {meant: ("function-word", _TUNED.swap_cost) for meant in room if kind(meant) == own}

    def _small_words(self, view: View, room: dict[str, float]) -> Iterator[tuple[str, Proposal]]:
        word, before, after, focus = view.word, view.neighbour(-1), view.neighbour(1), view.focus
        if not before or not adjoins(before, word) or before.is_nonword:
            return
        for small in filter(self._is_small, room):
            if small != before.key and not (after and small == after.key):
                cost = _PHRASES.missing_cost + _TUNED.unusual_cost * (small not in self._usually("missing"))
                replacement = f"{self.lexicon.spelling(small)} {word.token.text}"
                yield small, Proposal(focus, focus + 1, replacement, "missing-word", cost)
        if after and after.key in room and adjoins(word, after) and self._is_small(word.key):
            cost = _PHRASES.extra_cost + _TUNED.unusual_cost * (word.key not in self._usually("extra"))
            if word.case is Case.LOWER and not word.token.compound and not before.token.compound:
                yield after.key, Proposal(focus - 1, focus + 1, before.token.text, "extra-word", cost)

    def _usually(self, slip: str) -> list[str]:
        return list(self.pack.facts["function-words"][slip])
