"""Tells English in a program's comments from code that was commented out.

A line is taken for English only on evidence: a small word that no program has, or the shape of a sentence's start.
Lacking signs of code is not enough, since they may not have been typed yet.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from purview.text.files import read_toml
from purview.text.letters import fold
from purview.text.positions import Span

_LINE = re.compile(r"[^\r\n]+")
# An apostrophe within a word opens nothing. A quotation that is not closed runs to the end of its line.
_QUOTED = re.compile(r""""[^"]*"?|`[^`']*[`']?|(?<!\w)'[^']*'?""")
_SENTENCE_START = re.compile(r"\W*[A-Z][a-z]*[,:]?(?: +[a-z'’-]+,?){2}(?![\w(])")
_CLOSING = ".,;:!?)"


class Comments:
    def __init__(self, rules: Path) -> None:
        table = read_toml(rules / "comments.toml")
        self._code_sign = re.compile("|".join(table["code-signs"]))
        self._english = frozenset(table["english"].split())

    def not_english(self, text: str, start: int, end: int) -> Iterator[Span]:
        """What may be code in the comment from `start` to `end`: whole lines, and quotations in the rest."""
        for line in _LINE.finditer(text, start, end):
            if self._is_english(_QUOTED.sub(" ", line[0])):
                yield from (quoted.span() for quoted in _QUOTED.finditer(text, *line.span()))
            else:
                yield line.span()

    def _is_english(self, line: str) -> bool:
        if self._code_sign.search(line):
            return False
        words = (fold(chunk.rstrip(_CLOSING)) for chunk in line.split())
        return bool(_SENTENCE_START.match(line)) or not self._english.isdisjoint(words)
