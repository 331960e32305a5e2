"""Org, read as org-element reads it.

The start of a line says which element begins there. A block or drawer needs its closer before the next headline and
within whatever holds it; closers are indexed once, so that looking for one costs nothing. A stack holds the blocks and
drawers that are being read, each with the indentation of its open list items.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.org.inline import scan_inline
from purview.markup.org.links import Links
from purview.markup.shared.quotations import protect_quoted_lines
from purview.text.positions import Span

# What may follow a line's indentation, and so end a paragraph. Each is named for the method that reads it.
_ELEMENTS = {
    "headline": r"^\*++ ",
    "comment": r"#(?: |$)",
    "block": r"#\+begin_(?P<block_name>\S++)",
    "dynamic_block": r"#\+begin:? ",
    "keyword": r"#\+(?P<key>[^\s:\[]++)(?P<option>\[.*?\])?:",
    "stray": r"#\+\S*+",
    "drawer": r":(?P<drawer_name>[\w-]++):[ \t]*+$",
    "fixed_width": r":(?: |$)",
    "environment": r"\\begin\{(?P<environment_name>[A-Za-z0-9*]++)\}",
    "markup_line": r"(?-i:SCHEDULED|DEADLINE|CLOSED|CLOCK):[ \t]*+(?:[<\[]|=>|$)|^%%\(|-{5,}+[ \t]*+$",
    "table": r"\||\+(?:-++\+)++[ \t]*+$",
    "footnote": r"^\[fn:[\w-]++\]",
    "item": r"(?:[-+]|(?<=[ \t])\*|\d++[.)])(?:[ \t]++|$)(?:\[@(?:start:)?\w++\][ \t]*+)?(?:\[[ X-]\](?!\S))?",
}
_ALTERNATIVES = "|".join(f"(?P<{name}>{pattern})" for name, pattern in _ELEMENTS.items())
# It matches any line. One that begins no element is blank, or text.
_LINE = re.compile(rf"(?P<margin>[ \t]*+)(?:{_ALTERNATIVES}|(?P<blank>$)|(?P<text>)).*", re.MULTILINE | re.IGNORECASE)
_HEADLINE = re.compile(r"^\*++ ", re.MULTILINE)
_CLOSER = re.compile(r"^[ \t]*+(#\+end_\S++|#\+end:?|:end:)[ \t]*+$|(\\end\{[\w*]++\})[ \t]*+$", re.M | re.I)
_FIRST_WORD = re.compile(r"[ \t]*+(\S*+)")
_TITLE_START = re.compile(r"[ \t]*+(?:\[#\w++\][ \t]*+)?(?:COMMENT(?!\S))?")
_TAGS = re.compile(r"(?<=[ \t]):[\w@#%:]+:[ \t]*+$")
_TERM_END = re.compile(r"(?<=[ \t])::(?!\S)")
_CELL_BORDER = re.compile(r"^[ \t]*+(?:\|-|\+[-=]).*|\||\n", re.MULTILINE)
_PROPERTY = re.compile(r"^[ \t]*+:(\w++):[ \t]++(\S++)", re.MULTILINE)
_STATE = re.compile(r"(?<!\S)[^\s(|]+")


class Scanner:
    """The scanner for Org."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._names = {key: frozenset(names) for key, names in tables("org").items()}

    def scan(self, annotations: Annotations) -> None:
        _Reader(self._names, annotations).scan()
        protect_quoted_lines(annotations)


class _Closer(NamedTuple):
    """The span of what closes a block, a drawer or a LaTeX environment."""

    start: int
    end: int


class _Container(NamedTuple):
    """An open block or drawer, or the whole document."""

    closer: _Closer
    # The indentation of each open item's bullet.
    items: list[int]


class _Depth(NamedTuple):
    """How many containers are open, and how many list items within the innermost."""

    containers: int
    items: int


class _Results(NamedTuple):
    """The output of a program, after #+RESULTS:, while it is being read."""

    start: int
    depth: _Depth
    is_list: bool


