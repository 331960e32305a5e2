"""Markdown: CommonMark with the extensions of GitHub, MyST, MkDocs and Pandoc.

markdown-it finds the blocks. It tells only the lines that each is on, so the text of a paragraph, heading or cell is
found again in those lines, and is read by `inline.py`. All that lies between such texts is hidden.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.html.tags import Tags, language_in
from purview.markup.markdown.directives import TITLE, Directives
from purview.markup.markdown.inline import Inline
from purview.markup.shared.templates import Templates
from purview.text.positions import Span

# A tab of MkDocs holds its text as an admonition does.
_TAB = re.compile(r'^([ \t]*)===(?= ")', re.MULTILINE)
_NOT_LINE_END = re.compile(r"[^\n]")
_LINK_COMMENT = re.compile(r"^\[(?://|comment)\]: .*", re.MULTILINE)
_ALERT = re.compile(r"[^>\n]*>[ \t]*\[!([\w-]+)\]")
_GAP = re.compile(r"[^ \t]")
_FRAGMENT = re.compile(r"\[\[#([^]|\n]+)|#([\w%-]+)")
_NOT_IN_ANCHOR = re.compile(r"\]\([^)]*\)|-\d+$|%20|[\W_]")
_ITEMS = ("list_item_open", "dt_open")
_CELLS = ("th_open", "td_open")
_DEEPEST_DIRECTIVE = 8


class Scanner:
    """The scanner for Markdown."""

    is_mdx = False

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self.html = tables("html")
        self.tags = Tags(self.html)
        self.directives = Directives(tables, declared)
        self._parser = MarkdownIt("commonmark", {"maxNesting": 60}).enable("table")
        for plugin in (admon_plugin, deflist_plugin, footnote_plugin, self.directives.plugin):
            self._parser.use(plugin)
        if self.is_mdx:
            self._parser.disable("code")

    def blocks(self, text: str) -> list[Token]:
        """Returns markdown-it's block tokens for the text."""
        tokens: list[Token] = []
        self._parser.block.parse(_TAB.sub(r"\1!!!", text) if "===" in text else text, self._parser, {}, tokens)
        return tokens

    def scan(self, annotations: Annotations) -> None:
        _Reader(self, annotations).read()


