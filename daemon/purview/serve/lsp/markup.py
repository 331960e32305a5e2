"""Keeps the layout of a text that is being edited, by reading only the blocks around each edit.

Some markup has effects far away, such as a link's definition. Those show at the next reading of the whole.
"""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from purview.markup.cover import Declared
from purview.markup.layout import Layout, RestartPoint
from purview.markup.syntaxes import Part, Syntax
from purview.text.positions import Edit, Span, merged

_OFFSET = attrgetter("offset")
# How far a reading goes beyond the restart at which it hopes to stop, and the size of the pieces that are compared.
_BEYOND, _PIECE = 300, 64


class KeptLayout:
    def __init__(self, syntax: Syntax, declared: Declared, text: str) -> None:
        self._syntax, self.declared = syntax, declared
        self.layout = syntax.read(text, declared)

    def apply_edit(self, edit: Edit) -> None:
        """What is inserted passes for prose until it has been read."""
        prose, protected, restart_points, _ = self.layout
        end, growth = edit.at + edit.removed, edit.inserted - edit.removed
        before, after = (bisect_right(restart_points, place, key=_OFFSET) for place in (edit.at, end))
        self.layout = Layout(
            prose[: edit.at] + edit.new + prose[end:],
            merged((edit.move(low), edit.move(high)) for low, high in protected),
            restart_points[:before]
            + [RestartPoint(offset + growth, muted) for offset, muted in restart_points[after:]],
        )

    def read_whole(self, text: str) -> list[Span]:
        """Returns where the layout has changed."""
        old, self.layout = self.layout, self._syntax.read(text, self.declared)
        return _differences(old.prose, self.layout.prose, 0) + list({*old.protected} ^ {*self.layout.protected})

    def read_around(self, text: str, low: int, high: int) -> list[Span]:
        """Likewise, for the blocks from `low` to `high`; or for the whole, if they alter how the rest is read."""
        prose, protected, restart_points, _ = self.layout
        # A restart holds only until its own line is edited.
        first = bisect_left(restart_points, text.rfind("\n", 0, low), key=_OFFSET) - 1
        start = restart_points[first] if first >= 0 else RestartPoint(0, False)
        last = bisect_right(restart_points, high, key=_OFFSET)
        stop = restart_points[last] if last < len(restart_points) else RestartPoint(len(text), False)
        end = text.find("\n", stop.offset + _BEYOND) + 1 or len(text)
        if end - start.offset == len(text):
            return self.read_whole(text)
        part = Part(start.offset == 0, end < len(text), start.muted)
        read = self._syntax.read(text[start.offset : end], self.declared, part)
        found = [RestartPoint(offset + start.offset, muted) for offset, muted in read.restart_points]
        if stop.offset < len(text) and stop not in found:
            return self.read_whole(text)
        size = stop.offset - start.offset
        within = [(low + start.offset, min(high, size) + start.offset) for low, high in read.protected if low < size]
        self.layout = Layout(
            prose[: start.offset] + read.prose[:size] + prose[stop.offset :],
            # What was protected stays so, as the cause may lie elsewhere.
            merged(protected + within),
            restart_points[: first + 1]
            + [r for r in found if start.offset < r.offset < stop.offset]
            + restart_points[last:],
        )
        return _differences(prose[start.offset : stop.offset], read.prose[:size], start.offset)

    def between(self, start: int, end: int) -> Layout:
        prose, protected, *_ = self.layout
        inside = [(max(0, low - start), high - start) for low, high in protected if start < high and low < end]
        return Layout(prose[start:end], inside, [])


def _differences(old: str, new: str, offset: int) -> list[Span]:
    pieces = (at for at in range(0, len(new), _PIECE) if old[at : at + _PIECE] != new[at : at + _PIECE])
    return merged((offset + at, offset + min(at + _PIECE, len(new))) for at in pieces)
