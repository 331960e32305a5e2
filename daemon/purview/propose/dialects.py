"""The writer's own spelling of a word from another dialect."""

from collections.abc import Iterable
from functools import cached_property

from purview.lexicon.slips import SlipRules, words_near
from purview.lexicon.twolevel import compile_rules
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View

_COST = 5.0
_MOST_DIFFERENCES = 2


class Dialects:
    hears = (Standing.DIALECT,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    @cached_property
    def _rules(self) -> SlipRules:
        pairs = compile_rules(self._tools.pack.rules / "dialects.rules")
        mirrored = [pair._replace(lexical=pair.surface, surface=pair.lexical) for pair in pairs]
        return SlipRules(pairs + mirrored, lambda _: 1.0)

    def propose(self, view: View) -> Iterable[Proposal]:
        tools, typed = self._tools, view.word.key
        near = words_near(typed, self._rules, tools.lexicon.graph, errors=_MOST_DIFFERENCES)
        ranks = {word: (self._shared(word, typed), cost) for word, cost in near.items() if tools.is_common(word)}
        best = min(ranks.values(), default=None)
        return tools.respellings(view, sorted(word for word in ranks if ranks[word] == best), "dialect", _COST)

    def _shared(self, word: str, typed: str) -> bool:
        """A true counterpart is one that the typed word's dialects do not use."""
        ours, theirs = self._tools.lexicon.category(word), self._tools.lexicon.category(typed)
        return bool(ours and theirs and theirs.dialects <= ours.dialects)
