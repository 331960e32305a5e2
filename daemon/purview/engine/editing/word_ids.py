"""Ids for the words of a document, by which a later event finds the rescoring that an earlier one asked for.

The text before a word cannot serve for that, since each event carries a different part of it.
"""

from itertools import count

from purview.memory.bounded import put_newest
from purview.text.positions import Edit
from purview.view.surroundings import MOST_BEFORE

# One series for all documents, so that no two share an id.
_NEW_IDS = count()


class WordIds:
    """A word keeps its id as it moves, until the writer edits the text that the neural model reads before it."""

    def __init__(self, limit: int) -> None:
        self._by_start: dict[int, int] = {}
        self._limit = limit

    def at(self, start: int) -> int:
        """Returns the id of the word that begins at this offset."""
        word_id = self._by_start[start] if start in self._by_start else next(_NEW_IDS)
        put_newest(self._by_start, start, word_id, self._limit)
        return word_id

    def apply_edit(self, edit: Edit) -> None:
        # Purview's own corrections change nothing for the model, which reads slips as corrected.
        reach = 0 if edit.by == "purview" else MOST_BEFORE
        unaffected_from, growth = edit.at + edit.removed + reach, edit.inserted - edit.removed
        before = {start: word_id for start, word_id in self._by_start.items() if start < edit.at}
        after = {start + growth: word_id for start, word_id in self._by_start.items() if start >= unaffected_from}
        self._by_start = before | after
