"""Corrections that are on record for this very string: common misspellings, and the writer's own."""

from collections.abc import Iterator

from purview.lexicon.slips import words_near
from purview.propose.tools import Tools
from purview.propose.view import DOUBTFUL, Proposal, View

_MOST_COST = 14.0
_MOST_PERSONAL = 10
_SHORTEST_WITH_TWO_ERRORS = 7


class CommonMisspellings:
    hears = DOUBTFUL

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._table = tools.pack.table("misspellings")

    def propose(self, view: View) -> Iterator[Proposal]:
        listed = self._table.get(view.word.key).split(",")
        meant = [words for words in listed if all(map(self._tools.offerable, words.split(" ")))]
        yield from self._tools.respellings(view, meant, "spelling", _MOST_COST)


class OwnWords:
    """What the writer has meant by this slip before, and personal words that are near it."""

    hears = DOUBTFUL

    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def propose(self, view: View) -> Iterator[Proposal]:
        typed, history, tools = view.word.key, view.history, self._tools
        yield from tools.respellings(view, history.habits(typed), "habit", _MOST_COST)
        errors = 1 + (len(typed) >= _SHORTEST_WITH_TWO_ERRORS)
        for graph in history.personal_graphs():
            near = words_near(typed, tools.channel.error_rules, graph, errors=errors)
            yield from tools.respellings(
                view, sorted(near, key=lambda word: (near[word], word))[:_MOST_PERSONAL], "personal"
            )
