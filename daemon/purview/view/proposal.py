"""What a proposer answers."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from purview.lexicon.keyboards import Slip
from purview.text.positions import Span
from purview.view.purview import View
from purview.view.word import Status

# The origin of a proposal that says the text is right as it is.
ALLOWED = "allowed"
# The origin of an error pattern's proposal is this and its id.
PATTERN = "pattern:"


class Proposal(NamedTuple):
    # The words to replace, as indexes into the view, end exclusive.
    start: int
    end: int
    # None if the proposer only doubts these words.
    replacement: str | None
    origin: str
    cost: float
    slips: tuple[Slip, ...] = ()
    # From a rule: its advice, and the text that it read.
    message: str = ""
    context: Span | None = None
    # It comes from the shape of the phrase, and so is scored whatever the n-grams think of it.
    always_scored: bool = False
    # The cloze model prefers it, so it reaches the screen whatever the n-grams think of it.
    always_shortlisted: bool = False


class Proposer(Protocol):
    @property
    def applies_to(self) -> tuple[Status, ...]:
        """It is asked only about words of these statuses."""

    @property
    def needs_prediction(self) -> bool:
        """Whether it is asked only when the neural model has seen the word."""

    def concerns(self, word: str) -> bool: ...

    def propose(self, view: View) -> Iterable[Proposal]: ...
