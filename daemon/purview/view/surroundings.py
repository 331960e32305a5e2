"""The running text around the purview, as a language model is to read it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from purview.lexicon.tuning import tuned
from purview.text.positions import OffsetMap

_TUNED = tuned("surroundings")
# No more than this is ever read before a word.
MOST_BEFORE: int = _TUNED.least_before + _TUNED.step
# What the model is shown for code: a word that may be anything.
_STAND_IN = "X"
_CODE = re.compile("\ufffd+")
_PARAGRAPH = re.compile(r"\s*(?:\n\s*\n|[\f\u2029])\s*")
_SPACE = re.compile(r"[^\S\f]+")
_PLAIN = str.maketrans({"’": "'", "\u200b": None, "\ufeff": None, "\xad": None})


def _for_model(prose: str) -> str:
    """Returns the prose with a word in place of code, no hidden markup, and one line for each paragraph."""
    lines = _PARAGRAPH.split(_CODE.sub(_STAND_IN, prose).translate(_PLAIN))
    return "\n".join([_SPACE.sub(" ", line) for line in lines])


class _Correction(NamedTuple):
    """A span of the prose, and the text that the model reads in its place."""

    start: int
    end: int
    text: str


class Surroundings(NamedTuple):
    """A passage's prose and what came before it. Offsets are into `prose`."""

    prose: str
    # The prose before that, and where in its document that begins.
    earlier: str
    origin: int
    # The likely corrections so far, in order.
    corrections: list[_Correction]
    is_italic: Callable[[int, int], bool] = lambda start, end: False
    opens_item: Callable[[int], bool] = lambda start: False
    # Distances are counted in the trimmed text, so that the model reads the same words however a file was saved.
    trimmed: Callable[[], OffsetMap] = OffsetMap
    # If this is set, the model reads nothing before it, and nothing ahead of what it is asked about.
    first: int | None = None

    def starting_at(self, first: int) -> "Surroundings":
        return self._replace(first=first)

    def before(self, end: int) -> str:
        """Returns the corrected text that leads up to `end`.

        Its start moves on only in long steps, since at each step the model must read it all again.
        """
        if self.first is not None:
            return self._as_corrected(min(self.first, end), end)
        offset, trimmed = self.origin + len(self.earlier), self.trimmed()
        latest = offset + trimmed.to_copy(end) - _TUNED.least_before
        start = max(self.origin, latest // _TUNED.step * _TUNED.step) - offset
        text = self._as_corrected(trimmed.to_original(start), end)
        if offset + start > self.origin:
            # It may begin within a word.
            _, _, text = text.partition(" ")
        return text.lstrip()

    def _as_corrected(self, start: int, end: int) -> str:
        """Returns this span with its corrections made. A negative `start` is in the earlier prose."""
        parts, position = [self.earlier[start:] if start < 0 else ""], max(0, start)
        for low, high, text in self.corrections:
            if position <= low and high <= end:
                parts += self.prose[position:low], text
                position = high
        return _for_model("".join(parts) + self.prose[position:end])

    def between(self, start: int, end: int) -> str:
        return _for_model(self.prose[start:end])

    def ahead(self, start: int) -> str:
        """Returns the text from `start` that the model may read in advance, to save later passes."""
        if self.first is not None:
            return ""
        trimmed = self.trimmed()
        return self.between(start, trimmed.to_original(trimmed.to_copy(start) + _TUNED.ahead))

    def note_correction(self, start: int, end: int, text: str) -> None:
        """Adds a correction, and drops those that are too far back to be read again."""
        # This leaves room for what is trimmed.
        in_reach = [old for old in self.corrections if old.end > start - 2 * MOST_BEFORE]
        self.corrections[:] = [*in_reach, _Correction(start, end, text)]
