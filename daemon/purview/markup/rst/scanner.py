"""reStructuredText, read as docutils reads it.

An element is known by how it begins, and its extent by the indentation of the lines after it. So there is no stack:
a bullet, field name or directive is hidden, and what follows it is read as an element at a new column. That also lets
a scan restart at nearly any element, however deep. A block quotation is what is indented under an element that holds no
others, such as a paragraph.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.rst import tables as rst_tables
from purview.markup.rst.directives import DirectiveKind, Directives
from purview.markup.rst.inline import NAME, References, Roles, bare_name, scan_inline
from purview.markup.rst.languages import Extents, language_of_classes
from purview.markup.rst.lines import NonBlankLines

_GAP = r"(?:[ \t]++|$)"
_ORDINAL = r"(?:\d++|[A-Za-z#]|[ivxlcdm]++|[IVXLCDM]++)"
_OPTION_VALUE = r"(?:[A-Za-z][\w-]*+|<[^<>]++>)"
_OPTION = rf"(?:(?:--|/)\w[\w-]*+(?:[ =]{_OPTION_VALUE})?|[-+]\w(?: ?{_OPTION_VALUE})?)"
_FIELD = re.compile(rf":(?![: ])((?:[^:\\]|\\.|:(?![ \t`]|$))++)(?<! ):{_GAP}")
_ENUMERATOR = re.compile(rf"(?:\({_ORDINAL}\)|{_ORDINAL}[.)]){_GAP}")
_ADORNMENT = re.compile(r"(?P<sign>[!-/:-@\[-`{-~])(?P=sign)*+$")
# In the order in which docutils tries them. Each is named for the method that reads it.
_ELEMENTS = {
    "bullet": rf"[-*+•‣⁃]{_GAP}",
    "enumerator": _ENUMERATOR.pattern,
    "field": _FIELD.pattern,
    "option": rf"{_OPTION}(?:, {_OPTION})*+(?:  ++|\t|$)",
    "doctest": rf">>>{_GAP}",
    "line_block": rf"\|{_GAP}",
    "grid_table": r"\+-[-+]+-\+$",
    "simple_table": r"=++(?: ++=++)++$",
    "footnote": rf"\.\.[ \t]++\[(?:#?{NAME}|[#*])\]{_GAP}",
    "target": rf"\.\.[ \t]++_(?=\S)|__{_GAP}",
    "directive": rf"\.\.[ \t]++(?:\|[^|]++\|[ \t]++)?(?P<name>{NAME}) ?::{_GAP}",
    "comment": rf"\.\.{_GAP}",
    "overline": _ADORNMENT.pattern,
}
_ELEMENT = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _ELEMENTS.items()))
# These hold other elements, so what is indented under one of them is its body.
_CONTAINERS = ("bullet", "enumerator", "field", "option", "footnote", "directive")
# These may come before the fields at a document's head, as may titles and the meta directive.
_IN_HEAD = ("field", "target", "comment", "overline")
_PEP_HEADERS = re.compile(r"(?:[A-Z][\w-]*+:(?!:).*+\n(?:[ \t]++\S.*+\n)*+){3,}")
_VERSIONS = re.compile(r"\S*+[ \t]*+(?:\d\S*+[ \t]*+)?")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_SHORTEST_RULE = 4
# Tables within cells are read to this depth, and below it are only protected.
_DEEPEST_TABLE = 3


class Scanner:
    """The scanner for reStructuredText."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        table = tables("rst")
        self.directives, self.roles = Directives(table, declared), Roles(table)
        self.shown_options, self.name_fields = set(table["shown-options"]), set(table["name-fields"])
        self.language_fields, self.class_directives = set(table["language-fields"]), set(table["class-directives"])

    def scan(self, annotations: Annotations) -> None:
        _Reader(self, annotations, 0, References(set(), {})).scan()


