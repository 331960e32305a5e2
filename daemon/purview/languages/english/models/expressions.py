"""Multiword expressions, which a dictionary lists whole."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from pathlib import Path

from purview.lexicon.storage import Table

FILE = "expressions.marisa"
# The most words in one.
LONGEST = 3


class Expression(StrEnum):
    """The kinds of expression, as they are stored."""

    # It has a word that is no common one: "mens rea", "Passer domesticus".
    TERM = "t"
    # It opens with a preposition, and can stand almost anywhere: "of course", "for a while".
    ADVERBIAL = "a"


class Expressions:
    """Finds the listed expressions in a row of words."""

    def __init__(self, pack: Path) -> None:
        self._table = Table(pack / FILE)

    def around(self, keys: Sequence[str], index: int, kind: Expression) -> Iterator[tuple[int, int]]:
        """Yields the start and end of each expression of this kind that has the word at `index`."""
        for length in range(2, LONGEST + 1):
            for start in range(max(0, index - length + 1), min(index, len(keys) - length) + 1):
                if self._table.get(" ".join(keys[start : start + length])) == kind:
                    yield start, start + length
