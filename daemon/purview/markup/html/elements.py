"""The elements that say something of the text in them: that it is quoted, or in italics."""

from purview.markup.annotations import Annotations
from purview.markup.html.tags import Tags

_QUOTATION = "blockquote"


class Elements:
    """Finds those elements in one text, given its tags in order.

    A quotation that is not closed lasts to the end, as in a browser. Italics last to the next tag of a block.
    """

    def __init__(self, annotations: Annotations, tags: Tags) -> None:
        self._annotations, self._tags = annotations, tags
        # Where the open ones began.
        self._quotations: list[int] = []
        self._italics: list[int] = []

    def open(self, name: str, start: int, end: int) -> None:
        """Takes note of a start tag, unless its element is empty."""
        if name in self._tags.italic:
            self._italics.append(end)
        elif name == _QUOTATION:
            self._quotations.append(start)
        self._end_italics_at_block(name, start)

    def close(self, name: str, start: int) -> None:
        """Takes note of an end tag."""
        if name in self._tags.italic and self._italics:
            self._annotations.italic(self._italics.pop(), start)
        elif name == _QUOTATION and self._quotations:
            self._annotations.quotation(self._quotations.pop(), start + 1)
        self._end_italics_at_block(name, start)

    def finish(self) -> None:
        end = len(self._annotations.text)
        self._end_italics_at_block("html", end)
        if self._quotations:
            self._annotations.quotation(self._quotations[0], end)

    def _end_italics_at_block(self, name: str, end: int) -> None:
        while self._italics and not self._tags.is_inline(name):
            self._annotations.italic(self._italics.pop(), end)
