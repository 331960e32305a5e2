"""Proposes the words that a few slips would turn into the typed one.

The slips, such as a swap of two letters, are those in lexicon/rules/errors.rules and some that were learned.
One error is always looked for. Two, and then three, are looked for only while such a word could still beat the
best found so far, or the typed word itself.
"""

from collections.abc import Iterable
from functools import lru_cache

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import CandidateSearch
from purview.lexicon.channel import Channel
from purview.lexicon.slips import words_near
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.view import MISSPELT, Proposal, View

_TUNED = tuned("error_rules")


class ErrorRules(Component):
    """Proposes the words that are up to three slips from a non-word."""

    channel: Channel
    eager: bool
    lexicon: Lexicon
    search: CandidateSearch

    applies_to = MISSPELT

    def __post_init__(self) -> None:
        self._found = lru_cache(maxsize=1 << 9)(self._words_for)

    def propose(self, view: View) -> Iterable[Proposal]:
        return self.search.respellings(view, self._found(view.word.key, view.may_be_name), "spelling")

    def propose_nearest(self, view: View) -> Iterable[Proposal]:
        return self.search.respellings(view, self.search.nearest(view.word.key)[: _TUNED.most_screened], "spelling")

    def _words_for(self, typed: str, may_be_name: bool) -> list[str]:
        lexicon, rules = self.lexicon, self.channel.all_rules
        found = list(self.search.nearest(typed))
        for errors, shortest, most_cost in _TUNED.wider:
            budget = most_cost
            if not self.eager:
                budget = min(most_cost, self.search.cost_budget(typed, found))
                if may_be_name:
                    budget -= _TUNED.name_discount
            least_budget = _TUNED.cheapest_slip * errors + _TUNED.third_slip_extra * (errors - 2)
            if len(typed) >= shortest and budget >= least_budget:
                costs = words_near(typed, rules, lexicon.graph, lexicon.reversed_graph, errors, budget)
                found += self.search.likeliest({word: costs[word] for word in costs.keys() - found}, _TUNED.most_far)
        return found
