"""Hides code and markup from the tokenizer, by the rules in lexicon/rules/markup.toml.

The text keeps its length, so offsets need no conversion. What is hidden is overwritten with characters that the
tokenizer already reads as an unknown word, as a gap, or as the end of a sentence.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from purview.markup.cover import Cover
from purview.text.positions import Span

_CODE, _GAP, _BREAK = "\ufffd", "\u200b", "\u2029"
_INLINE = r"(?:[^\n\u2029]|\n(?![ \t]*\n))"


def _filler(kind: str, text: str, start: int, end: int) -> str:
    size = end - start
    if kind == "opaque":
        # Its edges part it from the words beside it, unless they are letters and so part of those words.
        first, last = (_CODE if edge.isalnum() else _GAP for edge in (text[start], text[end - 1]))
        return (first + _CODE * (size - 2) + last)[:size]
    # Markup in the middle of a word makes the whole word unknown, not two halves.
    if kind == "code" or (kind == "mark" and text[start - 1 : start].isalnum() and text[end : end + 1].isalnum()):
        return _CODE * size
    if kind in ("mark", "space"):
        return _GAP * size
    # A last line end stays a line end, so that later rules still see where the next line begins.
    return (_BREAK + _GAP * size)[: size - 1] + ("\n" if text[end - 1] == "\n" and kind == "break" else _BREAK)


def _cover(text: str, kind: str, spans: Iterable[Span]) -> str:
    pieces, position = [], 0
    for start, end in spans:
        if (start := max(start, position)) < end:
            pieces += [text[position:start], _filler(kind, text, start, end)]
            position = end
    return "".join([*pieces, text[position:]]) if pieces else text


def _hidden(match: re.Match[str]) -> Iterator[Span]:
    position = match.start()
    for name in match.re.groupindex:
        if match.start(name) >= 0:
            yield position, match.start(name)
            position = match.end(name)
    yield position, match.end()


class Scanner:
    def __init__(self, table: dict[str, Any]) -> None:
        sources = table["rules"]
        self._rules = [(kind, re.compile(source.replace("INLINE", _INLINE), re.MULTILINE)) for kind, source in sources]

    def scan(self, cover: Cover) -> None:
        text = cover.text
        for kind, pattern in self._rules:
            spans = [span for match in pattern.finditer(text) for span in _hidden(match)]
            for span in spans:
                getattr(cover, "block" if kind == "break" else kind)(*span)
            text = _cover(text, kind, spans)
