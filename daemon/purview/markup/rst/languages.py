"""How far a class such as `language-de` reaches in reStructuredText, by which docutils gives an element a language."""

import re
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

from purview.markup.rst.lines import NonBlankLines

_CLASS = re.compile(r"(?<!\S)language-([a-z]{2,3}(?:-\w++)*+)(?!\S)", re.IGNORECASE)
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1++")
_ITEM = re.compile(r"(?:[-*+•‣⁃]|\(?(?:\d++|[A-Za-z#])[.)]|:[^:\n]++:)\s")


def language_of_classes(classes: str) -> str | None:
    found = _CLASS.search(classes)
    return found[1] if found else None


class _Title(NamedTuple):
    """A section's title: its first row, and its level from 0."""

    row: int
    level: int


class Extents:
    """Finds where the elements of one text end."""

    def __init__(self, text: str, lines: NonBlankLines) -> None:
        self._text, self._lines = text, lines

    def end_of(self, row: int) -> int:
        """Returns the end of the element that begins in this row: a whole section or list, or else one block."""
        lines, titles = self._lines, self._titles
        index = bisect_left(titles, (row, 0))
        if index < len(titles) and titles[index].row == row:
            later = (titles[n] for n in range(index + 1, len(titles)))
            following = next((title for title in later if title.level <= titles[index].level), None)
            return lines[following.row - 1].end if following else len(self._text)
        column, is_list = lines[row].indent, self._is_item(row)
        while True:
            row = lines.last_indented(lines.last_adjoining(row, column - 1), column) + 1
            if not (is_list and row < len(lines) and lines[row].indent == column and self._is_item(row)):
                return lines[row - 1].end

    def _is_item(self, row: int) -> bool:
        return bool(_ITEM.match(self._text, self._lines[row].start))

    def _adornment(self, row: int) -> str | None:
        line = self._lines[row]
        found = None if line.indent else _ADORNMENT.fullmatch(self._text, line.start, line.end)
        return found[1] if found else None

    @cached_property
    def _titles(self) -> list[_Title]:
        """The titles. As in docutils, each new style of adornment is the next level."""
        titles: list[_Title] = []
        levels: dict[tuple[str, bool], int] = {}
        for row, line in enumerate(self._lines):
            if self._lines.adjoining(row) and (sign := self._adornment(row + 1)) and not self._adornment(row):
                has_overline = not line.after_blank and self._adornment(row - 1) == sign
                titles.append(_Title(row - has_overline, levels.setdefault((sign, has_overline), len(levels))))
        return titles
