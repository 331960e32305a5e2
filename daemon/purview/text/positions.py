"""Offsets: how they turn into lines and columns, and how they move when the text is edited."""

import re
from bisect import bisect_right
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
        self._line, self._start, self._next = 1, 0, next(self._ends, None)

    def locate(self, offset: int) -> tuple[int, int]:
        """Both are counted from 1."""
        while self._next and self._next.end() <= offset:
            self._line, self._start, self._next = self._line + 1, self._next.end(), next(self._ends, None)
        return self._line, offset - self._start + 1


class Edit(NamedTuple):
    """At `at`, `removed` characters gave way to `inserted` ones. Long edits leave out their texts."""

    at: int
    removed: int
    inserted: int
    old: str = ""
    new: str = ""
    by: Author = "typed"
    # For each inserted character, the milliseconds since its neighbour was typed, where that is known.
    gaps: tuple[int | None, ...] = ()

    @classmethod
    def replacing(cls, at: int, old: str, new: str, by: Author = "typed") -> "Edit":
        return cls(at, len(old), len(new), old, new, by)

    def move(self, offset: int) -> int:
        """Where `offset` is after the edit. It stays in front of text inserted at it."""
        return offset if offset <= self.at else max(self.at, offset - self.removed) + self.inserted

    def touches(self, start: int, end: int) -> bool:
        return self.at <= end and start <= self.at + self.removed


class Spans:
    """A few disjoint stretches of a text, which follow its edits. The earliest are forgotten past `limit`."""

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
        self._spans = (before + [(max(low, end), high) for low, high in self._spans if high > end])[-self._limit :]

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
    """The same text as spans that are in order, apart, and not empty."""
    apart: list[Span] = []
    for start, end in sorted(spans):
        if apart and start <= apart[-1][1]:
            apart[-1] = apart[-1][0], max(end, apart[-1][1])
        elif start < end:
            apart.append((start, end))
    return apart


def covers(spans: list[Span], offset: int) -> bool:
    """Whether one of the `merged` spans holds the offset."""
    index = bisect_right(spans, offset, key=lambda span: span[0])
    return index > 0 and offset < spans[index - 1][1]


def between(spans: Iterable[Span], size: int) -> Iterator[Span]:
    """The stretches of a text of this size that none of the spans covers."""
    position = 0
    for start, end in sorted([*spans, (size, size)]):
        if position < start:
            yield position, start
        position = max(position, end)


def words_back(text: str, offset: int, words: int) -> int:
    """Where the run of characters without a space begins that lies so many back from `offset`."""
    before = text[:offset].rsplit(None, words)
    return len(text[:offset]) - len(text[len(before[0]) : offset].lstrip()) if len(before) > words else 0


def words_on(text: str, offset: int, words: int) -> int:
    return max((match.end() for match in islice(_CHUNK.finditer(text, offset), words)), default=offset)
