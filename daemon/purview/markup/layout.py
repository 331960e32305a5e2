"""A text as the engine reads it: with its markup masked, and its protected spans listed.

What is hidden is overwritten with characters that the tokenizer already takes for an unknown word, a gap, or the end
of a sentence. The text keeps its length, so offsets need no conversion.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from purview.markup.annotations import Hidden, HiddenSpan, LanguageSpan
from purview.text.letters import APOSTROPHES
from purview.text.positions import Span, shifted

_CODE, _GAP, _BREAK = "\ufffd", "\u200b", "\u2029"
_MASKED = re.compile(f"[{_CODE}{_GAP}{_BREAK}]+")
# From the first to the last of what is still to be seen in a line, or in its part between two breaks.
_SHOWN = re.compile(rf"[^\s{_GAP}](?:[^\n{_BREAK}]*[^\s{_GAP}])?")
_REST_OF_WORD = re.compile(rf"[{APOSTROPHES}]?[^\W_]")


class RestartPoint(NamedTuple):
    """The start of a line from which the rest of the document can be read without what came before."""

    offset: int
    # Whether a comment has switched checking off there.
    muted: bool


class Layout(NamedTuple):
    """The result of reading a text's markup."""

    # The text, with all that is hidden masked.
    prose: str
    # Sorted and disjoint.
    protected: list[Span]
    restart_points: list[RestartPoint]
    # Where code begins that may or may not be closed beyond the end of this text.
    cut: int | None = None
    # What is in italics or emphasised, but not what is only bold. Sorted and disjoint.
    italic: Sequence[Span] = ()
    # The text whose language is declared, English too. Sorted and disjoint. What is not checked is masked in `prose`.
    languages: Sequence[LanguageSpan] = ()
    # Whether the first line is a subject, though no markup says so, as in a commit message.
    opens_with_subject: bool = False

    def protects(self, start: int, end: int) -> bool:
        """Whether any of the span is protected."""
        return _overlaps(self.protected, start, end)

    def is_italic(self, start: int, end: int) -> bool:
        """Whether any of the span is in italics."""
        return _overlaps(self.italic, start, end)

    def end_of_last_break(self, low: int, high: int) -> int:
        """Returns the offset after the last break in the span that markup has made between sentences, or 0."""
        return self.prose.rfind(_BREAK, low, high) + 1

    def language_at(self, offset: int) -> str:
        """Returns the code of the language that is declared there, or "". A scan from a restart point needs it."""
        return language_at(self.languages, offset)

    def after(self, offset: int) -> "Layout":
        """Returns the layout of the text from `offset` on."""
        return Layout(
            self.prose[offset:],
            clipped(self.protected, offset, len(self.prose)),
            [RestartPoint(start - offset, muted) for start, muted in self.restart_points if start >= offset],
            None if self.cut is None else max(0, self.cut - offset),
            clipped(self.italic, offset, len(self.prose)),
            clipped_languages(self.languages, offset, len(self.prose)),
        )

    def hidden(self, low: int, high: int) -> list[Span]:
        """Returns the masked spans between `low` and `high`."""
        return [match.span() for match in _MASKED.finditer(self.prose, low, high)]


def is_masked(text: str) -> bool:
    """Whether a piece of a layout's prose is all hidden markup."""
    return bool(_MASKED.fullmatch(text))


def _overlaps(spans: Sequence[Span], start: int, end: int) -> bool:
    index = bisect_right(spans, start, key=lambda span: span[1])
    return index < len(spans) and spans[index][0] < end


def clipped(spans: Iterable[Span], low: int, high: int) -> list[Span]:
    """Returns what lies between `low` and `high` of the spans, counted from `low`."""
    return [(max(start, low) - low, min(end, high) - low) for start, end in spans if low < end and start < high]


def language_at(spans: Sequence[LanguageSpan], offset: int) -> str:
    index = bisect_right(spans, offset, key=lambda span: span.end)
    return spans[index].code if index < len(spans) and spans[index].start <= offset else ""


def clipped_languages(spans: Iterable[LanguageSpan], low: int, high: int, origin: int = 0) -> list[LanguageSpan]:
    """Returns what lies between `low` and `high` of the spans, counted as if `low` were at `origin`."""
    return [
        LanguageSpan(max(start, low) - low + origin, min(end, high) - low + origin, code)
        for start, end, code in spans
        if max(start, low) < min(end, high)
    ]


def joined(layouts: Iterable[Layout], gap: int) -> Layout:
    """Returns the layout of several texts in a row, with `gap` characters between them that end the sentence."""
    pieces, protected, italic, languages, offset = [], [], [], [], 0
    for layout in layouts:
        pieces.append(layout.prose)
        protected += shifted(layout.protected, offset)
        italic += shifted(layout.italic, offset)
        languages += clipped_languages(layout.languages, 0, len(layout.prose), offset)
        offset += len(layout.prose) + gap
    return Layout((_BREAK + _GAP * (gap - 1)).join(pieces), protected, [], italic=italic, languages=languages)


def masked(text: str, hidden: Iterable[HiddenSpan]) -> str:
    """Returns the text with each hidden span overwritten."""
    pieces, position = [], 0
    for start, end, kind in _disjoint(hidden, len(text)):
        pieces += [text[position:start], _filler(kind, text, start, end)]
        position = end
    return "".join([*pieces, text[position:]]) if pieces else text


def with_foreign_masked(prose: str, foreign: Iterable[Span]) -> str:
    """Masks sorted spans of a masked text, each of their lines as one unknown word. Ends of sentences are kept."""
    shown = (match.span() for span in foreign for match in _SHOWN.finditer(prose, *span))
    return masked(prose, [(start, end, Hidden.CODE) for start, end in shown])


def with_opaque_masked(text: str, opaque: Iterable[Span]) -> str:
    """Returns the text with an editor's opaque spans masked as unknown words, ready to be scanned."""
    pieces, position = [], 0
    for start, end in sorted(opaque):
        if (start := max(start, position)) < end:
            # Its edges separate it from the words beside it, unless they are letters and so part of those words.
            first, last = (_CODE if edge.isalnum() else _GAP for edge in (text[start], text[end - 1]))
            filler = first if end - start == 1 else first + _CODE * (end - start - 2) + last
            pieces += [text[position:start], filler]
            position = end
    return "".join([*pieces, text[position:]]) if pieces else text


def _disjoint(hidden: Iterable[HiddenSpan], size: int) -> list[HiddenSpan]:
    """Returns the spans sorted, with neighbours of one kind joined. Of two that overlap, the earlier wins."""
    spans: list[HiddenSpan] = []
    position, last_kind = 0, None
    for start, end, kind in sorted(hidden, key=lambda span: (span[0], -span[1])):
        start, end = max(start, position), min(end, size)
        if start >= end:
            continue
        if start == position and kind is last_kind:
            start, _, _ = spans.pop()
        spans.append((start, end, kind))
        position, last_kind = end, kind
    return spans


def _filler(kind: Hidden, text: str, start: int, end: int) -> str:
    if kind is Hidden.BLOCK:
        return _BREAK + _GAP * (end - start - 1)
    # Markup in the middle of a word makes the whole word unknown, not two halves.
    in_word = kind is Hidden.MARK and text[start - 1 : start].isalnum() and _REST_OF_WORD.match(text, end)
    return (_CODE if kind is Hidden.CODE or in_word else _GAP) * (end - start)
