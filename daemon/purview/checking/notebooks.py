"""Checks a Jupyter notebook: its Markdown cells, and with the setting `code` the comments of its code cells.

The cells' sources are taken out of the JSON and checked as one text. Each verdict is then moved to its place in the
file, and its suggestions are escaped as the file would have them, so that the rest of `check` need not know.
"""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from purview.errors import PurviewError
from purview.markup.annotations import Declared
from purview.markup.layout import joined
from purview.markup.markdown.jupyter import formulas
from purview.markup.syntaxes import Part, Syntax, Syntaxes
from purview.text.json_strings import strings_by_path, unescaped_runs
from purview.text.positions import Span
from purview.view.passage import Passage
from purview.view.verdicts import Verdict

NOTEBOOK = "notebook"
_FORMAT = 4
# Such a line hands the whole cell to another program.
_CELL_MAGIC = re.compile(r"(?:\s*+#.*+)*+\s*+%%")
# A command for the shell, or a line magic. Its result may be assigned, and a backslash continues it.
_COMMAND = re.compile(
    r"^[ \t]*+(?:[\w.,()\[\] ]++=[ \t]*+)?(?P<command>(?P<sign>[!%])(?!=)(?:.*\\\r?\n)*+.*)", re.MULTILINE
)
# A line that only looks like a command may be the last of a long string.
_BLANKED = re.compile(r"(\"{3}|'{3})|[^\r]")
_BETWEEN_CELLS = "\n\n"


def is_notebook(path: PurePath) -> bool:
    return path.suffix.lower() == ".ipynb"


class Cell(NamedTuple):
    """A notebook's cell: its `cell_type` and its text."""

    kind: str
    source: str


class Notebook:
    """The cells that are to be checked, joined into one text, with a map from that text back to the file."""

    def __init__(self, text: str, name: str, includes_code: bool) -> None:
        content = _parsed(text, name)
        self._text = text
        self._language = _language(content) if includes_code else None
        self._front_matter = _front_matter(content["cells"])
        # The sources are cut into runs: each escape, and what lies between. These say where each run begins in
        # `self.sources`, and where it lies in the file.
        self._starts: list[int] = []
        self._places: list[Span] = []
        self._cells: list[Cell] = []
        strings = strings_by_path(text, ("cells", None, "source"))
        length = 0
        for number, cell in enumerate(content["cells"]):
            if cell["cell_type"] == "markdown" or (cell["cell_type"] == "code" and self._language):
                source = self._read(strings.get(("cells", number, "source"), []), length)
                self._cells.append(Cell(cell["cell_type"], source))
                length += len(source) + len(_BETWEEN_CELLS)
        self.sources = _BETWEEN_CELLS.join(cell.source for cell in self._cells)

    def _read(self, strings: list[Span], offset: int) -> str:
        """Returns the source in these JSON strings, and records its runs. It will begin at `offset` in `sources`."""
        pieces = []
        for string in strings:
            for place, piece in unescaped_runs(self._text, *string):
                self._starts.append(offset)
                self._places.append(place)
                pieces.append(piece)
                offset += len(piece)
        return "".join(pieces)

    def passage(self, syntaxes: Syntaxes, declared: Declared) -> Passage:
        """Returns `sources` with its layout, each cell being read in its own syntax."""
        markdown, layouts = syntaxes["markdown"], []
        declared_language = markdown.read(self._front_matter).language_at(0)
        for number, (kind, source) in enumerate(self._cells):
            is_first = number == 0 and (not declared_language or source == self._front_matter)
            part = Part(at_start=is_first, language=declared_language)
            if kind == "markdown":
                layouts.append(markdown.read(source, declared, part._replace(opaque=tuple(formulas(source)))))
            else:
                comments = syntaxes.comments_of("" if _CELL_MAGIC.match(source) else self._language or "")
                layouts.append(comments.read(_without_commands(source, comments), declared, part))
        return Passage(self.sources, joined(layouts, len(_BETWEEN_CELLS)))

    def placed(self, verdicts: Iterator[Verdict]) -> Iterator[Verdict]:
        """Turns verdicts on `sources` into verdicts on the file."""
        for verdict in verdicts:
            start, end = self._span(verdict.start, verdict.end)
            written = self._text[start:end]
            yield verdict._replace(
                start=start,
                end=end,
                text=written,
                suggestions=tuple(self._escaped(suggestion, verdict) for suggestion in verdict.suggestions),
                context=verdict.context and self._span(*verdict.context),
                # A change across two of the file's JSON strings would merge them.
                auto=verdict.auto and '"' not in written,
            )

    def _span(self, start: int, end: int) -> Span:
        """Returns where in the file this span of `sources` is written."""
        file_start, _ = self._place(start)
        _, file_end = self._place(end - 1)
        return file_start, file_end

    def _place(self, offset: int) -> Span:
        """Returns where in the file this character of `sources` is written."""
        run = bisect_right(self._starts, offset) - 1
        start, end = self._places[run]
        if self._text[start] == "\\":
            return start, end
        start += offset - self._starts[run]
        return start, start + 1

    def _escaped(self, suggestion: str, verdict: Verdict) -> str:
        """Escapes a suggestion for JSON. A character that is also in the marked words is written as it is there."""
        written = {self.sources[at]: self._text[slice(*self._place(at))] for at in range(verdict.start, verdict.end)}
        return "".join(written.get(c) or json.dumps(c, ensure_ascii=self._text.isascii())[1:-1] for c in suggestion)