class _Place(NamedTuple):
    """Where an element begins."""

    row: int
    start: int
    # Where its later lines would begin.
    column: int


class _Reader:
    """One scan of a text, or of a table's cell.

    Each method that reads an element returns where the next one begins, or None at the end of the text.
    """

    def __init__(self, scanner: Scanner, annotations: Annotations, depth: int, references: References) -> None:
        self._scanner, self._annotations, self._text, self._depth = scanner, annotations, annotations.text, depth
        self._lines, self._references = NonBlankLines(annotations.text), references
        # Up to here, how a line is read depends on the directive or paragraph that it is under.
        self._no_restart_until = 0
        self._quoted_until = 0
        self._extents = Extents(self._text, self._lines)
        # Whether a field here would be about the whole document. A scan from a restart point could not tell.
        self._in_head = annotations.at_start

    def scan(self) -> None:
        place = self._after(self._hide_pep_headers())
        if place and self._annotations.at_start:
            self._note_quotation(place, 0)
        while place:
            line = self._lines[place.row]
            match = _ELEMENT.match(self._text, place.start, line.end)
            may_restart = place.start == line.start >= self._no_restart_until
            if match:
                if match.lastgroup not in _IN_HEAD and match["name"] != "meta":
                    self._leave_head(place)
                read: Callable[[_Place, re.Match[str]], _Place | None] = getattr(self, f"_read_{match.lastgroup}")
                following = read(place, match)
            else:
                following = self._text_block(place)
            if may_restart and not (self._in_head and line.margin_start):
                self._annotations.restart(line.margin_start)
            if following and not (match and match.lastgroup in _CONTAINERS):
                self._note_quotation(following, place.column)
            place = following
        self._references.protect_used_titles(self._annotations)

    def _leave_head(self, place: _Place) -> None:
        self._in_head = self._in_head and place.column > 0

    def _note_quotation(self, place: _Place, column: int) -> None:
        """Protects a block quotation at `place`, if that is after a blank line and further in than `column`."""
        if place.column > column and self._lines[place.row].after_blank and place.start >= self._quoted_until:
            # From the line end before it, since a scan that began at its first line could not tell it from a body.
            self._protect_quotation(max(0, self._lines[place.row].margin_start - 1), place.row, column)

    def _protect_quotation(self, start: int, row: int, column: int) -> None:
        """Records a quotation from `start` to the last line under `row` that is further in than `column`."""
        self._quoted_until = self._lines[self._lines.last_indented(row, column)].end
        self._annotations.quotation(start, self._quoted_until)

    def _hide_pep_headers(self) -> int:
        """Hides the headers of a PEP, and returns their last row, or -1 if there are none."""
        headers = self._annotations.at_start and _PEP_HEADERS.match(self._text)
        if not headers:
            return -1
        self._annotations.block(*headers.span())
        return headers[0].count("\n") - 1

    def _after(self, row: int) -> _Place | None:
        if row + 1 == len(self._lines):
            return None
        line = self._lines[row + 1]
        return _Place(row + 1, line.start, line.indent)

    def _hide(self, start: int, last: int) -> _Place | None:
        self._annotations.block(start, self._lines[last].end)
        return self._after(last)

    def _protect(self, start: int, last: int) -> None:
        self._annotations.protect(start, self._lines[last].end)
        self._no_restart_until = max(self._no_restart_until, self._lines[last].end)

    def _read_sentences(self, start: int, end: int) -> None:
        scan_inline(self._annotations, start, end, self._scanner.roles, self._references)
        self._end_sentence(end)

    def _end_sentence(self, end: int) -> None:
        """Ends the sentence at the line's very end, since a space before that may be one that was just typed."""
        if (line_end := self._text.find("\n", end)) >= 0:
            self._annotations.block(line_end, line_end + 1)

    def _body(self, place: _Place, start: int, column: int | None = None) -> _Place | None:
        """Hides a marker that ends at `start`. Unless `column` is given, the lines under it set its body's margin."""
        self._annotations.block(place.start, start)
        if start == self._lines[place.row].end:
            return self._after(place.row)
        return _Place(place.row, start, column or self._lines.margin(place.row, place.column) or place.column + 1)

    # Paragraphs and titles

    def _text_block(self, place: _Place) -> _Place | None:
        line, under = self._lines[place.row], self._lines.adjoining(place.row)
        if under and under.indent > place.column:
            self._leave_head(place)
            return self._term(place)
        if under and under.indent == place.column and _ADORNMENT.match(self._text, under.start, under.end):
            self._annotations.protect(place.start, line.end)
            if under.end - under.start >= min(_SHORTEST_RULE, line.end - place.start):
                return self._title(place.start, place.row)
        self._leave_head(place)
        last = self._lines.last_aligned(place.row, place.column)
        end = self._lines[last].end
        self._read_sentences(place.start, end)
        if self._text.endswith("::", place.start, end) and not self._text.endswith("\\::", place.start, end):
            self._annotations.block(end - 2, end)
            return self._literal_block(place, last)
        return self._after(last)

    def _title(self, start: int, row: int) -> _Place | None:
        self._annotations.protect(start, self._lines[row].end)
        self._read_sentences(start, self._lines[row].end)
        return self._hide(self._lines[row].end, row + 1)

    def _read_overline(self, place: _Place, match: re.Match[str]) -> _Place | None:
        title = self._lines.adjoining(place.row)
        under = title and self._lines.adjoining(place.row + 1)
        if title and under and self._text[under.start : under.end] == match[0]:
            self._annotations.block(*match.span())
            return self._title(title.start, place.row + 1)
        if len(match[0]) < _SHORTEST_RULE:
            return self._text_block(place)
        if title:
            self._protect(title.start, place.row + 1)  # Its underline may be yet to come.
        return self._hide(place.start, place.row)

    def _term(self, place: _Place) -> _Place | None:
        end = self._lines[place.row].end
        term = self._text[place.start : end]
        self._read_sentences(place.start, end)
        if term.endswith("::"):
            # A literal block was meant, but the blank line is missing.
            self._protect(end, self._lines.last_indented(place.row, place.column))
        elif " " not in term or " : " in term:
            self._annotations.protect(place.start, end)  # A name, or a name and its type.
        return self._after(place.row)

    def _literal_block(self, place: _Place, row: int) -> _Place | None:
        lines, last = self._lines, self._lines.last_indented(row, place.column)
        if last > row:
            return self._hide(lines[row].end, last)
        following = self._after(row)
        if not following or following.column < place.column:
            return following
        if not _PUNCTUATION.match(self._text, following.start):
            if place.start > lines[place.row].start and place.row == row:
                # As in `.. note:: Run::`, where the code that was meant is all that sets the margin.
                self._protect(following.start, lines.last_indented(row, place.column - 1))
            return following
        last, quote = following.row, self._text[following.start]
        while (line := lines.adjoining(last)) and line.indent == place.column and self._text[line.start] == quote:
            last += 1
        return self._hide(following.start, last)

    def _read_doctest(self, place: _Place, match: re.Match[str]) -> _Place | None:
        return self._hide(place.start, self._lines.last_adjoining(place.row, place.column - 1))

    def _read_line_block(self, place: _Place, match: re.Match[str]) -> _Place | None:
        last = self._lines.last_adjoining(place.row, place.column)
        self._annotations.block(*match.span())
        self._read_sentences(match.end(), self._lines[last].end)
        return self._after(last)

    # Lists

    def _read_bullet(self, place: _Place, match: re.Match[str]) -> _Place | None:
        marker = (" " * (place.column % 8) + match[0]).expandtabs()
        return self._body(place, match.end(), place.column // 8 * 8 + len(marker))

    def _read_enumerator(self, place: _Place, match: re.Match[str]) -> _Place | None:
        under = self._lines.adjoining(place.row)
        if under and under.indent == place.column and not _ENUMERATOR.match(self._text, under.start, under.end):
            return self._text_block(place)
        return self._read_bullet(place, match)

    def _read_field(self, place: _Place, match: re.Match[str]) -> _Place | None:
        first_word, _, _ = match[0].removeprefix(":").replace(":", " ").partition(" ")
        if self._in_head and not place.column:
            self._note_document_language(place.row)
        if first_word.lower() in self._scanner.name_fields:
            self._protect(match.end(), self._lines.last_indented(place.row, place.column))
        return self._body(place, match.end())

    def _read_option(self, place: _Place, match: re.Match[str]) -> _Place | None:
        if match.end() == self._lines[place.row].end and not self._lines.margin(place.row, place.column):
            return self._text_block(place)
        return self._body(place, match.end())

    # Explicit markup

    def _read_footnote(self, place: _Place, match: re.Match[str]) -> _Place | None:
        return self._body(place, match.end())

    def _read_target(self, place: _Place, match: re.Match[str]) -> _Place | None:
        last = self._lines.last_adjoining(place.row, place.column)
        _, _, destination = self._text[match.end() : self._lines[last].end].rpartition(": ")
        self._references.use(destination.strip("`_ "))
        return self._hide(place.start, last)

    def _read_comment(self, place: _Place, match: re.Match[str]) -> _Place | None:
        is_empty = match.end() == self._lines[place.row].end and not self._lines.adjoining(place.row)
        last = place.row if is_empty else self._lines.last_indented(place.row, place.column)
        self._annotations.comment(place.start, self._lines[last].end)
        return self._hide(place.start, last)

    def _read_directive(self, place: _Place, match: re.Match[str]) -> _Place | None:
        lines, kind = self._lines, self._scanner.directives[match["name"]]
        # The head is the argument and then the options, up to the first blank line.
        last_of_head = lines.last_adjoining(place.row, place.column)
        after_head = last_of_head + 1
        first_option = next((row for row in range(place.row + 1, after_head) if self._field_at(row)), after_head)
        has_options = first_option < after_head
        start, end = match.end(), lines[first_option - 1].end
        self._options(range(first_option, after_head))
        self._note_language(place, bare_name(match["name"]), self._text[start:end], range(first_option, after_head))
        if kind in (DirectiveKind.CODE, DirectiveKind.SIGNATURE):
            self._annotations.block(place.start, end)
            last = lines.last_indented(last_of_head, place.column) if kind is DirectiveKind.CODE else last_of_head
            return self._hide(lines[last_of_head].end, last)
        if kind is DirectiveKind.UNKNOWN:
            self._protect(start, lines.last_indented(last_of_head, place.column))
        elif kind is DirectiveKind.DECLARED_PROSE:
            self._annotations.protect(start, lines[place.row].end)
        elif kind is DirectiveKind.QUOTATION and start >= self._quoted_until:
            self._protect_quotation(lines[place.row].margin_start, place.row, place.column)
        elif kind is DirectiveKind.GLOSSARY:
            self._glossary_terms(last_of_head if has_options else place.row, place.column)
        elif kind is DirectiveKind.VERSION and (versions := _VERSIONS.match(self._text, start, lines[place.row].end)):
            start = versions.end()
        if not has_options:
            return self._body(place, start)
        self._annotations.block(place.start, start)
        self._read_sentences(start, end)
        return self._after(last_of_head)

    def _note_language(self, place: _Place, name: str, argument: str, options: range) -> None:
        """Records any language that a directive declares: for the document, a role, its body or the next element."""
        lines = self._lines
        if name == "meta":
            for row in range(place.row + 1, lines.last_indented(place.row, place.column) + 1):
                self._note_document_language(row)
        classes = [argument] if name in self._scanner.class_directives or name == "role" else []
        classes += [field.string[field.end() : lines[row].end] for row in options if (field := self._class_at(row))]
        if not (language := language_of_classes(" ".join(classes))):
            return
        last = lines.last_indented(place.row, place.column)
        if name == "role":
            self._references.role_languages[argument.partition("(")[0].strip().lower()] = language
        elif name in self._scanner.class_directives and last < options.stop < len(lines):
            self._annotations.language(place.start + 1, self._extents.end_of(last + 1), language)
        else:
            self._annotations.language(place.start + 1, lines[last].end, language)

    def _note_document_language(self, row: int) -> None:
        field, end = self._field_at(row), self._lines[row].end
        if field and field[1].lower() in self._scanner.language_fields:
            self._annotations.document_language(end, self._text[field.end() : end])

    def _class_at(self, row: int) -> re.Match[str] | None:
        field = self._field_at(row)
        return field if field and field[1].lower() == "class" else None

    def _field_at(self, row: int) -> re.Match[str] | None:
        return _FIELD.match(self._text, self._lines[row].start, self._lines[row].end)

    def _options(self, rows: range) -> None:
        is_shown = False
        for row in rows:
            line, field = self._lines[row], self._field_at(row)
            if field:
                is_shown = field[1].lower() in self._scanner.shown_options
                self._annotations.block(*field.span())
            if is_shown:
                self._annotations.protect(line.start, line.end)
                self._read_sentences(field.end() if field else line.start, line.end)
            else:
                self._annotations.block(line.start, line.end)

    def _glossary_terms(self, row: int, column: int) -> None:
        """Protects the terms of a glossary, which are the least indented lines of the block under `row`."""
        margin, last = self._lines.margin(row, column), self._lines.last_indented(row, column)
        for line in self._lines[row + 1 : last + 1]:
            if line.indent == margin:
                self._annotations.protect(line.start, line.end)
                self._end_sentence(line.end)
        self._no_restart_until = max(self._no_restart_until, self._lines[last].end)

    # Tables

    def _read_grid_table(self, place: _Place, match: re.Match[str]) -> _Place | None:
        last = rst_tables.last_grid_row(self._text, self._lines, place.row, place.column)
        spans = [match.span(), *((line.start, line.end) for line in self._lines[place.row + 1 : last + 1])]
        return self._table(place, last, rst_tables.grid_cells(self._text, spans))

    def _read_simple_table(self, place: _Place, match: re.Match[str]) -> _Place | None:
        last = rst_tables.last_simple_row(self._text, self._lines, place.row, place.column)
        if last is None:
            beyond = self._after(self._lines.last_indented(place.row, place.column - 1))
            self._annotations.unclosed(place.start, beyond.start if beyond else len(self._text))
            return self._hide(place.start, place.row)
        rows = self._lines[place.row + 1 : last]
        spans = [(max(line.margin_start, line.start - line.indent + place.column), line.end) for line in rows]
        return self._table(place, last, rst_tables.simple_cells(self._text, [match.span(), *spans]))

    def _table(self, place: _Place, last: int, cells: Iterable[rst_tables.Cell]) -> _Place | None:
        whole = place.start, self._lines[last].end
        self._annotations.protect(*whole)
        if self._depth < _DEEPEST_TABLE:
            filled = [cell for cell in cells if any(self._text[start:end].strip() for start, end in cell)]
            rst_tables.hide_borders(self._annotations, whole, filled)
            for cell in filled:
                self._cell(cell)
        return self._after(last)

    def _cell(self, cell: rst_tables.Cell) -> None:
        if len(cell) == 1:
            scan_inline(self._annotations, *cell[0], self._scanner.roles, self._references)
            return
        inner = Annotations("\n".join(self._text[start:end] for start, end in cell), at_start=False)
        _Reader(self._scanner, inner, self._depth + 1, self._references.for_cell()).scan()
        rst_tables.copy_spans(inner, cell, self._annotations)
