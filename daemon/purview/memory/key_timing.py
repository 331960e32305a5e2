"""The intervals between the keys of the latest words. They could identify a person, and so are never stored."""

from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from purview.lexicon.tuning import tuned
from purview.memory.bounded import put_newest
from purview.text.positions import Edit

_TUNED = tuned("timing")


class KeyIntervals(NamedTuple):
    """The intervals between the latest keys, in milliseconds."""

    # The time before each character that was typed straight after its neighbour, by its offset.
    before: Mapping[int, float]
    # The typist's median.
    usual: float


class KeyTiming:
    """Keeps the latest intervals, and moves them with their characters as the text is edited."""

    def __init__(self) -> None:
        self._before: dict[int, float] = {}
        self._latest: deque[float] = deque(maxlen=_TUNED.remembered)

    def apply_edit(self, edit: Edit) -> None:
        # Most edits come after all the characters that have an interval, and so move none of them.
        if self._before and edit.at <= max(self._before):
            # The character after the edit has a new neighbour, so its interval goes too.
            end = edit.at + edit.removed
            self._before = {
                edit.move(at): interval for at, interval in self._before.items() if not edit.at <= at <= end
            }
        for at, interval in enumerate(edit.intervals, edit.at):
            if interval is not None:
                put_newest(self._before, at, interval, _TUNED.remembered)
                self._latest.append(interval)

    def intervals_from(self, offset: int) -> KeyIntervals | None:
        """Returns the intervals, with offsets counted from this one. None until the typist's pace is known."""
        if len(self._latest) < _TUNED.least_known:
            return None
        from statistics import median  # Only typing needs it, and it costs a megabyte.

        return KeyIntervals({at - offset: interval for at, interval in self._before.items()}, median(self._latest))
