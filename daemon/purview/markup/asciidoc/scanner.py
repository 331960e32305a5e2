"""AsciiDoc, read line by line as Asciidoctor does.

A line is markup, or begins a block, or adds to the paragraph before it. A block of code is skipped to its closing
delimiter. Other blocks are read on into. Each paragraph and title goes to `inline.py`.
At the end, the titles that a cross-reference names are protected.
"""

import re

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.asciidoc.inline import Inline
from purview.text.positions import Span

_LINE = re.compile(
    r"""(?P<blank>[ \t]*+$)
      | (?P<delimiter>(?:-{4,}+|\.{4,}+|\+{4,}+|/{4,}+|={4,}+|\*{4,}+|_{4,}+|--)(?=[ \t]*+$)|```(?!`)(?=[^`\n]*+$))
      | (?P<table>[|,:!]={3,}+(?=[ \t]*+$))
      | (?P<comment>//(?!/).*)
      | (?P<directive>(?:ifn?def|ifeval|endif|include)::[^\[\n]*+\[.*)
      | (?P<attributes>\[(?:[\w.\#%{,"'\[].*)?\][ \t]*+$)
      | (?P<continuation>\+[ \t]*+$)
      | (?P<entry>:!?\w[^:\n]*+:(?:[ \t](?:.*[ ][\\+]\n)*+.*|$))
      | (?P<macro>\w[\w-]*+::(?!\s)[^\[\n]*+\[.*\][ \t]*+$|(?:'{3,}+|<{3,}+|---|\*\*\*)[ \t]*+$)
      | (?P<section>(?:={1,6}|\#{1,6})[ \t]++)
      | (?P<title>\.(?=\.?[^\s.]))
      | (?P<item>[ \t]*+(?:-|\*{1,5}|\.{1,5}|•|\d++\.|[a-zA-Z]\.|[ivxIVX]++\)|<(?:\d++|\.)>)[ \t]++(?:\[[ x*]\][ ])?)
      | (?P<label>(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION):[ \t]|>[ ])
      | (?P<text>)""",
    re.VERBOSE | re.MULTILINE,
)
_TERM_END = re.compile(r"(?<=[^\s:])(?::{2,4}|;;)(?=[ \t]|$)", re.MULTILINE)
_UNDERLINE = re.compile(r"\n(([-=~^+])\2++)[ \t]*+$", re.MULTILINE)
# A paragraph in quotation marks, with its author on the last line.
_ATTRIBUTED = re.compile(r'"(?s:.*)"\n-- .*\s*')
_LANGUAGE = re.compile(r":lang:[ \t]++([A-Za-z][\w-]*+)")
_STYLE = re.compile(r"\[([\w-]*+)(,)?")
_CODE_COLUMNS = re.compile(r"""cols=["']?[^"'\n]{0,200}?(?<![a-z])[ml](?![a-z])|format=["']?[cdt]sv""")
# The number is what sets apart the ids of titles that are alike.
_NOT_IN_ID = re.compile(r"&\w+;|[\W_\d]+")
# Within a paragraph these kinds of line are just text.
_ONLY_BETWEEN_BLOCKS = ("entry", "macro", "section", "title", "label")


