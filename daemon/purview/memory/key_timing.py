"""The gaps between the keys of the latest words. They could identify a person, and so are never stored."""

from collections import deque
from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

from purview.lexicon.tuning import tuned
from purview.text.positions import Edit

_TUNED = tuned("timing")


class KeyIntervals(NamedTuple):
    """In milliseconds: the time before each character that was typed straight after its neighbour, by its offset."""

    before: Mapping[int, float]
    # The typist's median.
    usual: float


class KeyTiming:
    def __init__(self) -> None:
        self._before: dict[int, float] = {}
        self._latest: deque[float] = deque(maxlen=_TUNED.remembered)

    def apply_edit(self, edit: Edit) -> None:
        end = edit.at + edit.removed
        # The character after the edit has a new neighbour.
        kept = [(edit.move(at), gap) for at, gap in self._before.items() if not edit.at <= at <= end]
        new = [(edit.at + number, gap) for number, gap in enumerate(edit.gaps) if gap is not None]
        self._before = dict([*kept, *new][-_TUNED.remembered :])
        self._latest.extend(gap for _, gap in new)

    def intervals_from(self, offset: int) -> KeyIntervals | None:
        """With offsets counted from this one. None until the typist's pace is known."""
        if len(self._latest) < _TUNED.least_known:
            return None
        return KeyIntervals({at - offset: gap for at, gap in self._before.items()}, median(self._latest))
