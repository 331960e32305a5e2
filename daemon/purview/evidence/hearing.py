"""The case before the judge: a word in its purview, the proposals for it, and what the witnesses have said."""

from dataclasses import dataclass, field
from typing import Protocol

from purview.propose.view import Proposal, View
from purview.text.positions import Span

# Named measurements. The judge's weights say what each is worth.
Evidence = dict[str, float]


@dataclass(slots=True)
class Candidate:
    proposal: Proposal
    # The replacement's folded words; without one, the words as they stand.
    words: tuple[str, ...]
    evidence: Evidence = field(default_factory=dict)
    # The stretch of the text that decided for it, if not simply its neighbours.
    context: Span | None = None


@dataclass(slots=True)
class Hearing:
    view: View
    candidates: list[Candidate]
    # For leaving the text alone.
    keep: Evidence = field(default_factory=dict)
    # For its being wrong in a way that no candidate mends.
    lost: Evidence = field(default_factory=dict)
    # What the names of the judge's weights for this court begin with.
    court: str = ""


class Witness(Protocol):
    def testify(self, hearing: Hearing) -> None:
        """Adds this witness's evidence to the hearing."""
