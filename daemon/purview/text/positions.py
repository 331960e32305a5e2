"""Offsets: how they turn into lines and columns, and how they move when the text is edited."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

Span = tuple[int, int]
Author = Literal["typed", "paste", "undo", "purview", "chosen"]
_CHUNK = re.compile(r"\S+")


class Lines:
    """Finds the line and column of offsets that come in order, without an index of the whole text."""

    def __init__(self, text: str) -> None:
        self._ends = re.finditer(r"\r\n?|\n", text)
        self._line, self._line_start = 1, 0
        self._line_end = next(self._ends, None)

    def locate(self, offset: int) -> tuple[int, int]:
        """Returns the line and the column of an offset, both counted from 1."""
        while self._line_end and self._line_end.end() <= offset:
            self._line += 1
            self._line_start = self._line_end.end()
            self._line_end = next(self._ends, None)
        return self._line, offset - self._line_start + 1


class OffsetMap:
    """Converts offsets between a text and a copy of it from which some characters were dropped."""

    def __init__(self, dropped: Iterable[int] = ()) -> None:
        """`dropped` has their offsets in the original, in order."""
        self._in_original = list(dropped)
        # Where each of them would be in the copy.
        self.in_copy = [offset - count for count, offset in enumerate(self._in_original)]

    def to_copy(self, offset: int) -> int:
        return offset - bisect_left(self._in_original, offset)

    def to_original(self, offset: int) -> int:
        return offset + bisect_left(self.in_copy, offset)


class Edit(NamedTuple):
    """One change to a text: at `at`, `inserted` characters replaced `removed` ones. Long edits omit their texts."""

    at: int
    removed: int
    inserted: int
    old: str = ""
    new: str = ""
    by: Author = "typed"
    # For each inserted character, the milliseconds since its neighbour was typed, where that is known.
    intervals: tuple[int | None, ...] = ()

    @classmethod
    def replacing(cls, at: int, old: str, new: str, by: Author = "typed") -> "Edit":
        return cls(at, len(old), len(new), old, new, by)

    def applied_to(self, text: str) -> str:
        return text[: self.at] + self.new + text[self.at + self.removed :]

    def move(self, offset: int) -> int:
        """Returns where `offset` is after the edit. It stays in front of text inserted at it."""
        return offset if offset <= self.at else max(self.at, offset - self.removed) + self.inserted

    def touches(self, start: int, end: int) -> bool:
        """Whether the edit overlaps the span or adjoins it."""
        return self.at <= end and start <= self.at + self.removed


class Spans:
    """A few disjoint spans of a text, which follow its edits. The earliest are forgotten past `limit`."""

    def __init__(self, limit: int = 64) -> None:
        self._spans: list[Span] = []
        self._limit = limit

    def __iter__(self) -> Iterator[Span]:
        return iter(self._spans)

    def add(self, start: int, end: int) -> None:
        apart = []
        for low, high in self._spans:
            if low <= end and start <= high:
                start, end = min(start, low), max(end, high)
            else:
                apart.append((low, high))
        self._spans = [*apart, (start, end)][-self._limit :]

    def remove(self, start: int, end: int) -> None:
        before = [(low, min(high, start)) for low, high in self._spans if low < start]
        after = [(max(low, end), high) for low, high in self._spans if high > end]
        self._spans = (before + after)[-self._limit :]

    def clear(self) -> None:
        self._spans = []

    def apply_edit(self, edit: Edit) -> None:
        """Moves the spans. What the edit inserts belongs to none of them."""
        self.remove(edit.at, edit.at + edit.removed)
        growth = edit.inserted - edit.removed
        self._spans = [(low + growth, high + growth) if low >= edit.at else (low, high) for low, high in self._spans]

    def holds(self, offset: int) -> bool:
        return any(low <= offset < high for low, high in self._spans)


def merged(spans: Iterable[Span]) -> list[Span]:
    """Returns spans that cover the same text, and are sorted, disjoint and not empty."""
    disjoint: list[Span] = []
    last_start = last_end = 0
    for start, end in sorted(spans):
        if disjoint and start <= last_end:
            last_end = max(end, last_end)
            disjoint[-1] = last_start, last_end
        elif start < end:
            disjoint.append((start, end))
            last_start, last_end = start, end
    return disjoint


def shifted(spans: Iterable[Span], distance: int) -> list[Span]:
    return [(start + distance, end + distance) for start, end in spans]


def covers(spans: list[Span], offset: int) -> bool:
    """Whether one of the `merged` spans holds the offset."""
    index = bisect_right(spans, offset, key=lambda span: span[0])
    if index == 0:
        return False
    _, end = spans[index - 1]
    return offset < end


def between(spans: Iterable[Span], size: int) -> Iterator[Span]:
    """Yields the parts of a text of this size that none of the spans covers."""
    position = 0
    for start, end in sorted([*spans, (size, size)]):
        if position < start:
            yield position, start
        position = max(position, end)


def words_back(text: str, offset: int, words: int) -> int:
    """Returns the start of the word that is so many words before `offset`, or 0. A word is any run without a space."""
    before = text[:offset]
    pieces = before.rsplit(None, words)
    if len(pieces) <= words:
        return 0
    last_words = before[len(pieces[0]) :].lstrip()
    return len(before) - len(last_words)


def words_on(text: str, offset: int, words: int) -> int:
    """Returns the end of the word that is so many words after `offset`, or of the last one if there are fewer."""
    return max((match.end() for match in islice(_CHUNK.finditer(text, offset), words)), default=offset)
