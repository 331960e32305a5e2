"""Converts between offsets and the protocol's positions, which are a line and a count of code units within it."""

import re
from bisect import bisect_left, bisect_right

from lsprotocol.types import Position, Range

from purview.text.positions import Edit, Span

_LINE_END = re.compile(r"\r\n?|\n")
# The protocol ends a line at a lone carriage return, but Neovim and Eglot do not.
_LONE_RETURN = re.compile(r"\r(?!\n)")
# Each encoding's codec, and the bytes in one of its units.
ENCODINGS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """The lines of one text, kept up to date through its edits."""

    def __init__(self, text: str, encoding: str) -> None:
        self._text = text
        self._codec, self._unit = ENCODINGS[encoding]
        self._starts = [0, *(end.end() for end in _LINE_END.finditer(text))]
        self._lone_return = _LONE_RETURN.search(text)

    def apply_edit(self, edit: Edit) -> None:
        self._text = edit.applied_to(self._text)
        # One character to each side, since an edit may join or part a carriage return and a line feed.
        ends = _LINE_END.finditer(self._text, max(0, edit.at - 1), edit.at + edit.inserted + 1)
        within = [end.end() for end in ends if end.end() <= edit.at + edit.inserted]
        before = self._starts[: max(1, bisect_left(self._starts, edit.at))]
        after, growth = self._starts[bisect_right(self._starts, edit.at + edit.removed) :], edit.inserted - edit.removed
        self._starts = [*before, *within, *(start + growth for start in after)]
        self._lone_return = _LONE_RETURN.search(self._text)

    def _units(self, start: int, end: int) -> int:
        return len(self._text[start:end].encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, position: Position) -> int:
        """Returns the offset. Past the end of a line or of the text is its end, and within a character is its start."""
        if position.line >= len(self._starts):
            return len(self._text)
        start = self._starts[position.line]
        line_end = _LINE_END.search(self._text, start)
        end = min(line_end.start() if line_end else len(self._text), start + position.character)
        ends = range(start + 1, end + 1)
        return start + bisect_right(ends, position.character, key=lambda offset: self._units(start, offset))

    def has(self, position: Position) -> bool:
        """Whether the position is in this text as it stands, so that `offset` does not have to move it."""
        return self.position(self.offset(position)) == position

    def has_range(self, place: Range) -> bool:
        # Some editors count a line end after the last line even if the text has none, and end a range after it.
        is_after_last_line = place.end == Position(len(self._starts), 0)
        return self.has(place.start) and (is_after_last_line or self.has(place.end))

    def is_ambiguous(self, position: Position) -> bool:
        """Whether editors disagree on where this is, because it comes after a lone carriage return."""
        return self._lone_return is not None and position > self.position(self._lone_return.start())

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset) - 1
        return Position(line, self._units(self._starts[line], offset))

    def span(self, place: Range) -> Span:
        start, end = sorted((self.offset(place.start), self.offset(place.end)))
        return start, end

    def range(self, start: int, end: int) -> Range:
        return Range(self.position(start), self.position(end))
