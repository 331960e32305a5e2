"""The writer's own spelling of a word from another dialect."""

from collections.abc import Iterable
from functools import cached_property

from purview.lexicon.slips import SlipRules, words_near
from purview.lexicon.tuning import tuned
from purview.lexicon.twolevel import compile_rules
from purview.view import Component, Proposal, Status, View

_TUNED = tuned("dialects")


class Dialects(Component):
    applies_to = (Status.DIALECT,)

    @cached_property
    def _rules(self) -> SlipRules:
        pairs = compile_rules(self.pack.rules / "dialects.rules")
        mirrored = [pair._replace(lexical=pair.surface, surface=pair.lexical) for pair in pairs]
        return SlipRules(pairs + mirrored, lambda _: 1.0)

    def propose(self, view: View) -> Iterable[Proposal]:
        typed = view.word.key
        near = words_near(typed, self._rules, self.lexicon.graph, errors=_TUNED.most_differences)
        ranks = {
            word: (self._shared(word, typed), cost) for word, cost in near.items() if self.vocabulary.is_common(word)
        }
        best = min(ranks.values(), default=None)
        return self.search.respellings(
            view, sorted(word for word in ranks if ranks[word] == best), "dialect", _TUNED.cost
        )

    def _shared(self, word: str, typed: str) -> bool:
        """A true counterpart is one that the typed word's dialects do not use."""
        ours, theirs = self.lexicon.category(word), self.lexicon.category(typed)
        return bool(ours and theirs and theirs.dialects <= ours.dialects)
