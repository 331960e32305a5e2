"""A word in the window, and what the writer's vocabulary says of it."""

from enum import StrEnum
from typing import NamedTuple

from purview.text.letters import Case
from purview.text.tokens import OPENING_QUOTES, Token


class Status(StrEnum):
    """What the writer's vocabulary says of a word. It decides which proposers are asked."""

    ORDINARY = "a common word, rightly written"
    EXEMPT = "a personal word, an acronym, an abbreviation or a prefix"
    SYMBOL = "not a word"
    DIALECT = "a spelling of another dialect"
    MISCASED = "a common word with the wrong capitals"
    # An ordinary word has this only while it is judged a second time, for its capitals alone.
    MISCASED_HERE = "a common word whose capitals may not suit its place"
    # And this while the gap before it is judged.
    GAP = "a common word after a gap that may lack something, or have something too many"
    STRAY_KEY = "letters with a digit or a punctuation mark among them"
    UNKNOWN = "in none of the common lists"


MISSPELT = (Status.MISCASED, Status.UNKNOWN)
MISSPELT_OR_DIALECT = (Status.DIALECT, *MISSPELT)
_NOT_A_WORD = (*MISSPELT_OR_DIALECT, Status.STRAY_KEY)


class Word(NamedTuple):
    """A token in the window, which may also be a number, punctuation or an opaque span."""

    token: Token
    # The text between this token and the one before.
    gap: str
    # The folded word, or the symbol that stands for the token in the models.
    key: str
    status: Status
    case: Case
    # The words that it is read as: its key, unless it has been corrected.
    reading: tuple[str, ...]
    # The reading in the word model's code.
    code: str
    # Whether it has been given a mark.
    marked: bool = False

    @property
    def is_nonword(self) -> bool:
        return self.status in _NOT_A_WORD

    @property
    def quoted(self) -> bool:
        """Whether an opening quotation mark comes just before it."""
        return self.gap.endswith(tuple(OPENING_QUOTES))

    @property
    def corrected(self) -> bool:
        return self.reading != (self.key,)
