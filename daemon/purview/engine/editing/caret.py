"""Infers typing from bare changes to a text, for editors that report neither the caret nor who made a change.

One character that is inserted was typed, and the correction that was just offered is Purview's. Any other change counts
as pasted, and so is never corrected unasked.
"""

import re

from rapidfuzz.distance import Postfix, Prefix

from purview.lexicon.tuning import tuned
from purview.text.positions import Edit, Span
from purview.view.verdicts import Verdict

_TUNED = tuned("full_text")
_WITHIN_WORD = re.compile(r"[\w'’]*")
_WORD_AND_KEY = re.compile(r"\S+\s?")
# An editor may join keys into one change, but a longer one is no typing.
_MOST_KEYS = 80
# After a longer break, an edit at the caret is a new beginning.
_LONGEST_BREAK = 10 * _TUNED.pause


class Caret:
    """Where the writer is typing, as far as the edits show it."""

    def __init__(self) -> None:
        self.at = 0
        # Whether the last edit went on from the one before.
        self.is_typing = False
        # Whether a word has ended, or has been rescored, since the words before the caret were judged.
        self.needs_word_event = False
        # When the writer will have paused. None once that has been acted on.
        self.pause_at: float | None = None
        self._last_edit: Edit | None = None
        self._last_edit_at = float("-inf")

    def apply_edit(self, edit: Edit, now: float) -> None:
        if edit.by == "purview":
            self.at = edit.move(self.at)
            return
        is_keys = edit.inserted + edit.removed <= _MOST_KEYS and not (edit.inserted and edit.removed)
        goes_on = edit.at + edit.removed == self.at and now - self._last_edit_at < _LONGEST_BREAK
        self.is_typing = is_keys and goes_on
        ends_word = not _WITHIN_WORD.fullmatch(edit.new)
        self.needs_word_event = self.is_typing and (self.needs_word_event or ends_word)
        self.at, self.pause_at = edit.at + edit.inserted, now + _TUNED.pause
        self._last_edit, self._last_edit_at = edit, now

    def word_typed_with(self, key: str) -> Span | None:
        """Returns the last edit, if it was one word and then this key. Only a typed key is reported."""
        edit, self._last_edit = self._last_edit, None
        if edit is None or edit.removed or edit.inserted < 2:
            return None
        if edit.new.endswith(key) and _WORD_AND_KEY.fullmatch(edit.new.lstrip()):
            return self.at - edit.inserted, self.at
        return None


def attributed_edits(text: str, start: int, end: int, new: str, offered: list[Verdict]) -> list[Edit]:
    """Returns the edits by which `new` replaces `start` to `end`, each with its author.

    An editor may join the `offered` corrections and the keys after them in one change.
    """
    result = text[:start] + new + text[end:]
    edits, growth = [], 0
    for correction in offered:
        low, high, meant = correction.start + growth, correction.end + growth, correction.suggestions[0]
        if result.startswith(text[:low] + meant + text[high : high + 1]):
            edits.append(Edit.replacing(low, correction.text, meant, "purview"))
            text = text[:low] + meant + text[high:]
            growth += len(meant) - len(correction.text)
    rest = _smallest_edit(0, text, result) if edits else _smallest_edit(start, text[start:end], new)
    if rest.removed or rest.inserted:
        edits.append(rest)
    return edits


def _smallest_edit(at: int, old: str, new: str) -> Edit:
    head = Prefix.similarity(old, new)
    old, new = old[head:], new[head:]
    tail = Postfix.similarity(old, new)
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    return Edit.replacing(at + head, old, new, "typed" if len(new) == 1 and not old else "paste")
