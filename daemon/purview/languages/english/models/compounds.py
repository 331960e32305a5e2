"""How often the corpus joins words with hyphens, and how often it leaves the same words apart."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import Table
from purview.text.tokens import HYPHEN

FILE = "compounds.marisa"
MOST_PARTS = 4
# A count is stored as one character: this many steps for each nat of one more than it.
STEPS_IN_A_NAT = 2


class Uses(NamedTuple):
    """How often a run of words was written each way, as the logarithm of one more than the count."""

    hyphenated_before_noun: float = 0.0
    open_before_noun: float = 0.0
    hyphenated_elsewhere: float = 0.0
    open_elsewhere: float = 0.0


class Compounds:
    """The table of hyphenated compounds."""

    def __init__(self, pack: Path) -> None:
        self._table = Table(pack / FILE)

    def has(self, parts: Sequence[str]) -> bool:
        return self._table.has(HYPHEN.join(parts))

    def uses(self, parts: Sequence[str]) -> Uses:
        """Takes keys. The first may be `NUMBER`, for any in digits or words; either of two may be "", for any word."""
        return Uses(*(ord(steps) / STEPS_IN_A_NAT for steps in self._table.get(HYPHEN.join(parts))))
