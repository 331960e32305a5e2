"""A text as the engine is to read it.

What is hidden is overwritten with characters that the tokenizer already takes for an unknown word, a gap, or the end
of a sentence. The text keeps its length, so offsets need no conversion.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from purview.markup.cover import Hidden
from purview.text.letters import APOSTROPHES
from purview.text.positions import Span

_CODE, _GAP, _BREAK = "\ufffd", "\u200b", "\u2029"
_MASKED = re.compile(f"[{_CODE}{_GAP}{_BREAK}]+")
_REST_OF_WORD = re.compile(rf"[{APOSTROPHES}]?[^\W_]")


class RestartPoint(NamedTuple):
    """The start of a line from which the rest of the document can be read without what came before."""

    offset: int
    # Whether a comment has switched checking off there.
    muted: bool


class Layout(NamedTuple):
    prose: str
    # In order, and apart.
    protected: list[Span]
    restart_points: list[RestartPoint]
    # Where code begins that may or may not be closed beyond the end of this text.
    cut: int | None = None

    def protects(self, start: int, end: int) -> bool:
        index = bisect_right(self.protected, start, key=lambda span: span[1])
        return index < len(self.protected) and self.protected[index][0] < end

    def after(self, offset: int) -> "Layout":
        """The layout of the text from `offset` on."""
        return Layout(
            self.prose[offset:],
            [(max(0, start - offset), end - offset) for start, end in self.protected if end > offset],
            [RestartPoint(start - offset, muted) for start, muted in self.restart_points if start >= offset],
            self.cut and max(0, self.cut - offset),
        )

    def hidden(self, low: int, high: int) -> list[Span]:
        return [match.span() for match in _MASKED.finditer(self.prose, low, high)]


def joined(layouts: Iterable[Layout], gap: int) -> Layout:
    """The layout of several texts in a row, with `gap` characters between them that end the sentence."""
    pieces, protected, offset = [], [], 0
    for layout in layouts:
        pieces.append(layout.prose)
        protected += [(start + offset, end + offset) for start, end in layout.protected]
        offset += len(layout.prose) + gap
    return Layout((_BREAK + _GAP * (gap - 1)).join(pieces), protected, [])


def masked(text: str, hidden: Iterable[tuple[int, int, Hidden]]) -> str:
    pieces, position = [], 0
    for start, end, kind in _apart(hidden, len(text)):
        pieces += [text[position:start], _filler(kind, text, start, end)]
        position = end
    return "".join([*pieces, text[position:]]) if pieces else text


def without(text: str, opaque: Iterable[Span]) -> str:
    """The text with what an editor has called opaque as unknown words, ready to be scanned."""
    pieces, position = [], 0
    for start, end in sorted(opaque):
        if (start := max(start, position)) < end:
            # Its edges part it from the words beside it, unless they are letters and so part of those words.
            first, last = (_CODE if edge.isalnum() else _GAP for edge in (text[start], text[end - 1]))
            pieces += [text[position:start], (first + _CODE * (end - start - 2) + last)[: end - start]]
            position = end
    return "".join([*pieces, text[position:]]) if pieces else text


def _apart(hidden: Iterable[tuple[int, int, Hidden]], size: int) -> list[tuple[int, int, Hidden]]:
    """In order, with neighbours of one kind joined. Where two overlap, the one that begins first stands."""
    spans: list[tuple[int, int, Hidden]] = []
    position = 0
    for start, end, kind in sorted(hidden, key=lambda span: (span[0], -span[1])):
        start, end = max(start, position), min(end, size)
        if start >= end:
            continue
        if spans and start == position and spans[-1][2] is kind:
            start = spans.pop()[0]
        spans.append((start, end, kind))
        position = end
    return spans


def _filler(kind: Hidden, text: str, start: int, end: int) -> str:
    if kind is Hidden.BLOCK:
        return _BREAK + _GAP * (end - start - 1)
    # Markup in the middle of a word makes the whole word unknown, not two halves.
    in_word = kind is Hidden.MARK and text[start - 1 : start].isalnum() and _REST_OF_WORD.match(text, end)
    return (_CODE if kind is Hidden.CODE or in_word else _GAP) * (end - start)