class _Reader:
    """One scan of a Markdown text."""

    def __init__(self, scanner: Scanner, annotations: Annotations) -> None:
        self._scanner, self._annotations, self._text = scanner, annotations, annotations.text
        self._line_starts = [0, *accumulate(len(line) + 1 for line in annotations.text.split("\n"))]
        self._templates = Templates(scanner.html["templates"], annotations)
        self._inline = Inline(annotations, scanner.tags, self._templates, scanner.is_mdx)
        # Where the last text ended, and whether a sentence might run on from it.
        self._position, self._runs_on = 0, True
        # The open containers, from the outermost that has a language: where each began, and its language.
        self._containers: list[tuple[int, str | None]] = []

    def read(self) -> None:
        text = self._text
        self._read_blocks(self._scanner.blocks(text), 0, 0)
        self._inline.elements.finish()
        while self._containers:
            self._close_container(len(text))
        self._hide_gap(len(text))
        if "]: " in text:
            for comment in _LINK_COMMENT.finditer(text):
                self._annotations.comment(*comment.span())

    def _read_blocks(self, tokens: list[Token], first_line: int, depth: int) -> None:
        """Reads block tokens whose lines count from `first_line`, and which are within `depth` directives."""
        parent = ""
        for token in tokens:
            if token.map is None:
                parent = token.type
                continue
            line, end_line = first_line + token.map[0], first_line + token.map[1]
            if not depth and (token.level == 0 or (token.level == 1 and token.type in _ITEMS)):
                self._note_restart_point(line, token.type == "list_item_open")
            if self._is_quotation(token, line):
                self._annotations.quotation(self._line_starts[line], self._line_starts[end_line])
            if token.type == TITLE:
                self._note_container(token.markup, self._line_starts[line])
            if token.type in ("inline", "html_block", TITLE):
                self._read_text(token, line, parent if token.type == "inline" else token.type)
            elif depth < _DEEPEST_DIRECTIVE and (body := self._scanner.directives.body_of(token)):
                self._read_blocks(self._scanner.blocks(body), line, depth + 1)
            parent = token.type

    def _note_container(self, fence: str, start: int) -> None:
        """Takes note of a line of colons. One that has nothing else closes a container."""
        if not fence.strip(": \t"):
            if self._containers:
                self._close_container(start)
        elif (language := language_in(fence)) or self._containers:
            self._containers.append((start + 1, language))

    def _close_container(self, end: int) -> None:
        start, language = self._containers.pop()
        if language:
            self._annotations.language(start, end, language)

    def _is_quotation(self, token: Token, line: int) -> bool:
        directives = self._scanner.directives
        if token.type != "blockquote_open":
            return directives.holds_quotation(token)
        # An alert has the form of a quotation, but its words are the writer's.
        alert = _ALERT.match(self._text, self._line_starts[line])
        return not alert or directives.names_quotation(alert[1])

    def _note_restart_point(self, line: int, is_item: bool) -> None:
        start = self._line_starts[line]
        after_blank = line > 0 and not self._text[self._line_starts[line - 1] : start].strip()
        inside = start < max(self._inline.reach, self._templates.reach)
        if (after_blank or is_item) and not inside:
            self._annotations.restart(start)

    def _read_text(self, token: Token, line: int, parent: str) -> None:
        spans = list(self._find_lines(token.content, line, in_cell=parent in _CELLS))
        if not spans:
            return
        start, _ = spans[0]
        _, end = spans[-1]
        self._hide_gap(start)
        self._position, self._runs_on = end, parent == "paragraph_open"
        if parent == TITLE or (parent == "heading_open" and _anchor(self._text[start:end]) in self._anchors):
            self._annotations.protect(start, end)
        self._inline.read(self._without_margins(spans), start, is_html=parent == "html_block")

    def _find_lines(self, content: str, first_line: int, in_cell: bool) -> Iterator[Span]:
        """Yields the span of each line of the content. What the parser has made up, like a default title, has none."""
        for line, piece in enumerate(content.split("\n"), first_line):
            if piece := piece.strip():
                low, high = max(self._line_starts[line], self._position), self._line_starts[line + 1]
                piece = piece.replace("|", "\\|") if in_cell else piece
                start = self._text.find(piece, low, high) if in_cell else self._text.rfind(piece, low, high)
                if start >= 0:
                    yield start, start + len(piece)

    def _without_margins(self, spans: list[Span]) -> str:
        """Returns the text from the first span to the last, with the `>` marks between them hidden and blanked out."""
        pieces = [self._text[slice(*spans[0])]]
        for (_, last_end), (start, end) in pairwise(spans):
            margin = self._text[last_end:start]
            if not margin.isspace():
                self._annotations.space(last_end, start)
                margin = _NOT_LINE_END.sub(" ", margin)
            pieces += [margin, self._text[start:end]]
        return "".join(pieces)

    def _hide_gap(self, end: int) -> None:
        """Hides what lies between the last text and `end`.

        Spaces after a text are left, as its next word may follow.
        """
        gap = _GAP.search(self._text, self._position, end)
        if gap and not (self._runs_on and self._text[self._position : end].isspace()):
            self._annotations.block(gap.start(), end)

    @cached_property
    def _anchors(self) -> set[str]:
        """The anchors that the text's links refer to, normalised."""
        return {_anchor(link[1] or link[2]) for link in _FRAGMENT.finditer(self._text)}


def _anchor(title: str) -> str:
    """Normalises a title or an anchor to what the title and any renderer's anchor for it have in common."""
    return _NOT_IN_ANCHOR.sub("", title).lower()
