"""Lets scanners see only line feeds, whatever a file's lines end in."""

import re

from purview.markup.annotations import LanguageSpan
from purview.markup.layout import Layout, RestartPoint
from purview.text.positions import OffsetMap, Span


class LineEnds:
    """A text with its line ends normalised to line feeds, and the mapping of offsets to and from the original."""

    def __init__(self, original: str) -> None:
        self.text = original.replace("\r\n", "\n").replace("\r", "\n")
        self._offsets = OffsetMap(match.start() for match in re.finditer("\r\n", original))

    def to_normalised(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        """Converts spans of the original to spans of `text`."""
        normalised = self._offsets.to_copy
        return tuple((normalised(start), normalised(end)) for start, end in spans)

    def to_original(self, layout: Layout) -> Layout:
        """Converts a layout of `text` to one of the original."""
        prose, pieces, position = layout.prose, [], 0
        for offset in self._offsets.in_copy:
            pieces += [prose[position:offset], "\r" if prose[offset] == "\n" else prose[offset]]
            position = offset
        original = self._offsets.to_original
        return Layout(
            "".join([*pieces, prose[position:]]),
            [(original(start), original(end)) for start, end in layout.protected],
            [RestartPoint(original(offset), muted) for offset, muted in layout.restart_points],
            None if layout.cut is None else original(layout.cut),
            [(original(start), original(end)) for start, end in layout.italic],
            [LanguageSpan(original(start), original(end), code) for start, end, code in layout.languages],
        )
