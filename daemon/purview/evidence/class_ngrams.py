"""How much better each candidate fits the shape of its phrase, by the 4-gram model over word classes."""

from functools import lru_cache

from purview.evidence.features import Options
from purview.models.classes import ORDER
from purview.view import Component, Resources

_REACH = ORDER - 1


class ClassNgrams(Component):
    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._model = self.pack.classes
        self._misfit = lru_cache(maxsize=256)(self._misfit_of)

    def _misfit_of(self, left: str, middle: str, right: str) -> float:
        return sum(self._model.costs(left + middle + right, len(left))) - sum(map(self._model.cost, middle))

    def add_features(self, options: Options) -> None:
        view, encode = options.view, self._model.encode
        for candidate in options.candidates:
            start, end = candidate.proposal.start, candidate.proposal.end
            left, right = encode(view.keys(start - _REACH, start)), encode(view.keys(end, end + _REACH))
            as_written = self._misfit(left, encode(view.keys(start, end)), right)
            candidate.features["classes: context"] = as_written - self._misfit(left, encode(candidate.words), right)
