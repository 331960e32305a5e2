"""HTML, by the standard library's parser. Only the text that it reports is shown, less that of elements of code."""

import re
from html.parser import HTMLParser
from itertools import accumulate
from typing import Any, NamedTuple

from purview.markup.annotations import Annotations, Declared, Hidden, Tables
from purview.markup.html.elements import Elements
from purview.markup.html.tags import REFERENCE, Tags, hide_reference
from purview.markup.shared.templates import OPENER, Templates

_SERVER_CLOSERS = {"<?": re.compile(r"\?>"), "<%": re.compile(r"%>")}
_EXPANDED = re.compile(rf"{OPENER}|<\?(?!xml)|<%")
_REFERENCE = re.compile(REFERENCE)
_NOT_LINE_END = re.compile(r"[^\n]")
_OUTLAST_THEIR_PARENT = ("code", "tt")
_UNFINISHED_TAG = re.compile(r"<[A-Za-z/!]")


class Scanner:
    """The scanner for HTML."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._table = tables("html")
        self._tags = Tags(self._table)

    def scan(self, annotations: Annotations) -> None:
        page = _without_templates(annotations, self._table["templates"])
        size = _finished_length(annotations, page)
        _Reader(self._tags, annotations, page[:size]).read()


def _without_templates(annotations: Annotations, table: dict[str, Any]) -> str:
    """Hides what a server would expand, and returns the text with that blanked out, so as not to mislead the parser."""
    text, templates, pieces, position = annotations.text, Templates(table, annotations), [], 0
    while opener := _EXPANDED.search(text, position):
        start = opener.start()
        if opener[0] not in _SERVER_CLOSERS:
            end = templates.read(start, annotations.line_end(start))
        elif closer := annotations.find(_SERVER_CLOSERS[opener[0]], opener.end()):
            end = closer.end()
            annotations.code(start, end)
        else:
            annotations.unclosed(start, len(text))
            end = opener.end()
        pieces += [text[position:start], _NOT_LINE_END.sub("_", text[start:end])]
        position = end
    return "".join([*pieces, text[position:]])


def _finished_length(annotations: Annotations, page: str) -> int:
    """Returns the length of the page before any tag or comment that nothing ends. The parser is very slow on those."""
    last_comment_end = page.rfind("-->")
    comment = page.find("<!--", last_comment_end + 1)
    tag = _UNFINISHED_TAG.search(page, page.rfind(">") + 1)
    size = min(len(page) if comment < 0 else comment, tag.start() if tag else len(page))
    if size < len(page):
        annotations.unclosed(size, len(page))
    return size


class _Element(NamedTuple):
    """An open element whose text is hidden or protected."""

    name: str
    start: int
    is_hidden: bool


class _Event(NamedTuple):
    """Something that the parser has reported."""

    start: int
    # "start", "end" or "empty" for a tag; else "text", "comment" or "declaration".
    kind: str
    # The name of a tag.
    name: str


class _Reader(HTMLParser):
    """One scan of a page.

    The parser says only where each thing begins, so its events are collected, and each ends where the next begins.
    """

    def __init__(self, tags: Tags, annotations: Annotations, page: str) -> None:
        super().__init__(convert_charrefs=True)
        self._tags, self._annotations, self._page = tags, annotations, page
        self._line_starts = [0, *accumulate(len(line) + 1 for line in page.split("\n"))]
        self._events: list[_Event] = []
        # The outermost element whose text is not plain prose, and how many of its name are open.
        self._special: _Element | None = None
        self._depth = 0
        # A browser carries an open `code` element on beyond the end of the element around it.
        self._open_code: list[int] = []
        self._elements = Elements(annotations, tags)

    def _note(self, kind: str, name: str = "") -> None:
        line, column = self.getpos()
        self._events.append(_Event(self._line_starts[line - 1] + column, kind, name))

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._note("empty" if tag in self._tags.void else "start", tag)

    def handle_startendtag(self, tag: str, attrs: object) -> None:
        self._note("empty", tag)

    def handle_endtag(self, tag: str) -> None:
        self._note("end", tag)

    def handle_data(self, data: str) -> None:
        self._note("text")

    def handle_comment(self, data: str) -> None:
        self._note("comment")

    def handle_decl(self, decl: str) -> None:
        self._note("declaration")

    handle_pi = unknown_decl = handle_decl  # type: ignore[assignment]

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        # Browsers read `<![` as a comment, where the parser would fail on it.
        return self.parse_bogus_comment(i)

    def read(self) -> None:
        self.feed(self._page)
        self.close()
        ends = [event.start for event in self._events[1:]] + [len(self._page)]
        for (start, kind, name), end in zip(self._events, ends, strict=False):
            if kind == "text":
                self._read_text(start, end)
            elif name:
                self._read_tag(kind, name, start, self._tag_end(start, end))
            else:
                self._annotations.comment(start, end)
                self._annotations.hide(start, end, Hidden.MARK if kind == "comment" else Hidden.BLOCK)
        self._leave_open()
        self._elements.finish()

    def _tag_end(self, start: int, next_start: int) -> int:
        """Returns where a tag ends. If a script's text runs to the end of the page, no event follows its tag."""
        if next_start < len(self._page) or not self.cdata_elem:
            return next_start
        return start + len(self.get_starttag_text() or "")

    def _read_text(self, start: int, end: int) -> None:
        for reference in _REFERENCE.finditer(self._page, start, end):
            hide_reference(self._annotations, *reference.span())
        line_end = self._page.rfind("\n", start, end)
        if line_end >= 0 and self._special is None and self._annotations.text[line_end + 1 : end].strip() == "":
            self._annotations.restart(line_end + 1)

    def _read_tag(self, kind: str, name: str, start: int, end: int) -> None:
        tags, special = self._tags, self._special
        if special is None and kind == "start":
            is_hidden = tags.holds_no_prose(name, self._page[start:end])
            if is_hidden or name in tags.protected:
                self._special, self._depth = _Element(name, start, is_hidden), 1
        elif special and name == special.name and kind != "empty":
            self._depth += 1 if kind == "start" else -1
            if not self._depth:
                self._close(special, end)
        if name in _OUTLAST_THEIR_PARENT and kind == "start":
            self._open_code.append(start)
        elif name in _OUTLAST_THEIR_PARENT and kind == "end" and self._open_code:
            self._annotations.protect(self._open_code.pop(), end)
        if kind == "start":
            self._elements.open(name, start, end)
        elif kind == "end":
            self._elements.close(name, start)
        else:
            self._elements.empty(name, start, end)
        tags.hide_tag(self._annotations, name, start, end)

    def _close(self, element: _Element, end: int) -> None:
        self._special = None
        if element.is_hidden:
            self._tags.hide_element(self._annotations, element.name, element.start, end)
        else:
            self._annotations.protect(element.start, end)

    def _leave_open(self) -> None:
        """Deals with the elements that are still open at the end of the text."""
        element, size = self._special, len(self._annotations.text)
        if self._open_code:
            self._annotations.unclosed(self._open_code[0], size)
        if element and (self.cdata_elem or element.name in ("html", "body")):
            # As in a browser, it ends with the page.
            self._close(element, size)
        elif element:
            self._annotations.unclosed(element.start, size)
