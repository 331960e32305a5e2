"""How much better each candidate fits the shape of its phrase, by the 4-gram model over word classes."""

from functools import lru_cache

from purview.evidence.hearing import Hearing
from purview.models.classes import ORDER
from purview.propose.tools import Tools

_REACH = ORDER - 1


class ClassNgrams:
    def __init__(self, tools: Tools) -> None:
        self._model = tools.pack.classes
        self._misfit = lru_cache(maxsize=256)(self._misfit_of)

    def _misfit_of(self, left: str, middle: str, right: str) -> float:
        return sum(self._model.costs(left + middle + right, len(left))) - sum(map(self._model.cost, middle))

    def testify(self, hearing: Hearing) -> None:
        view, encode = hearing.view, self._model.encode
        for candidate in hearing.candidates:
            start, end = candidate.proposal.start, candidate.proposal.end
            left, right = encode(view.keys(start - _REACH, start)), encode(view.keys(end, end + _REACH))
            as_written = self._misfit(left, encode(view.keys(start, end)), right)
            candidate.evidence["classes: context"] = as_written - self._misfit(left, encode(candidate.words), right)
