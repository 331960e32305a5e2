"""Words that the two-level error rules turn into the typed one.

One error is always looked for. Two, and then three, are looked for only while such a word could still beat the
best found so far, or the typed word itself.
"""

from collections.abc import Iterable
from functools import lru_cache

from purview.lexicon.slips import words_near
from purview.propose.tools import Tools
from purview.propose.view import MISSPELT, Proposal, View

# The number of errors, the shortest word that may have so many, and the most that they may cost.
_WIDER = ((2, 3, 17.0), (3, 8, 17.0))
# Roughly the rarity of a common word in a context that suits it: the best that a far candidate can hope for.
_HOPE = 4.0
_CHEAPEST_SLIP = 4.0
_MOST_FAR = 12
# A far correction could not win against what looks like a name, so less is spent on finding one.
_NAME_DISCOUNT = 3.5


class ErrorRules:
    hears = MISSPELT

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._search = lru_cache(maxsize=1 << 9)(self._words_for)

    def propose(self, view: View) -> Iterable[Proposal]:
        return self._tools.respellings(view, self._search(view.word.key, view.may_be_name), "spelling")

    def _words_for(self, typed: str, may_be_name: bool) -> list[str]:
        tools, lexicon = self._tools, self._tools.lexicon
        rules = tools.channel.all_rules
        found = list(tools.nearest(typed))
        for errors, shortest, most in _WIDER:
            budget = (
                most if tools.eager else min(most, room_for_more(tools, typed, found)) - _NAME_DISCOUNT * may_be_name
            )
            if len(typed) >= shortest and budget >= _CHEAPEST_SLIP * errors + 3 * (errors - 2):
                costs = words_near(typed, rules, lexicon.graph, lexicon.reversed_graph, errors, budget)
                found += tools.likeliest({word: costs[word] for word in costs.keys() - found}, _MOST_FAR)
        return found


def room_for_more(tools: Tools, typed: str, found: Iterable[str]) -> float:
    """The most that another candidate's slips may cost, if it is to have a chance against these."""
    rivals = (tools.channel.align(word, typed).cost + tools.rarity(word) for word in found)
    return min([tools.rarity(typed), *rivals]) - _HOPE
