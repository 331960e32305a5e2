"""Learns from what the writer does to a slip: mends it by hand, picks a suggestion, or undoes a correction.

A slip or a correction is watched. Once the writer has edited inside it, the next look at the text shows what
they made of it. A correction that they took back leaves its place protected, until they edit that word again.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from purview.memory.document import DocumentMemory
from purview.text.letters import fold
from purview.text.positions import Edit, Span

_MOST_WATCHED = 32
_MOST_PROTECTED = 64
_LONGEST_WORD = 40
_REST_OF_WORD = re.compile(r"(?:['’]?[^\W\d_])*")


@dataclass
class _Watched:
    start: int
    end: int
    wrong: str
    # What Purview changed it to, if it did.
    made: str = ""
    edited: bool = False
    undone: bool = False


class Repairs:
    def __init__(self, memory: DocumentMemory, is_repair: Callable[[str, str], bool]) -> None:
        """`is_repair` tells a slip and its mending from a change of mind."""
        self._memory = memory
        self._is_repair = is_repair
        self._watched: list[_Watched] = []
        # Where corrections have been taken back.
        self._protected: list[Span] = []
        # The letters typed so far of the newest word, and where they end.
        self._letters, self._letters_end = "", -1

    def watch(self, start: int, end: int, wrong: str, made: str = "") -> None:
        others = [item for item in self._watched if item.end <= start or end <= item.start]
        self._watched = [*others, _Watched(start, end, wrong, made)][-_MOST_WATCHED:]

    def watches(self, start: int, end: int) -> bool:
        return any(item.start <= end and start <= item.end for item in self._watched)

    def protects(self, start: int, end: int) -> bool:
        """Whether the writer has taken back a correction within this span."""
        return any(_overlap(span, (start, end)) for span in self._protected)

    def apply_edit(self, edit: Edit) -> None:
        self._protected = [_moved(span, edit) for span in self._protected if not _changes(edit, *span)]
        if edit.by in ("purview", "chosen"):
            self._follow_correction(edit)
            return
        self._follow_letters(edit)
        if edit.by == "undo":
            self._follow_undo(edit)
        else:
            self._watched = [item for item in self._watched if not item.undone]
        for item in self._watched:
            item.edited |= _changes(edit, item.start, item.end)
            item.start, item.end = edit.move(item.start), edit.move(item.end)

    def _follow_undo(self, edit: Edit) -> None:
        """An undo that goes on to other text shows that the corrections undone before it were only in its way."""
        corrections = [item for item in self._watched if item.made]
        if any(_may_take_back(edit, item) for item in corrections):
            return
        for item in corrections:
            if item.undone:
                self._memory.retract_take_back(fold(item.wrong), fold(item.made))
                self._protected = [span for span in self._protected if not _overlap(span, (item.start, item.end))]
            if item.undone or item.edited:
                self._watched.remove(item)

    def _follow_correction(self, edit: Edit) -> None:
        taken_back = any(item[1:] == (edit.new, edit.old) for item in self._corrections() if item[0] == edit.at)
        self._watched = [item for item in self._watched if item.end <= edit.at or edit.at + edit.removed <= item.start]
        for item in self._watched:
            item.start, item.end = edit.move(item.start), edit.move(item.end)
        self._letters_end = edit.move(self._letters_end)
        if edit.by == "chosen":
            self._memory.learn(fold(edit.old), fold(edit.new))
        elif not taken_back:
            self.watch(edit.at, edit.at + edit.inserted, edit.old, edit.new)

    def _corrections(self) -> list[tuple[int, str, str]]:
        return [(item.start, item.wrong, item.made) for item in self._watched if item.made]

    def _follow_letters(self, edit: Edit) -> None:
        """A word that is backspaced over before it ends has had no verdict, so it is picked up here."""
        start, end = self._letters_end - len(self._letters), self._letters_end
        backspace = edit.removed and not edit.inserted and edit.at + edit.removed == end
        if backspace and self._letters and not self.watches(start, end):
            self.watch(start, end, self._letters)
        if edit.by == "typed" and not edit.removed:
            letters = (self._letters if edit.at == end else "") + edit.new
            word = _REST_OF_WORD.match(letters[::-1])
            self._letters, self._letters_end = (word[0][:_LONGEST_WORD][::-1] if word else ""), edit.at + edit.inserted
        else:
            self._letters = ""

    def look(self, text: str, offset: int) -> None:
        """Learns from the edited slips in `text`, whose words are all complete."""
        for item in [item for item in self._watched if item.edited and offset <= item.start < offset + len(text)]:
            start = item.start - offset
            rest = _REST_OF_WORD.match(text, max(start, min(item.end - offset, len(text))))
            now = text[start : rest.end() if rest else start].strip()
            if item.made and (now == item.wrong or _begins_with_word(text[start:], item.wrong)):
                self._memory.note_take_back(fold(item.wrong), fold(item.made))
                item.end, item.edited, item.undone = item.start + len(item.wrong), False, True
                self._protected = [*self._protected, (item.start, item.end)][-_MOST_PROTECTED:]
                continue
            self._watched.remove(item)
            if not text[start - 1 : start].isalpha() and self._is_repair(item.wrong, now):
                self._memory.learn(fold(item.wrong), fold(now))


def _may_take_back(edit: Edit, item: _Watched) -> bool:
    """Whether the edit removes the correction, puts back the slip, or both: an editor may undo in two edits."""
    is_within = edit.touches(item.start, item.end) and edit.old in item.made and edit.new in item.wrong
    return is_within and edit.removed <= len(item.made) and edit.inserted <= len(item.wrong) and not item.undone


def _overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _changes(edit: Edit, start: int, end: int) -> bool:
    """Whether the edit lies inside the word from `start` to `end`, or adds letters to its end."""
    return (edit.at < end and start < edit.at + edit.removed) or (edit.at == end and edit.new[:1].isalpha())


def _moved(span: Span, edit: Edit) -> Span:
    """Where a word is after an edit that does not change it."""
    growth = edit.inserted - edit.removed if edit.at <= span[0] else 0
    return span[0] + growth, span[1] + growth


def _begins_with_word(text: str, word: str) -> bool:
    return text.startswith(word) and not text[len(word) : len(word) + 1].isalpha()
