"""Confusion sets: which real words are written for which others. The builder finds them, and none is listed by hand."""

from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import Table

COST_STEPS = 4


class Link(StrEnum):
    """The reason why two words are confused. These refine Powers's typos, phonos, grammos and frequens."""

    KEYBOARD = "k"
    APOSTROPHE = "a"
    SOUND = "s"
    NUMBER = "n"
    VERB_FORM = "v"
    OTHER_FORM = "o"
    FREQUENCY = "f"
    # Known only from real corrections.
    CORRECTED = "c"


FORMS = (Link.NUMBER, Link.VERB_FORM, Link.OTHER_FORM)


class Confusion(NamedTuple):
    """A word that may have been meant in place of the written one."""

    meant: str
    link: Link
    # The channel cost, on a QWERTY keyboard.
    cost: float

    def encode(self) -> str:
        """Returns the stored form: a character for the link, one for the cost, and then the word."""
        return self.link + chr(ord("0") + round(self.cost * COST_STEPS)) + self.meant

    @classmethod
    def decode(cls, stored: str) -> "Confusion":
        link, cost, meant = stored[0], stored[1], stored[2:]
        return cls(meant, Link(link), (ord(cost) - ord("0")) / COST_STEPS)


class Confusions:
    """The table of confusion sets. `of(written)` returns the words that may have been meant."""

    def __init__(self, pack: Path) -> None:
        self._table = Table(pack / "confusions.marisa")
        self.of = lru_cache(maxsize=1 << 8)(self._of)

    def _of(self, written: str) -> list[Confusion]:
        return list(map(Confusion.decode, self._table.get(written).split()))
