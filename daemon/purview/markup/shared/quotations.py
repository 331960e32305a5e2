"""The two forms of quotation that several syntaxes share: lines that begin with `>`, and HTML's element."""

import re

from purview.markup.annotations import Annotations

_QUOTED_LINE = re.compile(r"^[ \t]*>.*", re.MULTILINE)
_ELEMENT = "blockquote"


def protect_quoted_lines(annotations: Annotations) -> None:
    """Protects lines that begin with `>`, in a syntax where that is not markup but people quote as in mail."""
    if ">" in annotations.text:
        for line in _QUOTED_LINE.finditer(annotations.text):
            annotations.quotation(*line.span())


class QuotationElements:
    """Finds the `<blockquote>` elements of one text, given its tags in order.

    One that is not closed lasts to the end, as in a browser.
    """

    def __init__(self, annotations: Annotations) -> None:
        self._annotations = annotations
        self._starts: list[int] = []

    def note_tag(self, name: str, opens: bool, start: int) -> None:
        if name != _ELEMENT:
            return
        if opens:
            self._starts.append(start)
        elif self._starts:
            self._annotations.quotation(self._starts.pop(), start + 1)

    def finish(self) -> None:
        if self._starts:
            self._annotations.quotation(self._starts[0], len(self._annotations.text))
