"""Counts of where words that the dictionary lacks have been seen.

Some slips have been seen in those places too, so this is evidence, and not a word list.
"""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.ngrams import LetterModel
from purview.lexicon.storage import Table


class JargonCounts(NamedTuple):
    """Where one word has been seen."""

    # How many word lists of programming languages and tools have it.
    code_lists: int = 0
    # How many people use it in commit messages, and in how many projects.
    authors: int = 0
    projects: int = 0
    # 1 if it is in SCOWL's largest list, which has most words of the sciences, or is an abbreviation of chat.
    unabridged: int = 0
    chat: int = 0

    @property
    def in_code(self) -> int:
        return self.code_lists + self.projects


class Jargon:
    """The counts for each word, and a letter model of programmers' words."""

    def __init__(self, pack: Path) -> None:
        table = Table(pack / "jargon.marisa")
        self.counts = lru_cache(maxsize=1 << 7)(lambda word: JargonCounts(*map(int, table.get(word).split())))
        # How much a string looks like programmers' words.
        self.letters = LetterModel(pack / "jargon-grams")
