"""The elements that say something of the text in them: that it is quoted, in italics, or in some language."""

from collections import Counter
from dataclasses import dataclass

from purview.markup.annotations import Annotations
from purview.markup.html.tags import Tags, language_in

_QUOTATION = "blockquote"
# These last to the end of the page, with or without their end tags.
_ROOTS = ("html", "body")


@dataclass(slots=True)
class _Open:
    """An open element that has a language, or is within one that has."""

    name: str
    start: int
    language: str | None
    # Where it ends if it proves to have no end tag, as a paragraph may not.
    implied_end: int | None = None


class Elements:
    """Finds those elements in one text, given its tags in order.

    If it is not closed, a quotation lasts to the end, as in a browser. Italics last to the next tag of a block, and a
    language to the end of the element around it.
    """

    def __init__(self, annotations: Annotations, tags: Tags) -> None:
        self._annotations, self._tags = annotations, tags
        # Where the open ones began.
        self._quotations: list[int] = []
        self._italics: list[int] = []
        self._open: list[_Open] = []
        self._open_names: Counter[str] = Counter()

    def open(self, name: str, start: int, end: int) -> None:
        """Takes note of a start tag, unless its element is empty."""
        if name in self._tags.italic:
            self._italics.append(end)
        elif name == _QUOTATION:
            self._quotations.append(start)
        self._end_italics_at_block(name, start)

        if self._open and name in self._tags.implied_ends.get(self._open[-1].name, ()):
            self._open[-1].implied_end = self._open[-1].implied_end or start
        language = self._language(name, start, end)
        if language and name in _ROOTS:
            self._annotations.switch_language(end, language)
        elif language or self._open:
            # The tag's own attributes, such as a title, are in its language too.
            self._open.append(_Open(name, start + 1, language))
            self._open_names[name] += 1

    def empty(self, name: str, start: int, end: int) -> None:
        """Takes note of the tag of an empty element, such as an image with its description."""
        if language := self._language(name, start, end):
            self._annotations.language(start + 1, end, language)

    def close(self, name: str, start: int) -> None:
        """Takes note of an end tag."""
        if name in self._tags.italic and self._italics:
            self._annotations.italic(self._italics.pop(), start)
        elif name == _QUOTATION and self._quotations:
            self._annotations.quotation(self._quotations.pop(), start + 1)
        self._end_italics_at_block(name, start)

        # A block that is not among the open elements began before them all.
        if self._open_names[name] or not self._tags.is_inline(name):
            while self._open and self._open[-1].name != name:
                self._end_last(self._open[-1].implied_end or start)
            if self._open:
                self._end_last(start)

    def end_paragraph(self, end: int) -> None:
        """Ends the inline elements that are open at the end of a paragraph of Markdown."""
        while self._open and self._tags.is_inline(self._open[-1].name):
            self._end_last(end)

    def finish(self) -> None:
        end = len(self._annotations.text)
        self.close("html", end)
        if self._quotations:
            self._annotations.quotation(self._quotations[0], end)

    def _language(self, name: str, start: int, end: int) -> str | None:
        tag = self._annotations.text[start:end]
        language = language_in(tag)
        # On an element of code it names a programming language.
        return None if language and self._tags.holds_no_prose(name, tag) else language

    def _end_last(self, end: int) -> None:
        element = self._open.pop()
        self._open_names[element.name] -= 1
        if element.language:
            self._annotations.language(element.start, end, element.language)

    def _end_italics_at_block(self, name: str, end: int) -> None:
        while self._italics and not self._tags.is_inline(name):
            self._annotations.italic(self._italics.pop(), end)
