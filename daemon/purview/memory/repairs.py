"""Learns from what the writer does to a slip: corrects it by hand, picks a suggestion, or undoes a correction.

The span of a slip or a correction is watched. Once the writer has edited inside it, the next text that arrives shows
what they made of it. A correction that they took back leaves its place protected, until they edit that word again.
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
    """The span of a slip or of an automatic correction, and what the writer has done to it so far."""

    start: int
    end: int
    wrong: str
    # What Purview changed it to, if it did.
    made: str = ""
    edited: bool = False
    undone: bool = False


class Repairs:
    """Follows the edits to one document, and teaches its memory the corrections that the writer makes or undoes."""

    def __init__(self, memory: DocumentMemory, is_repair: Callable[[str, str], bool]) -> None:
        """`is_repair(old, new)` says whether a change corrects a slip, as opposed to being a change of mind."""
        self._memory = memory
        self._is_repair = is_repair
        self._watched: list[_Watched] = []
        # Where corrections have been taken back.
        self._protected: list[Span] = []
        # The letters typed so far of the newest word, and where they end.
        self._letters, self._letters_end = "", -1

    def watch(self, start: int, end: int, wrong: str, made: str = "") -> None:
        """Starts to watch a slip, or the correction that was `made` of it, in place of any that it overlaps."""
        others = [item for item in self._watched if item.end <= start or end <= item.start]
        self._watched = [*others, _Watched(start, end, wrong, made)][-_MOST_WATCHED:]

    def watches(self, start: int, end: int) -> bool:
        """Whether this span overlaps or adjoins one that is watched."""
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
        """Retracts the take-backs if an undo goes on to other text, since those corrections were only in its way."""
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
        """Learns a suggestion that the writer chose, or starts to watch an automatic correction."""
        taken_back = any(_is_reversed_by(edit, item) for item in self._watched)
        self._watched = [item for item in self._watched if item.end <= edit.at or edit.at + edit.removed <= item.start]
        for item in self._watched:
            item.start, item.end = edit.move(item.start), edit.move(item.end)
        self._letters_end = edit.move(self._letters_end)
        if edit.by == "chosen":
            self._memory.learn(fold(edit.old), fold(edit.new))
        elif not taken_back:
            self.watch(edit.at, edit.at + edit.inserted, edit.old, edit.new)

    def _follow_letters(self, edit: Edit) -> None:
        """Tracks the word being typed, and watches it if it is backspaced over, since it has had no verdict yet."""
        start, end = self._letters_end - len(self._letters), self._letters_end
        is_backspace = edit.removed and not edit.inserted and edit.at + edit.removed == end
        if is_backspace and self._letters and not self.watches(start, end):
            self.watch(start, end, self._letters)
        if edit.by == "typed" and not edit.removed:
            typed = self._letters + edit.new if edit.at == end else edit.new
            self._letters = _last_word(typed)
            self._letters_end = edit.at + edit.inserted
        else:
            self._letters = ""

    def learn_from(self, text: str, offset: int) -> None:
        """Learns from the edited slips in `text`, whose words are all complete."""
        edited = [item for item in self._watched if item.edited and offset <= item.start < offset + len(text)]
        for item in edited:
            start = item.start - offset
            rest = _REST_OF_WORD.match(text, max(start, min(item.end - offset, len(text))))
            end = rest.end() if rest else start
            now = text[start:end].strip()
            if item.made and (now == item.wrong or _begins_with_word(text[start:], item.wrong)):
                self._memory.note_take_back(fold(item.wrong), fold(item.made))
                item.end = item.start + len(item.wrong)
                item.edited, item.undone = False, True
                self._protected = [*self._protected, (item.start, item.end)][-_MOST_PROTECTED:]
                continue
            self._watched.remove(item)
            if not text[start - 1 : start].isalpha() and self._is_repair(item.wrong, now):
                self._memory.learn(fold(item.wrong), fold(now))


def _last_word(text: str) -> str:
    """Returns the word that `text` ends in; empty if it does not end in one."""
    # An expression can only be matched from the start, so the text is reversed.
    backwards = _REST_OF_WORD.match(text[::-1])
    return backwards[0][:_LONGEST_WORD][::-1] if backwards else ""


def _is_reversed_by(edit: Edit, item: _Watched) -> bool:
    """Whether the item is a correction, and the edit puts exactly the slip back in its place."""
    return bool(item.made) and edit.at == item.start and edit.old == item.made and edit.new == item.wrong


def _may_take_back(edit: Edit, item: _Watched) -> bool:
    """Whether the edit removes the correction, puts back the slip, or both: an editor may undo in two edits."""
    is_within = edit.touches(item.start, item.end) and edit.old in item.made and edit.new in item.wrong
    return is_within and edit.removed <= len(item.made) and edit.inserted <= len(item.wrong) and not item.undone


def _overlap(one: Span, other: Span) -> bool:
    (start, end), (other_start, other_end) = one, other
    return start < other_end and other_start < end


def _changes(edit: Edit, start: int, end: int) -> bool:
    """Whether the edit lies inside the word from `start` to `end`, or adds letters to its end."""
    return (edit.at < end and start < edit.at + edit.removed) or (edit.at == end and edit.new[:1].isalpha())


def _moved(span: Span, edit: Edit) -> Span:
    """Returns where a word is after an edit that does not change it."""
    start, end = span
    growth = edit.inserted - edit.removed if edit.at <= start else 0
    return start + growth, end + growth


def _begins_with_word(text: str, word: str) -> bool:
    return text.startswith(word) and not text[len(word) : len(word) + 1].isalpha()
