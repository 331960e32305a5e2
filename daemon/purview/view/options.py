"""A word's candidates, and the features that witnesses give them for the judge to weigh."""

from dataclasses import dataclass, field

from purview.text.positions import Span
from purview.view.proposal import Proposal
from purview.view.purview import View

# Named measurements. The judge's weights and trees say how much each counts.
Features = dict[str, float]


@dataclass(slots=True)
class Candidate:
    """A proposal, with the features that it has been given so far."""

    proposal: Proposal
    # The keys of the replacement, or of the words as they stand if there is no replacement.
    words: tuple[str, ...]
    features: Features = field(default_factory=dict)
    # The span of the text that decided for it, if not simply its neighbours.
    context: Span | None = None
    # The highest probability that it may be given, if it depends on something that is itself in doubt.
    ceiling: float = 1.0


@dataclass(slots=True)
class Options:
    """All that could be done about the word in focus: keep it, take a candidate, or call it some other error."""

    view: View
    candidates: list[Candidate]
    # The features of leaving the text alone. The trees see these with every option.
    keep: Features = field(default_factory=dict)
    # The features of its being wrong in a way that no candidate corrects.
    other_error: Features = field(default_factory=dict)
    # Whether the word is a non-word, but in a list of rare or technical words.
    is_listed: bool = False
    # Whether the features are the rescorer's, which have weights of their own.
    rescored: bool = False
