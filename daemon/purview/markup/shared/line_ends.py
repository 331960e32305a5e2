"""Lets scanners see only line feeds, whatever a file's lines end in."""

import re
from bisect import bisect_left

from purview.markup.annotations import LanguageSpan
from purview.markup.layout import Layout, RestartPoint
from purview.text.positions import Span


class LineEnds:
    """A text with its line ends normalised to line feeds, and the mapping of offsets to and from the original."""

    def __init__(self, original: str) -> None:
        self.text = original.replace("\r\n", "\n").replace("\r", "\n")
        # Where each CR LF is, in the original and in the normalised text.
        self._in_original = [match.start() for match in re.finditer("\r\n", original)]
        self._in_text = [offset - count for count, offset in enumerate(self._in_original)]

    def to_normalised(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        """Converts spans of the original to spans of `text`."""
        return tuple((self.normalised(start), self.normalised(end)) for start, end in spans)

    def to_original(self, layout: Layout) -> Layout:
        """Converts a layout of `text` to one of the original."""
        prose, pieces, position = layout.prose, [], 0
        for offset in self._in_text:
            pieces += [prose[position:offset], "\r" if prose[offset] == "\n" else prose[offset]]
            position = offset
        return Layout(
            "".join([*pieces, prose[position:]]),
            [(self.original(start), self.original(end)) for start, end in layout.protected],
            [RestartPoint(self.original(offset), muted) for offset, muted in layout.restart_points],
            None if layout.cut is None else self.original(layout.cut),
            [(self.original(start), self.original(end)) for start, end in layout.italic],
            [LanguageSpan(self.original(start), self.original(end), code) for start, end, code in layout.languages],
        )

    def normalised(self, offset: int) -> int:
        """Converts an offset in the original to one in `text`."""
        return offset - bisect_left(self._in_original, offset)

    def original(self, offset: int) -> int:
        """Converts an offset in `text` to one in the original."""
        return offset + bisect_left(self._in_text, offset)
