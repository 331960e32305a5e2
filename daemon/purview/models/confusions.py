"""Which real words are written for which others. The builder discovers them; nothing here is a typed list."""

from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import Table

COST_STEPS = 4


class Link(StrEnum):
    """Why two words are confused: Powers's typos, phonos, grammos and frequens."""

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
    meant: str
    link: Link
    # On a QWERTY keyboard.
    cost: float

    def encode(self) -> str:
        return self.link + chr(ord("0") + round(self.cost * COST_STEPS)) + self.meant


class Confusions:
    def __init__(self, pack: Path) -> None:
        self._table = Table(pack / "confusions.marisa")
        self.of = lru_cache(maxsize=1 << 8)(self._of)

    def _of(self, written: str) -> list[Confusion]:
        fields = self._table.get(written).split()
        return [Confusion(field[2:], Link(field[0]), (ord(field[1]) - ord("0")) / COST_STEPS) for field in fields]
