"""Protects the words that Org's links depend on.

A link may come before or after its target, so both are noted during the scan and compared at its end. A radio target
is sought as its pairs of neighbouring words, which takes one pass however many targets there are.
"""

import re
from itertools import pairwise
from urllib.parse import unquote

from purview.markup.annotations import Annotations
from purview.text.positions import Span

_WORD = re.compile(r"[^\W_]+")
_COOKIE = re.compile(r"\[\d*+(?:%|/\d*+)\]")


class Links:
    """The links, headline titles and radio targets of one text."""

    def __init__(self, types: frozenset[str]) -> None:
        self.types = types
        self.titles: list[Span] = []
        self._paths: set[str] = set()
        self._radio: set[tuple[str, ...]] = set()

    def refer_to(self, path: str) -> None:
        self._paths.add(path.rpartition("::")[2])

    def add_radio_target(self, target: str) -> None:
        words = _words(target)
        self._radio.update(pairwise(words) if len(words) > 1 else [words])

    def protect_targets(self, annotations: Annotations) -> None:
        if self._paths and self.titles:
            self._protect_titles(annotations)
        if self._radio:
            self._protect_radio_links(annotations)

    def _protect_titles(self, annotations: Annotations) -> None:
        # Only words are compared, so that "#the-title", as GitHub has it, counts as well as "*The title".
        wanted = {_words(unquote(path).replace("\\", "")) for path in self._paths}
        for start, end in self.titles:
            if _words(annotations.text[start:end]) in wanted:
                annotations.protect(start, end)

    def _protect_radio_links(self, annotations: Annotations) -> None:
        previous, previous_start = "", 0
        for match in _WORD.finditer(annotations.text):
            word = match[0].lower()
            if (previous, word) in self._radio:
                annotations.protect(previous_start, match.end())
            elif (word,) in self._radio:
                annotations.protect(*match.span())
            previous, previous_start = word, match.start()


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(_COOKIE.sub("", text).lower()))