class _Reader:
    """One scan of an Org text. A method that reads an element takes its first line, and returns the end of its last."""

    def __init__(self, names: dict[str, frozenset[str]], annotations: Annotations) -> None:
        self._names, self._annotations, self._text = names, annotations, annotations.text
        self._links = Links(names["link-types"])
        self._stack = [_Container(_Closer(len(annotations.text), len(annotations.text)), [])]
        self._results: _Results | None = None
        self._results_follow = False
        self._blank_lines = 0
        # A closer that is yet to be typed would put everything up to here in a container.
        self._no_restart_until = 0
        self._states: set[str] = set()
        self._first_words: list[Span] = []
        self._headline: re.Match[str] | None = None

    def scan(self) -> None:
        position = 0
        while position < len(self._text):
            if position >= self._stack[-1].closer.start:
                closer = self._stack.pop().closer
                self._annotations.block(*closer)
                position = closer.end + 1
            else:
                position = self._read_element(self._line(position)) + 1
        self._end_results(len(self._text))
        self._links.protect_targets(self._annotations)
        for start, end in self._first_words:
            if self._text[start:end] in self._states or self._text[start:end].isupper():
                self._annotations.protect(start, end)

    def _line(self, start: int) -> re.Match[str]:
        line = _LINE.match(self._text, start)
        assert line
        return line

    def _read_element(self, line: re.Match[str]) -> int:
        items = self._stack[-1].items
        if line.lastgroup == "blank":
            self._blank_lines += 1
            self._results_follow = False
            return line.end()
        lists_end = self._blank_lines > 1
        while items and (lists_end or items[-1] >= _indent(line)):
            items.pop()
        self._blank_lines = 0
        self._track_results(line, lists_end)
        if len(self._stack) == 1 and not (items or self._results) and line.start() >= self._no_restart_until:
            self._annotations.restart(line.start())
        read: Callable[[re.Match[str]], int] = getattr(self, f"_read_{line.lastgroup}")
        return read(line)

    def _track_results(self, line: re.Match[str], lists_end: bool) -> None:
        """Follows the element after #+RESULTS:, which is read like any other to find its end, and then hidden."""
        results = self._results
        if not results:
            return
        depth, is_item = self._depth(), line.lastgroup == "item"
        if depth > results.depth:
            return
        if depth < results.depth or line.lastgroup == "headline":
            self._end_results(line.start())
        elif self._results_follow:
            self._results = results._replace(is_list=is_item)
            self._results_follow = line.lastgroup == "keyword"
        elif lists_end or not (is_item and results.is_list):
            self._end_results(line.start())

    def _depth(self) -> _Depth:
        return _Depth(len(self._stack), len(self._stack[-1].items))

    def _end_results(self, end: int) -> None:
        if self._results:
            self._annotations.block(self._results.start, end)
        self._results, self._results_follow = None, False

    def _read_sentences(self, start: int, end: int) -> None:
        scan_inline(self._annotations, start, end, self._links)
        self._annotations.block(end, end + 1)

    def _hide(self, line: re.Match[str]) -> int:
        self._annotations.block(*line.span())
        return line.end()

    def _last_of_kind(self, line: re.Match[str], kind: str, beyond: int = -1) -> int:
        """Returns the end of the lines of this kind that follow, and that are indented by more than `beyond`."""
        end, limit = line.end(), self._stack[-1].closer.start
        while end + 1 < limit and (line := self._line(end + 1)).lastgroup == kind:
            if beyond >= 0 and _indent(line) <= beyond:
                break
            end = line.end()
        return end

    # Elements that hold text

    def _read_headline(self, line: re.Match[str]) -> int:
        self._headline = line
        start, end = line.end("headline"), line.end()
        if (word := _FIRST_WORD.match(self._text, start, end)) and word[1] in self._names["todo-states"]:
            start = word.end()
        elif word and len(word[1]) > 1:
            self._first_words.append(word.span(1))
            self._links.titles.append((word.end(), self._title_end(word.end(), end)))
        if prefix := _TITLE_START.match(self._text, start, end):
            start = prefix.end()
        title_end = self._title_end(start, end)
        self._annotations.block(line.start(), start)
        self._annotations.block(title_end, end)
        self._links.titles.append((start, title_end))
        self._read_sentences(start, title_end)
        return end

    def _title_end(self, start: int, end: int) -> int:
        tags = _TAGS.search(self._text, start, end)
        return tags.start() if tags else end

    def _read_text(self, line: re.Match[str]) -> int:
        return self._read_paragraph(line, line.end("margin"))

    def _read_paragraph(self, line: re.Match[str], start: int) -> int:
        items = self._stack[-1].items
        end = self._last_of_kind(line, "text", items[-1] if items else -1)
        self._read_sentences(start, end)
        return end

    def _read_item(self, line: re.Match[str]) -> int:
        start = line.end("item")
        self._stack[-1].items.append(_indent(line))
        self._annotations.block(line.start(), start)
        if term_end := _TERM_END.search(self._text, start, line.end()):
            self._annotations.block(*term_end.span())
        return self._read_paragraph(line, start)

    def _read_footnote(self, line: re.Match[str]) -> int:
        self._annotations.block(*line.span("footnote"))
        return self._read_paragraph(line, line.end("footnote"))

    def _read_table(self, line: re.Match[str]) -> int:
        position, end = line.start(), self._last_of_kind(line, "table")
        self._annotations.protect(position, end)
        for border in _CELL_BORDER.finditer(self._text, position, end):
            scan_inline(self._annotations, position, border.start(), self._links)
            self._annotations.block(*border.span())
            position = border.end()
        self._read_sentences(position, end)
        return end

    def _read_keyword(self, line: re.Match[str]) -> int:
        key, value = line["key"].lower(), line.end("keyword")
        if key in self._names["prose-keywords"]:
            self._annotations.block(line.start(), value)
            self._read_sentences(value, line.end())
            return line.end()
        if key in self._names["todo-keywords"]:
            self._states.update(_STATE.findall(self._text, value, line.end()))
        elif key in self._names["language-keywords"]:
            self._annotations.document_language(line.end(), self._text[value : line.end()])
        elif key in self._names["result-keywords"] and not self._results:
            self._results = _Results(line.start(), self._depth(), is_list=False)
            self._results_follow = True
        return self._hide(line)

    def _read_stray(self, line: re.Match[str]) -> int:
        """Protects the line of a closer that closes nothing, or of a keyword that lacks its colon."""
        self._annotations.block(*line.span("stray"))
        self._annotations.protect(*line.span())
        return line.end()

    # Elements that hold none

    _read_markup_line = _hide

    def _read_comment(self, line: re.Match[str]) -> int:
        self._annotations.comment(*line.span())
        return self._hide(line)

    def _read_fixed_width(self, line: re.Match[str]) -> int:
        end = self._last_of_kind(line, "fixed_width")
        self._annotations.block(line.start(), end)
        return end

    # Elements that have a closer

    def _read_block(self, line: re.Match[str]) -> int:
        name = line["block_name"].lower()
        closer = self._closer(line.end(), f"#+end_{name}")
        if closer and name == "comment":
            self._annotations.comment(line.start(), closer.end)
        if name in self._names["code-blocks"]:
            return self._hide_code(line, closer)
        if name in self._names["quotation-blocks"]:
            self._annotations.quotation(line.start(), closer.end if closer else self._limit(line.end()))
        if closer and name == "verse":
            self._read_sentences(self._hide(line), closer.start - 1)
            self._annotations.block(*closer)
            return closer.end
        return self._enter(line, closer, is_protected=name in self._names["protected-blocks"])

    def _read_dynamic_block(self, line: re.Match[str]) -> int:
        return self._enter(line, self._closer(line.end(), "#+end"), is_protected=True)

    def _read_drawer(self, line: re.Match[str]) -> int:
        name = line["drawer_name"].lower()
        if name == "end":
            return self._hide(line)
        closer = self._closer(line.end(), ":end")
        if closer and name == "properties":
            self._note_subtree_language(line.end(), closer.start)
        if name in self._names["code-drawers"]:
            return self._hide_code(line, closer)
        return self._enter(line, closer, is_protected=False)

    def _note_subtree_language(self, start: int, end: int) -> None:
        """Gives the last headline's subtree the language that the properties from `start` to `end` declare, if any."""
        for name, value in _PROPERTY.findall(self._text, start, end):
            if self._headline and name.lower() in self._names["language-properties"]:
                level = self._headline["headline"].count("*")
                subtree_end = self._annotations.next_start(re.compile(rf"^\*{{1,{level}}} ", re.MULTILINE), end)
                self._annotations.language(self._headline.end("headline"), subtree_end, value)

    def _read_environment(self, line: re.Match[str]) -> int:
        closer = self._closer(line.start(), f"\\end{{{line['environment_name'].lower()}}}")
        if closer:
            return self._hide_code(line, closer)
        self._annotations.unclosed(line.start(), self._limit(line.end()))
        return self._read_text(line)

    def _hide_code(self, line: re.Match[str], closer: _Closer | None) -> int:
        if not closer:
            self._annotations.unclosed(line.start(), self._limit(line.end()))
            return self._hide(line)
        self._annotations.block(line.start(), closer.end)
        return closer.end

    def _enter(self, line: re.Match[str], closer: _Closer | None, is_protected: bool) -> int:
        """Opens a block or drawer whose contents are read."""
        if is_protected and not closer:
            return self._hide_code(line, None)
        if not closer:
            self._no_restart_until = max(self._no_restart_until, self._limit(line.end()))
            return self._hide(line)
        self._stack.append(_Container(closer, []))
        if is_protected:
            self._annotations.protect(line.start(), closer.end)
        return self._hide(line)

    def _limit(self, position: int) -> int:
        """Returns the offset before which a closer must be: the next headline, or the end of the open container."""
        return min(self._annotations.next_start(_HEADLINE, position), self._stack[-1].closer.start)

    def _closer(self, position: int, name: str) -> _Closer | None:
        """Returns the next closer of this name, if it is before the limit."""
        closers = self._closers.get(name, [])
        index = bisect_left(closers, (position, position))
        if index < len(closers) and closers[index].start < self._limit(position):
            return closers[index]
        return None

    @cached_property
    def _closers(self) -> dict[str, list[_Closer]]:
        closers = defaultdict(list)
        for match in _CLOSER.finditer(self._text):
            name = (match[1] or match[2]).lower().removesuffix(":")
            closers[name].append(_Closer(*match.span()))
        return closers


def _indent(line: re.Match[str]) -> int:
    return len(line["margin"].expandtabs())
