"""The words that the neural model expected, where the typed one is a plausible slip for them.

A function word that it expected may have been dropped, or mistaken for another of its kind. If it expected the next
word, this one may be left over. Each expected word gets a budget, from its lead over the typed word and a share of the
next word's surprisal. A proposal is kept if its slip costs less than that.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from math import inf
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel, UsageModel
from purview.languages.english.models.confusions import Confusion, Link
from purview.languages.english.propose.confusables import ORIGINS
from purview.languages.english.propose.phrase_errors import adjoins
from purview.languages.english.vocabulary import CandidateSearch, ConfusionSets, Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.neural.interface import Prediction
from purview.text.letters import Case, in_style_of
from purview.view import MISSPELT, Proposal, Status, View

_TUNED = tuned("expected_words")
_PHRASES = tuned("phrase_errors")
# How the tags of prepositions and of relative pronouns begin.
_KINDS_OF_FUNCTION_WORDS = ("IN", "W")


class _Found(NamedTuple):
    """A proposal, with the expected word whose budget it must keep within."""

    expected: str
    proposal: Proposal


class ExpectedWords(Component):
    """Proposes the few changes that are furthest within their budgets."""

    confusions: ConfusionSets
    facts: Facts
    lexicon: Lexicon
    search: CandidateSearch
    tags: TagModel
    usage: UsageModel
    vocabulary: Vocabulary

    applies_to = (Status.ORDINARY, *MISSPELT)

    def __post_init__(self) -> None:
        self._is_function_word = self.usage.is_function_word
        self._confusions = lru_cache(maxsize=1 << 10)(self.confusions.modelled)

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        if not view.prediction or view.word.case not in (Case.LOWER, Case.TITLE):
            return
        budgets = self._budgets(view, view.prediction)
        if not budgets:
            return

        def spare_budget(found: _Found) -> float:
            return budgets[found.expected] - found.proposal.cost

        all_found = self._near(view, budgets) if view.word.is_nonword else self._for_real_word(view, budgets)
        for found in sorted(all_found, key=spare_budget, reverse=True)[: _TUNED.most]:
            if spare_budget(found) > 0:
                yield found.proposal._replace(always_scored=True)

    def _budgets(self, view: View, prediction: Prediction) -> dict[str, float]:
        """Returns the expected words, each with the most that a slip for it may cost."""
        own, *later = prediction.scores
        next_surprisal = min(-sum(later[0]), _TUNED.most_surprisal) if later else 0
        # Added to an expected word's log probability, this gives its lead over the typed word, with the margins.
        offset = _TUNED.margin + view.extra_margin + _TUNED.surprisal_share * next_surprisal - sum(own)
        budgets = {
            word.lower(): (score + offset) / _TUNED.cost_share
            for word, score in prediction.words.items()
            if score + offset > _TUNED.cost_share * _TUNED.cheapest and self._has_fitting_case(view, word)
        }
        budgets.pop(view.word.key, None)
        return budgets

    def _has_fitting_case(self, view: View, expected: str) -> bool:
        """Whether it has a capital just if the typed word does, or may be a function word dropped before that."""
        may_be_dropped = not view.word.is_nonword and not view.begins_sentence and self._is_function_word(expected)
        return expected.islower() == (view.word.case is Case.LOWER) or may_be_dropped

    def _near(self, view: View, expected: Iterable[str]) -> Iterator[_Found]:
        """Yields the expected words that are within a few edits of the typed one."""
        typed, is_nonword = view.word.key, view.word.is_nonword
        origin = "spelling" if is_nonword else "near-word"
        most_edits = _TUNED.most_edits + 1 if is_nonword else _TUNED.most_edits
        edits = min(1 + len(typed) // _TUNED.letters_an_edit, most_edits)
        for word, _, _ in process.extract(typed, list(expected), scorer=OSA.distance, score_cutoff=edits, limit=None):
            if self.vocabulary.is_common(word):
                for proposal in self.search.respellings(view, [word], origin):
                    yield _Found(word, proposal if is_nonword else proposal._replace(slips=()))

    def _for_real_word(self, view: View, budgets: dict[str, float]) -> Iterator[_Found]:
        word, focus = view.word, view.focus
        if not self.confusions.may_be_confused(view):
            return
        yield from self._missing_or_extra(view, budgets)
        if view.may_be_name:
            return
        confusions = self._of_same_kind(word.key, budgets) | self._confusions(word.key)
        for meant in budgets.keys() & confusions.keys():
            if self.vocabulary.can_suggest(meant):
                confusion = confusions[meant]
                replacement = in_style_of(word.token.text, self.lexicon.spelling(meant))
                yield _Found(meant, Proposal(focus, focus + 1, replacement, ORIGINS[confusion.link], confusion.cost))
        yield from self._near(view, [meant for meant in budgets if meant not in confusions])

    def _of_same_kind(self, typed: str, expected: Iterable[str]) -> dict[str, Confusion]:
        """Returns the expected prepositions for a preposition, or relative pronouns for a relative pronoun."""

        def kind(word: str) -> str | None:
            tag = self.tags.likeliest(word)
            return next((prefix for prefix in _KINDS_OF_FUNCTION_WORDS if tag.startswith(prefix)), None)

        own = kind(typed)
        if own is None:
            return {}
        return {meant: Confusion(meant, Link.FREQUENCY, _TUNED.swap_cost) for meant in expected if kind(meant) == own}

    def _missing_or_extra(self, view: View, expected: Collection[str]) -> Iterator[_Found]:
        """Yields the function words that may be missing before the focus, and its removal if it may be left over."""
        word, before, after, focus = view.word, view.neighbour(-1), view.neighbour(1), view.focus
        if not before or not adjoins(before, word) or before.is_nonword:
            return
        listed = self.facts["function-words"]
        for missing in filter(self._is_function_word, expected):
            if missing != before.key and not (after and missing == after.key):
                cost = _PHRASES.missing_cost
                if missing not in listed["missing"]:
                    cost += _TUNED.unusual_cost
                replacement = f"{self.lexicon.spelling(missing)} {word.token.text}"
                yield _Found(missing, Proposal(focus, focus + 1, replacement, "missing-word", cost))
        if word.case is not Case.LOWER or word.token.compound or before.token.compound:
            return
        if after and after.key in expected and adjoins(word, after) and self._is_function_word(word.key):
            cost = _PHRASES.extra_cost
            if word.key not in listed["extra"]:
                cost += _TUNED.unusual_cost
            yield _Found(after.key, Proposal(focus - 1, focus + 1, before.token.text, "extra-word", cost))
