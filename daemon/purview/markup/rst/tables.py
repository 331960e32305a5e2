"""Cuts reStructuredText's grid and simple tables into cells. A cell is a list of spans, one for each of its lines.

The border above a row says where columns may begin. A cell runs on across any such place that its text crosses.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

from purview.markup.annotations import Annotations
from purview.markup.rst.lines import NonBlankLines
from purview.text.positions import Span

Cell = list[Span]

_GRID_BORDER = re.compile(r"\+[-=+]+\+")
_SIMPLE_BORDER = re.compile(r"=[ =]*")
_SIMPLE_RULE = re.compile(r"=[ =]*|-[ -]*")
_COLUMN_START = re.compile(r"(?<= )=")
_CORNER = re.compile(r"\+")


def last_grid_row(text: str, lines: NonBlankLines, row: int, column: int) -> int:
    while (line := lines.adjoining(row)) and line.indent == column and text[line.start] in "+|":
        row += 1
    return row


def last_simple_row(text: str, lines: NonBlankLines, row: int, column: int) -> int | None:
    """Returns the row of a simple table's bottom border, or None if it has none.

    That is the second border after the top one, or the first that a blank line follows.
    """
    has_head = False
    while (row := row + 1) < len(lines) and (line := lines[row]).indent >= column:
        if line.indent == column and _SIMPLE_BORDER.fullmatch(text, line.start, line.end):
            if has_head or not lines.adjoining(row):
                return row
            has_head = True
    return None


def grid_cells(text: str, spans: list[Span]) -> Iterator[Cell]:
    """Yields the cells of a grid table, given the span of each of its lines."""
    borders = [index for index, span in enumerate(spans) if _GRID_BORDER.fullmatch(text, *span)]
    for above, below in pairwise([*borders, len(spans)]):
        if row := spans[above + 1 : below]:
            border_start, border_end = spans[above]
            corners = [match.start() - border_start for match in _CORNER.finditer(text, border_start, border_end)]
            walls = [x for x in corners if all(start + x < end and text[start + x] in "|+" for start, end in row)]
            width = max(end - start for start, end in row)
            for left, right in pairwise([*walls, width]):
                yield [(start + left + 1, min(start + right, end)) for start, end in row]


def simple_cells(text: str, spans: list[Span]) -> Iterator[Cell]:
    """Yields the cells of a simple table, given the span of each of its lines from the table's left edge."""
    border_start, border_end = spans[0]
    columns = [match.start() - border_start for match in _COLUMN_START.finditer(text, border_start, border_end)]
    for row in _simple_rows(text, spans):
        width = max(end - start for start, end in row)
        left, reaching = 0, row
        for right in [*columns[: bisect_left(columns, width)], width + 1]:
            reaching = [(start, end) for start, end in reaching if start + right <= end]
            if all(text[start + right - 1] == " " for start, _ in reaching):
                yield [(start + left, min(start + right - 1, end)) for start, end in row]
                left, row = right, reaching


def _simple_rows(text: str, spans: list[Span]) -> list[list[Span]]:
    rows: list[list[Span]] = []
    for start, end in spans:
        if _SIMPLE_RULE.fullmatch(text, start, end):
            continue
        if rows and text[start] == " ":
            rows[-1].append((start, end))
        else:
            rows.append([(start, end)])
    return rows


def hide_borders(annotations: Annotations, table: Span, cells: list[Cell]) -> None:
    """Hides all of the table that is in none of the cells."""
    position, table_end = table
    for start, end in sorted(span for cell in cells for span in cell):
        if start < end:
            annotations.block(position, start)
            position = end
    annotations.block(position, table_end)


def copy_spans(inner: Annotations, cell: Cell, annotations: Annotations) -> None:
    """Records in the table what was found when the cell's lines were read as a document of their own."""
    offsets = [0, *accumulate(max(0, end - start) + 1 for start, end in cell)]

    def pieces(start: int, end: int) -> Iterator[Span]:
        for index in range(bisect_right(offsets, start) - 1, min(len(cell), bisect_right(offsets, end - 1))):
            low, high = cell[index]
            shift = low - offsets[index]
            yield max(low, start + shift), min(high, end + shift)

    annotations.hidden += [(*piece, kind) for start, end, kind in inner.hidden for piece in pieces(start, end)]
    annotations.italics += [piece for span in inner.italics for piece in pieces(*span)]
    for start, end, language in inner.languages:
        for piece in pieces(start, end):
            annotations.language(*piece, language)
