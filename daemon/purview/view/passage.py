"""A passage: the text that the engine is given to check, and what it may do with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from purview.markup.layout import Layout
from purview.memory.key_timing import KeyIntervals
from purview.text.letters import fold

_NAME = re.compile(r"[^\W\d]\w*")
_BEFORE_IDENTIFIER = re.compile(r"(?:[$@`]|\w\.|::|->|--)\Z")
_AFTER_IDENTIFIER = re.compile(r"[(\[`]|\.[^\W\d]|::|[ \t]*=")
# Code has sentences too, in its comments and examples.
_IN_SENTENCE = re.compile(r"(?<=[^\W\d_] )\w+(?: [^\W\d_]|[.!?]\s)")


@dataclass(frozen=True)
class Passage:
    """A whole document or a part of one. All offsets in the engine count from its start."""

    # The text as it is written. `layout.prose` is the same text, with its markup masked.
    written: str
    layout: Layout
    # Whether camelCase and snake_case are cut into their words.
    subwords: bool = False
    # False if the writer is about to type more words at its end.
    is_complete: bool = True
    # Whether a span may be changed unasked: it was just typed, or is in a file that is being fixed.
    may_change: Callable[[int, int], bool] = lambda start, end: True
    # As much as is known of the prose before it, and where in the document that begins.
    earlier: str = ""
    origin: int = 0
    # Whether the writer is typing it now, and if so with what timing.
    is_being_typed: bool = False
    key_intervals: KeyIntervals | None = None
    # What `identifiers` looks for. Naming a few words here makes that quick in a long text.
    identifier_pattern: re.Pattern[str] = _NAME

    @classmethod
    def of_prose(cls, text: str) -> "Passage":
        return cls(text, Layout(text, [], []))

    @cached_property
    def identifiers(self) -> set[str]:
        """The folded names that are in its code, or that punctuation shows to be code, as in `name()`."""
        text, pattern = self.written, self.identifier_pattern
        found: set[str] = set()
        for span in self.layout.hidden(0, len(text)):
            found.update(
                name[0] for name in pattern.finditer(text, *span) if not _IN_SENTENCE.match(text, name.start())
            )
        for name in pattern.finditer(text):
            start, end = name.span()
            if _AFTER_IDENTIFIER.match(text, end) or _BEFORE_IDENTIFIER.search(text, max(0, start - 2), start):
                found.add(name[0])
        return set(map(fold, found))
