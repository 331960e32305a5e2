"""A word's candidates, and the features that witnesses give them for the judge to weigh."""

from dataclasses import dataclass, field
from typing import Protocol

from purview.text.positions import Span
from purview.view import Proposal, View

# Named measurements. The judge's weights say what each is worth.
Features = dict[str, float]


@dataclass(slots=True)
class Candidate:
    proposal: Proposal
    # The replacement's folded words; without one, the words as they stand.
    words: tuple[str, ...]
    features: Features = field(default_factory=dict)
    # The stretch of the text that decided for it, if not simply its neighbours.
    context: Span | None = None


@dataclass(slots=True)
class Options:
    """All that could be done about the word in focus."""

    view: View
    candidates: list[Candidate]
    # For leaving the text alone.
    keep: Features = field(default_factory=dict)
    # For its being wrong in a way that no candidate mends.
    other_error: Features = field(default_factory=dict)
    # Whether the word is doubtful, but in a list of rare or technical words.
    is_listed: bool = False
    # Whether the features are the rescorer's, which have weights of their own.
    rescored: bool = False


class Witness(Protocol):
    def add_features(self, options: Options) -> None:
        """What it gives one candidate must not depend on which others there are."""
