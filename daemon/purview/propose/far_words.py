"""Real words two slips away from a real word. Too many are plausible for the n-grams, so only a bold court asks."""

from collections.abc import Iterator
from functools import lru_cache

from purview.lexicon.slips import words_near
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View
from purview.text.letters import Case

_BUDGET, _SHORTEST, _MOST = 13.0, 5, 8


class FarWords:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._search = lru_cache(maxsize=1 << 8)(self._words_for)

    def _words_for(self, typed: str) -> list[str]:
        tools, lexicon = self._tools, self._tools.lexicon
        near = words_near(typed, tools.channel.error_rules, lexicon.graph)
        both = words_near(typed, tools.channel.error_rules, lexicon.graph, lexicon.reversed_graph, 2, _BUDGET)
        return tools.likeliest({word: cost for word, cost in both.items() if word not in near}, _MOST)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools = view.word, self._tools
        if tools.boldness and word.case is Case.LOWER and len(word.key) >= _SHORTEST and tools.fit(view) < -1:
            for proposal in tools.respellings(view, self._search(word.key), "near-word"):
                yield proposal._replace(slips=())
