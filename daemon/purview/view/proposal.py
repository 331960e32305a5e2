"""A proposal, which is one change that the writer may have meant."""

from typing import NamedTuple

from purview.lexicon.keyboards import Slip
from purview.text.positions import Span

# The origin of a proposal that says the text is right as it is.
ALLOWED = "allowed"
# The origin of an error pattern's proposal is this and its id.
PATTERN = "pattern:"


class Advice(NamedTuple):
    """What a grammar rule tells the writer about its proposal."""

    message: str
    # The text that the rule matched.
    context: Span | None = None
    # Whether the rule is a dialect's or the user's own, and so holds whatever other writers do.
    is_convention: bool = False


class Proposal(NamedTuple):
    """One change that the writer may have meant."""

    # The words to replace, as indexes into the view, end exclusive.
    start: int
    end: int
    # None if the proposer finds these words wrong, but has no correction.
    replacement: str | None
    # The kind of proposal, which becomes the verdict's `rule`.
    origin: str
    # The channel cost: the negative log probability of typing the text, when this was meant.
    cost: float
    slips: tuple[Slip, ...] = ()
    # Only a rule gives advice.
    advice: Advice | None = None
    # Whether every witness sees it, however low the n-grams and the screen score it.
    always_scored: bool = False
    # Whether it reaches the screen, however low the n-grams score it.
    always_shortlisted: bool = False

    @property
    def indexes(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def is_from_rule(self) -> bool:
        """Whether a grammar rule or an error pattern made it. The rules for slips of spelling do not count."""
        return self.advice is not None
