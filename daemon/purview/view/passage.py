"""A passage: the text that the engine is given to check, and what it may do with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from purview.markup.layout import Layout
from purview.memory.key_timing import KeyIntervals
from purview.text.letters import fold
from purview.text.positions import OffsetMap

_NAME = re.compile(r"[^\W\d]\w*")
_BEFORE_IDENTIFIER = re.compile(r"(?:[$@`]|\w\.|::|->|--)\Z")
_AFTER_IDENTIFIER = re.compile(r"[(\[`]|\.[^\W\d]|::|[ \t]*=")
# Code has sentences too, in its comments and examples.
_IN_SENTENCE = re.compile(r"(?<=[^\W\d_] )\w+(?: [^\W\d_]|[.!?]\s)")
_LINE_END = re.compile(r"(?<![ \t])[ \t]*+(?:\r\n?|\n)")
_LONGEST_LABEL = 80
_BULLET = re.compile(r"[ \t]*(?:[-*+•]|\d{1,3}[.)]|[A-Z]{3,}:)[ \t]")
# What may stand before an item's first word: numbers, tags and keywords, and a few words with a colon.
_LABELS = re.compile(r"(?:[\s\u200b\ufffd]|\d[\d.]*+|\[[^]]*\]|[A-Z]{2,}+\b)*+(?P<topic>\S*(?: \S+){0,2}:[\s\u200b]+)?")
_GOES_ON = re.compile(r"\w+ [a-z]")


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

    def opens_item(self, start: int) -> bool:
        """Whether the word at `start` is the first of a heading, a list item, a subject or the like."""
        prose, earliest = self.layout.prose, max(0, start - _LONGEST_LABEL)
        line = self.written.rfind("\n", earliest, start) + 1 or earliest
        if markup := self.layout.end_of_last_break(line, start):
            labels = _LABELS.fullmatch(prose, markup, start) if self.written[line:start].strip() else None
        elif (line == 0 or self.written[line - 1] == "\n") and (bullet := _BULLET.match(prose, line, start)):
            labels = _LABELS.fullmatch(prose, bullet.end(), start)
        else:
            labels = _LABELS.fullmatch(prose, 0, start) if line == 0 and self.layout.opens_with_subject else None
        # After a colon, a word that stands alone is mostly a name.
        return labels is not None and (not labels["topic"] or bool(_GOES_ON.match(prose, start)))

    @cached_property
    def trimmed(self) -> OffsetMap:
        """Maps offsets to a copy whose lines have no blanks at their ends, and end in one character."""
        ends = _LINE_END.finditer(self.written)
        return OffsetMap(offset for end in ends for offset in range(end.start(), end.end() - 1))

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
