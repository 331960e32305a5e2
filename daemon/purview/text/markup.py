"""Hides code and markup from the tokenizer, by the rules in lexicon/rules/markup.toml.

The text keeps its length, so offsets need no conversion. What is hidden is overwritten with characters that the
tokenizer already reads as an unknown word, as a gap, or as the end of a sentence.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any

from purview.text.comments import Comments
from purview.text.files import read_toml
from purview.text.positions import Span, between

PLAIN = "plain"
_CODE, _GAP, _BREAK = "\ufffd", "\u200b", "\u2029"
_INLINE = r"(?:[^\n\u2029]|\n(?![ \t]*\n))"
_MASKED = re.compile(f"[{_CODE}{_GAP}{_BREAK}]+")
_LOCAL_WORDS = re.compile(r"LocalWords:(.*)")


def hidden(masked: str, low: int, high: int) -> list[Span]:
    """What has been masked from `low` to `high`."""
    return [match.span() for match in _MASKED.finditer(masked, low, high)]


def local_words(text: str) -> list[str]:
    """The words on a file's `LocalWords:` lines."""
    lines = (re.split(r"[\r]|-->|\*/", match[1])[0] for match in _LOCAL_WORDS.finditer(text))
    return [word for line in lines for word in line.split()]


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


class Syntax:
    def __init__(self, table: dict[str, Any], rules: Path) -> None:
        self.extensions: list[str] = table["extensions"]
        # Whether camelCase and snake_case are cut into their words.
        self.subwords: bool = table.get("subwords", False)
        self._table = table
        self._comments = Comments(rules) if self.subwords else None

    @cached_property
    def _rules(self) -> list[tuple[str, re.Pattern[str]]]:
        sources = self._table["rules"]
        return [(kind, re.compile(source.replace("INLINE", _INLINE), re.MULTILINE)) for kind, source in sources]

    def protected(self, text: str, opaque: Iterable[Span] = ()) -> list[Span]:
        """What may be marked but not changed, outside the `opaque` spans."""
        if self._comments is None:
            return []
        return [span for part in between(opaque, len(text)) for span in self._comments.not_english(text, *part)]

    def mask(self, text: str, opaque: Iterable[Span] = ()) -> str:
        """`text` with the `opaque` spans hidden, and then its markup."""
        if self._rules and "\r" in text:
            text = text.replace("\r\n", " \n").replace("\r", "\n")
        text = _cover(text, "opaque", sorted(opaque))
        text = _cover(text, "break", (match.span() for match in _LOCAL_WORDS.finditer(text)))
        line_ends: list[Span] = []
        for kind, pattern in self._rules:
            spans = [span for match in pattern.finditer(text) for span in _hidden(match)]
            line_ends += [(end - 1, end) for start, end in spans if kind == "break" and text[start:end] == "\n"]
            text = _cover(text, kind, spans)
        return _cover(text, "line end", sorted(line_ends))


class Syntaxes(dict[str, Syntax]):
    def __init__(self, rules: Path) -> None:
        super().__init__({name: Syntax(table, rules) for name, table in read_toml(rules / "markup.toml").items()})

    def name_for(self, path: PurePath) -> str | None:
        marks = path.suffix.lower(), path.name
        return next((name for name, syntax in self.items() if any(mark in syntax.extensions for mark in marks)), None)
