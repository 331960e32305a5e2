"""A text as the lines that are not blank, with the questions about indentation that reStructuredText turns on.

A line is passed over once for each block that it is indented within, so all the searches together are linear.
"""

from typing import NamedTuple


class Line(NamedTuple):
    """A line that is not blank."""

    # Where the line begins, before its indentation.
    margin_start: int
    # Its text, without the space at either end.
    start: int
    end: int
    indent: int
    after_blank: bool


class NonBlankLines(list[Line]):
    """The lines of a text that are not blank. A row is an index into this list."""

    def __init__(self, text: str) -> None:
        offset, after_blank = 0, True
        for line in text.split("\n"):
            if content := line.strip():
                margin = line.index(content[0])
                indent = len(line[:margin].expandtabs()) if "\t" in line else margin
                self.append(Line(offset, offset + margin, offset + margin + len(content), indent, after_blank))
            offset, after_blank = offset + len(line) + 1, not content

    def adjoining(self, row: int) -> Line | None:
        """Returns the line under this one, unless that is blank."""
        return self[row + 1] if row + 1 < len(self) and not self[row + 1].after_blank else None

    def last_indented(self, row: int, column: int) -> int:
        """Returns the last row of the block under `row` that is indented beyond `column`."""
        while row + 1 < len(self) and self[row + 1].indent > column:
            row += 1
        return row

    def last_adjoining(self, row: int, column: int) -> int:
        """Returns the last row under `row` that is indented beyond `column`, stopping at a blank line."""
        while (line := self.adjoining(row)) and line.indent > column:
            row += 1
        return row

    def last_aligned(self, row: int, column: int) -> int:
        """Returns the last row of the paragraph whose lines begin at `column`."""
        while (line := self.adjoining(row)) and line.indent == column:
            row += 1
        return row

    def margin(self, row: int, column: int) -> int | None:
        """Returns the least indentation in the block under `row`, or None if there is no such block."""
        return min((line.indent for line in self[row + 1 : self.last_indented(row, column) + 1]), default=None)
