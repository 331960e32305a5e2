"""The interface of a language model. A prefix must end before a space, where tokens do."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable


class Prediction(NamedTuple):
    """What the model makes of a text as it stands."""

    # The log probability of each token of each piece.
    scores: list[list[float]]
    # The words that might have followed the prefix after a space, each with its log probability.
    words: dict[str, float]


class LanguageModel(Protocol):
    """A model that can score continuations of a text."""

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        """Returns the log probability of each continuation."""


@runtime_checkable
class Predictor(LanguageModel, Protocol):
    """A language model that can also score each token, and say which words it expected."""

    def predict(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Prediction:
        """Reads the pieces after the prefix, and names the words whose log probability there is above `least`.

        The text that comes `ahead` of them changes no answer, and only makes later ones quicker.
        """
