"""How much better each candidate fits the shape of its phrase, by the 4-gram model over word classes."""

from functools import lru_cache

from purview.languages.english.component import Component
from purview.languages.english.models import ClassModel
from purview.languages.english.models.classes import ORDER
from purview.view import Options

_REACH = ORDER - 1


class ClassNgrams(Component):
    """Gives each candidate its gain by that model, apart from how rare its own classes are."""

    classes: ClassModel

    def __post_init__(self) -> None:
        self._cost_in_context = lru_cache(maxsize=256)(self._find_cost_in_context)

    def _find_cost_in_context(self, left: str, middle: str, right: str) -> float:
        """Returns the cost of `middle` and `right` after `left`, less that of `middle` out of context."""
        return sum(self.classes.costs(left + middle + right, len(left))) - sum(map(self.classes.cost, middle))

    def add_features(self, options: Options) -> None:
        view, encode = options.view, self.classes.encode
        for candidate in options.candidates:
            start, end = candidate.proposal.start, candidate.proposal.end
            left, right = encode(view.keys(start - _REACH, start)), encode(view.keys(end, end + _REACH))
            as_written = self._cost_in_context(left, encode(view.keys(start, end)), right)
            as_meant = self._cost_in_context(left, encode(candidate.words), right)
            candidate.features["classes: context"] = as_written - as_meant
