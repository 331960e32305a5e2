"""Where the writer is typing, as far as the edits show it."""

import re

from purview.lexicon.tuning import tuned
from purview.text.positions import Edit, Span

_TUNED = tuned("language_server")
_WITHIN_WORD = re.compile(r"[\w'’]*")
_WORD_AND_KEY = re.compile(r"\S+\s?")
# A client may join keys into one change, but a longer one is no typing.
_MOST_KEYS = 80
# After a longer break, an edit at the caret is a new beginning.
_LONGEST_BREAK = 10 * _TUNED.pause


class Caret:
    def __init__(self) -> None:
        self.at = 0
        # Whether the last edit went on from the one before.
        self.is_typing = False
        # Whether a word has ended, or has had a second opinion, since the words before the caret were judged.
        self.has_news = False
        # When the writer will have paused. None once that has been acted on.
        self.pause: float | None = None
        self._last: Edit | None = None
        self._when = float("-inf")

    def apply_edit(self, edit: Edit, now: float) -> None:
        if edit.by == "purview":
            self.at = edit.move(self.at)
            return
        is_key = edit.inserted + edit.removed <= _MOST_KEYS and not (edit.inserted and edit.removed)
        self.is_typing = is_key and edit.at + edit.removed == self.at and now - self._when < _LONGEST_BREAK
        self.has_news = self.is_typing and (self.has_news or not _WITHIN_WORD.fullmatch(edit.new))
        self.at, self.pause, self._last, self._when = edit.at + edit.inserted, now + _TUNED.pause, edit, now

    def joined_keys(self, key: str) -> Span | None:
        """The last edit, if it was one word and then this key. That the client reports the key shows it was typed."""
        edit, self._last = self._last, None
        if edit and not edit.removed and edit.new.endswith(key) and _WORD_AND_KEY.fullmatch(edit.new.lstrip()):
            return self.at - edit.inserted, self.at
        return None
