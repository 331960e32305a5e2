"""What this document and this writer have done before."""

from math import log1p

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools

_ENOUGH = 4
# Rarer than this, a word tends to come again once a document has used it.
_TOPICAL = 8.0


class OwnHistory:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        view, history = hearing.view, hearing.view.history
        before = view.neighbour(-1)
        after = before.key if before else ""
        habits, met = history.habits(view.word.key), history.met(view.word.key)
        if self._tools.rarity(view.word.key) > _TOPICAL and not habits:
            hearing.keep["history: used before"] = log1p(min(history.uses(view.word.key, after), _ENOUGH))
        for candidate in hearing.candidates:
            meant, evidence = " ".join(candidate.words), candidate.evidence
            if len(candidate.words) == 1 and meant != view.word.key and self._tools.rarity(meant) > _TOPICAL:
                evidence["history: meant is used"] = log1p(min(history.uses(meant, after), _ENOUGH))
            if meant in habits:
                evidence["history: habit"] = log1p(min(habits[meant], _ENOUGH))
            if meant == met:
                evidence["history: met here"] = 1
            if history.personal_spelling(meant):
                evidence["history: personal word"] = 1