def _front_matter(cells: list[dict[str, Any]]) -> str:
    """Returns the first cell's source if it opens with front matter, as Quarto and MyST have it. It may be raw."""
    source = "".join(cells[0].get("source", "")) if cells and cells[0]["cell_type"] != "code" else ""
    return source if source.startswith("---") else ""


def _without_commands(source: str, comments: Syntax) -> str:
    """Returns a code cell with a name in place of each `!` or `%` line, unless that is a comment in its language."""

    def blanked(line: re.Match[str]) -> str:
        if "word" in comments.mask(f"{line['sign']} word\n"):
            return line[0]
        return line[0].removesuffix(line["command"]) + _BLANKED.sub(lambda kept: kept[1] or "_", line["command"])

    return _COMMAND.sub(blanked, source)


def _parsed(text: str, name: str) -> dict[str, Any]:
    """Parses the JSON, and raises `PurviewError` unless it is a notebook in a supported format."""
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        line, cause = getattr(error, "lineno", 1), getattr(error, "msg", error)
        raise PurviewError(f"{name}:{line}: not a notebook, as it is not valid JSON: {cause}") from None
    if isinstance(content, dict) and "worksheets" in content:
        remedy = "convert it with `jupyter nbconvert --to notebook`"
        raise PurviewError(f"{name}: this notebook's format is older than version {_FORMAT}; {remedy}")
    if not isinstance(content, dict) or not isinstance(content.get("cells"), list):
        raise PurviewError(f"{name}: not a notebook, as it has no list of cells")
    for number, cell in enumerate(content["cells"], 1):
        if not _is_cell(cell):
            raise PurviewError(f"{name}: not a notebook, as cell {number} lacks a cell_type, or its source is not text")
    return content


def _is_cell(cell: object) -> bool:
    if not isinstance(cell, dict) or not isinstance(cell.get("cell_type"), str):
        return False
    source = cell.get("source", "")
    return isinstance(source, str) or (isinstance(source, list) and all(isinstance(line, str) for line in source))


def _language(content: dict[str, Any]) -> str:
    """Returns the language of the notebook's kernel, or Jupyter's default, which is Python."""
    match content.get("metadata"):
        case {"language_info": {"name": str(name)}} | {"kernelspec": {"language": str(name)}} if name:
            return name.lower()
    return "python"
