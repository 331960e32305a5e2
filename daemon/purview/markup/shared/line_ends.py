"""Lets scanners see only line feeds, whatever a file's lines end in."""

import re
from bisect import bisect_left

from purview.markup.layout import Layout, RestartPoint
from purview.text.positions import Span


class LineEnds:
    def __init__(self, original: str) -> None:
        self.text = original.replace("\r\n", "\n").replace("\r", "\n")
        self._in_original = [match.start() for match in re.finditer("\r\n", original)]
        self._in_text = [offset - count for count, offset in enumerate(self._in_original)]

    def inward(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        dropped = self._in_original
        return tuple((start - bisect_left(dropped, start), end - bisect_left(dropped, end)) for start, end in spans)

    def outward(self, layout: Layout) -> Layout:
        """The layout of `text` as one of the original."""
        prose, pieces, position = layout.prose, [], 0
        for offset in self._in_text:
            pieces += [prose[position:offset], "\r" if prose[offset] == "\n" else prose[offset]]
            position = offset
        return Layout(
            "".join([*pieces, prose[position:]]),
            [(self._original(start), self._original(end)) for start, end in layout.protected],
            [RestartPoint(self._original(offset), muted) for offset, muted in layout.restart_points],
            layout.cut and self._original(layout.cut),
        )

    def _original(self, offset: int) -> int:
        return offset + bisect_left(self._in_text, offset)
