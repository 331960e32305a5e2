"""A text that is being read, and the terms on which. All offsets in the engine count from its start."""

from collections.abc import Callable
from typing import NamedTuple

from purview.markup.layout import Layout
from purview.memory.key_timing import KeyIntervals


class Passage(NamedTuple):
    written: str
    layout: Layout
    # Whether camelCase and snake_case are cut into their words.
    subwords: bool = False
    # Whether no more words will follow it.
    settled: bool = True
    # Whether a span is the writer's to have mended: just typed, or in a file that is being fixed.
    is_fresh: Callable[[int, int], bool] = lambda start, end: True
    # As much as is known of the prose before it, and where in the document that begins.
    earlier: str = ""
    origin: int = 0
    # Whether the writer is typing it now.
    is_being_typed: bool = False
    key_intervals: KeyIntervals | None = None

    @classmethod
    def of_prose(cls, text: str) -> "Passage":
        return cls(text, Layout(text, [], []))