class Scanner:
    """The scanner for AsciiDoc."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        table = tables("asciidoc")
        self._styles = {name: kind for kind, names in table["styles"].items() for name in names.split()}
        self._macros = {name: kind for kind, names in table["macros"].items() for name in names.split()}

    def scan(self, annotations: Annotations) -> None:
        _Reader(annotations, self._styles, Inline(annotations, self._macros)).read()


class _Reader:
    """One scan of an AsciiDoc text.

    Each group of `_LINE` has an `on_` method, which returns an offset if it has read beyond the line.
    """

    def __init__(self, annotations: Annotations, styles: dict[str, str], inline: Inline) -> None:
        self._annotations, self._text, self._styles, self._inline = annotations, annotations.text, styles, inline
        self._titles: list[Span] = []
        # Where the open paragraph began, and whether it is "prose", "protected", "quotation" or "code".
        self._paragraph: int | None = None
        self._grade = "prose"
        # What the attributes before the next block have said of it.
        self._style: str | None = None
        self._in_list = self._after_term = self._in_header = False
        # The delimiter of the open table.
        self._table = ""
        # The delimiters of the open blocks of prose, from the outermost. Two that are alike cannot nest.
        # Each has where it began, if it is a quotation.
        self._blocks: dict[str, int | None] = {}

    def read(self) -> None:
        text, start = self._text, 0
        while start < len(text) and (line := _LINE.match(text, start)):
            kind, end = line.lastgroup, self._annotations.line_end(start)
            if self._paragraph is not None and self._is_text_in_paragraph(kind):
                kind = "text"
            read_until = getattr(self, f"on_{kind}")(line, end) or end
            start = read_until + 1
        self._end_paragraph(len(text))
        while self._blocks:
            self._close_block(len(text))
        self._protect_titles()

    def on_blank(self, line: re.Match[str], end: int) -> None:
        self._end_paragraph(line.start() - 1)
        self._in_header = False
        if not (self._table or self._style or self._after_term):
            self._in_list = False
            if not self._blocks:
                self._annotations.restart(end + 1)

    def on_delimiter(self, line: re.Match[str], end: int) -> int | None:
        style = self._style
        self._hide_markup(line.start(), end)
        self._style, self._after_term = None, False
        delimiter = line[0]
        sign = delimiter[0]
        is_code = style == "code" or (sign in "-.+/`" and delimiter != "--")
        if delimiter in self._blocks or not (is_code or style == "protected"):
            self._open_or_close(delimiter, line.start(), is_quotation=style == "quotation" or sign == "_")
            return None
        closer = self._annotations.find(re.compile(rf"\n{re.escape(delimiter)}[ \t]*+$", re.MULTILINE), end)
        if not closer:
            self._annotations.unclosed(line.start(), len(self._text))
            return None
        if sign == "/":
            self._annotations.comment(line.start(), closer.end())
        if is_code:
            self._annotations.block(line.start(), closer.end())
        else:
            self._annotations.protect(end, closer.start())
            self._inline.read(end, closer.start(), "")
            self._annotations.block(*closer.span())
        return closer.end()

    def on_table(self, line: re.Match[str], end: int) -> None:
        style = self._style
        self._hide_markup(line.start(), end)
        self._style, self._after_term = None, False
        if line[0] == self._table:
            self._table = ""
        elif not self._table:
            self._table = line[0]
            if style or line[0].startswith((",", ":")):
                closer = self._text.find(f"\n{line[0]}", end)
                self._annotations.protect(end, len(self._text) if closer < 0 else closer)

    def on_comment(self, line: re.Match[str], end: int) -> None:
        self._annotations.comment(line.start(), end)
        self.on_directive(line, end)

    def on_directive(self, line: re.Match[str], end: int) -> None:
        # Within a paragraph it is left to be read with that.
        if self._paragraph is None:
            self._annotations.mark(line.start(), end)

    def on_attributes(self, line: re.Match[str], end: int) -> None:
        self._hide_markup(line.start(), end)
        style = _STYLE.match(line[0])
        # The style of [,ruby] is source.
        name = style and (style[1] or (style[2] and "source"))
        if _CODE_COLUMNS.search(line[0]):
            self._style = "protected"
        elif name:
            self._style = self._styles.get(name)

    def on_continuation(self, line: re.Match[str], end: int) -> None:
        self._hide_markup(line.start(), end)
        self._in_list, self._after_term = True, False

    def on_entry(self, line: re.Match[str], end: int) -> int:
        self._hide_markup(*line.span())
        if language := _LANGUAGE.match(line[0]):
            self._annotations.switch_language(line.end(), language[1])
            if self._in_header and len(self._titles) == 1 and self._annotations.at_start:
                self._annotations.document_language(line.end(), language[1])
        return line.end()

    def on_macro(self, line: re.Match[str], end: int) -> None:
        self._hide_markup(line.start(), end)
        self._style = None

    def on_section(self, line: re.Match[str], end: int) -> None:
        self.on_title(line, end)
        self._style, self._in_list, self._after_term = None, False, False
        self._in_header = line[0].strip() == "="

    def on_title(self, line: re.Match[str], end: int) -> None:
        self._annotations.block(*line.span())
        self._titles.append((line.end(), end))
        self._inline.read(line.end(), end, "")
        self._annotations.block(end, end + 1)

    def on_item(self, line: re.Match[str], end: int) -> None:
        if self._style == "code":
            self.on_text(line, end)
            return
        self._hide_markup(*line.span())
        self._begin_paragraph(line.end(), "prose")
        self._in_list = True

    def on_label(self, line: re.Match[str], end: int) -> None:
        self._hide_markup(*line.span())
        self._begin_paragraph(line.end(), self._style or ("quotation" if line[0].startswith(">") else "prose"))

    def on_text(self, line: re.Match[str], end: int) -> int | None:
        start, is_first = line.start(), self._paragraph is None
        if is_first and not (self._table or self._blocks) and (underline := self._underline(start, end)):
            self.on_section(line, end)
            self._annotations.block(*underline.span())
            return underline.end()
        may_be_term = not self._style if is_first else self._in_list and self._grade != "code"
        if may_be_term and (term_end := _TERM_END.search(self._text, start, end)):
            self._read_term(start, term_end, end)
        elif is_first:
            self._begin_paragraph(start, self._style or self._grade_of_paragraph(start))
        return None

    @property
    def _cell_separator(self) -> str:
        """The character that separates the cells of the open table; empty outside a table."""
        return self._table[:1]

    def _open_or_close(self, delimiter: str, start: int, is_quotation: bool) -> None:
        self._in_list = False
        if delimiter not in self._blocks:
            self._blocks[delimiter] = start if is_quotation else None
            return
        while delimiter in self._blocks:
            self._close_block(start)

    def _close_block(self, end: int) -> None:
        _, quotation_start = self._blocks.popitem()
        if quotation_start is not None:
            self._annotations.quotation(quotation_start, end)

    def _is_text_in_paragraph(self, kind: str | None) -> bool:
        if kind == "item":
            return not (self._in_list or self._table)
        if (kind == "title" and self._table) or (kind == "entry" and self._in_header):
            return False
        return kind in _ONLY_BETWEEN_BLOCKS

    def _grade_of_paragraph(self, start: int) -> str:
        if self._text[start] in " \t" and not self._after_term:
            return "protected" if self._table else "code"
        # The lines after the document's title name its authors and revision.
        return "protected" if self._in_header else "prose"

    def _underline(self, start: int, end: int) -> re.Match[str] | None:
        """Returns the underline that makes this line a title, if it has one."""
        underline = _UNDERLINE.match(self._text, end)
        if not underline or self._after_term:
            return None
        # Whether this line is a title depends on its length.
        self._annotations.protect(start, end)
        title = self._text[start:end].rstrip()
        return underline if abs(len(underline[1]) - len(title)) <= 1 and any(map(str.isalnum, title)) else None

    def _read_term(self, start: int, term_end: re.Match[str], end: int) -> None:
        self._end_paragraph(start - 1)
        self._annotations.block(max(0, start - 1), start)
        self._inline.read(start, term_end.start(), self._cell_separator)
        self._annotations.block(*term_end.span())
        self._in_list = self._after_term = True
        if self._text[term_end.end() : end].strip():
            self._begin_paragraph(term_end.end(), "prose")

    def _hide_markup(self, start: int, end: int) -> None:
        self._end_paragraph(start - 1)
        self._annotations.block(start, end)

    def _begin_paragraph(self, start: int, grade: str) -> None:
        self._paragraph, self._grade = start, grade
        self._style, self._after_term = None, False

    def _end_paragraph(self, end: int) -> None:
        start, self._paragraph = self._paragraph, None
        if start is None:
            return
        if self._grade == "code":
            self._annotations.block(start, end)
            return
        if self._grade != "prose" or _ATTRIBUTED.fullmatch(self._text, start, end):
            self._annotations.protect(start, end)
        self._inline.read(start, end, self._cell_separator)

    def _protect_titles(self) -> None:
        targets = {_normalised(target) for target in self._inline.targets}
        for start, end in self._titles:
            # In a part of a document there is no telling what the rest refers to.
            if not self._annotations.at_start or (targets and _normalised(self._text[start:end]) in targets):
                self._annotations.protect(start, end)


def _normalised(title_or_id: str) -> str:
    """Returns what a title shares with its generated id, whatever the separator."""
    return _NOT_IN_ID.sub("", title_or_id).lower()
