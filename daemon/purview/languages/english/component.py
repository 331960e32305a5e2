"""What a proposer and a witness must do, and the base class by which a component says what it uses."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol, dataclass_transform

from purview.view import Options, Proposal, Status, View

# The small lists of words in words.toml.
Facts = dict[str, Any]


@dataclass_transform(eq_default=False)
class Component:
    """A part of English. Each subclass is a dataclass, whose fields are the models and helpers that it is handed."""

    def __init_subclass__(cls) -> None:
        dataclass(cls, eq=False, repr=False)

    def concerns(self, word: str) -> bool:
        return True

    def head_start(self, word: str) -> float:
        return 0.0

    def propose(self, view: View) -> Iterable[Proposal]:
        return ()

    def propose_nearest(self, view: View) -> Iterable[Proposal]:
        return self.propose(view)


class Proposer(Protocol):
    """A component that says what may have been meant by the word in focus."""

    @property
    def applies_to(self) -> tuple[Status, ...]:
        """The statuses of the words that it is asked about."""

    def concerns(self, word: str) -> bool:
        """Whether it could have a proposal for this key in any context."""

    def head_start(self, word: str) -> float:
        """What a proposal for this key adds to the detector's log odds: 0 if it is slow, infinity for an exact rule."""

    def propose(self, view: View) -> Iterable[Proposal]:
        """Returns its proposals. It is asked only about words that its head start would make suspects."""

    def propose_nearest(self, view: View) -> Iterable[Proposal]:
        """Returns those of its proposals for an unknown word that need no wide search."""


class Witness(Protocol):
    """A component that measures something about a word's options."""

    def add_features(self, options: Options) -> None:
        """Adds features to the options. What it gives one candidate must not depend on which others there are."""
