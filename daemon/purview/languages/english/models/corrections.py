"""Counts from real corrections: which words people write for which, and which they drop or leave in."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import Table

# This mark and a word make the key of what that word has been corrected to.
MEANT_BY = ">"


class Change(NamedTuple):
    """One correction, as folded words with spaces between. One side is empty if a word was dropped or left in."""

    written: str
    meant: str
    # The unchanged word to each side, if it is known.
    left: str = ""
    right: str = ""

    @classmethod
    def between(cls, written: Sequence[str], meant: Sequence[str]) -> "Change":
        """Returns what differs between two wordings of one phrase."""
        start, end, most = 0, 0, min(len(written), len(meant))
        while start < most and written[start] == meant[start]:
            start += 1
        while start + end < most and written[-1 - end] == meant[-1 - end]:
            end += 1
        old, new = (" ".join(words[start : len(words) - end]) for words in (written, meant))
        return cls(old, new, written[start - 1] if start else "", written[-end] if end else "")

    def keys(self) -> tuple[str, str, str]:
        """Returns the keys under which it is counted: anywhere, after its left neighbour, and before its right one."""
        pair = f"{self.written}/{self.meant}"
        return pair, f"{pair}/{self.left}/", f"{pair}//{self.right}"


class WordCounts(NamedTuple):
    """How often one word was right, and how often wrong, in the corrected texts."""

    # How often it stood in the corrected text, and in how many of the sources.
    right: int = 0
    sources: int = 0
    # How often it was taken out or replaced.
    wrong: int = 0


class Corrections:
    """The table of counts from real corrections."""

    def __init__(self, path: Path) -> None:
        self._table = Table(path)
        self.use = lru_cache(maxsize=1 << 8)(lambda word: WordCounts(*map(int, self._table.get(word).split())))

    def meant_by(self, written: str) -> dict[str, int]:
        """Returns the words that several sources have put for this one, each with how often."""
        fields = self._table.get(MEANT_BY + written).split()
        return dict(zip(fields[::2], map(int, fields[1::2]), strict=True))

    def times(self, change: Change) -> list[int]:
        """Returns how often the change was made, under each of its keys."""
        anywhere, *beside = change.keys()
        if not (times := self._table.get(anywhere)):
            return [0, 0, 0]
        return [int(times), *(int(self._table.get(key) or 0) for key in beside)]
