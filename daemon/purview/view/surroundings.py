"""The running text around the purview, as a language model is to read it."""

import re
from typing import NamedTuple

from purview.lexicon.tuning import tuned

_TUNED = tuned("surroundings")
# No more than this is ever read before a word.
MOST_BEFORE: int = _TUNED.least_before + _TUNED.step
# What the model is shown for code: a word that may be anything.
_STAND_IN = "X"
_CODE = re.compile("\ufffd+")
_PARAGRAPH = re.compile(r"\s*(?:\n\s*\n|[\f\u2029])\s*")
_SPACE = re.compile(r"[^\S\f]+")
_PLAIN = str.maketrans({"’": "'", "\u200b": None, "\ufeff": None, "\xad": None})


def legible(prose: str) -> str:
    """With code as a word, no hidden markup, and a line to each paragraph."""
    lines = _PARAGRAPH.split(_CODE.sub(_STAND_IN, prose).translate(_PLAIN))
    return "\n".join([_SPACE.sub(" ", line) for line in lines])


class Surroundings(NamedTuple):
    prose: str
    # The prose before that, and where in its document that begins.
    earlier: str
    origin: int
    # The corrections by which the prose is read, in order: each one's start, end and text.
    mended: list[tuple[int, int, str]]
    # If this is set, the model reads nothing before it, and nothing ahead of what it is asked about.
    first: int | None = None

    def starting_at(self, first: int) -> "Surroundings":
        return self._replace(first=first)

    def before(self, end: int) -> str:
        """What leads up to `end`. Its start moves on only in long steps, as each one has the model read it afresh."""
        if self.first is not None:
            return self._as_mended(min(self.first, end), end)
        offset = self.origin + len(self.earlier)
        start = max(self.origin, (offset + end - _TUNED.least_before) // _TUNED.step * _TUNED.step) - offset
        text = self._as_mended(start, end)
        may_begin_within_word = offset + start > self.origin
        return (text.partition(" ")[2] if may_begin_within_word else text).lstrip()

    def _as_mended(self, start: int, end: int) -> str:
        """A negative `start` is in the earlier prose."""
        parts, position = [self.earlier[start:] if start < 0 else ""], max(0, start)
        for low, high, text in self.mended:
            if position <= low and high <= end:
                parts += self.prose[position:low], text
                position = high
        return legible("".join(parts) + self.prose[position:end])

    def between(self, start: int, end: int) -> str:
        return legible(self.prose[start:end])

    def ahead(self, start: int) -> str:
        return self.between(start, start + _TUNED.ahead) if self.first is None else ""

    def note_correction(self, start: int, end: int, text: str) -> None:
        self.mended[:] = [*(old for old in self.mended if old[1] > start - MOST_BEFORE), (start, end, text)]
