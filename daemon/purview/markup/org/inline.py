"""The objects of one Org paragraph, headline or cell: emphasis, code, links, mathematics and the rest.

A search finds the next character that could begin an object, and a method for that character says whether it does.
As in org-element, the object that begins first wins, and what it holds is read as a text of its own.
"""

import re
from collections.abc import Callable
from functools import cached_property
from typing import ClassVar

from purview.markup.annotations import Annotations
from purview.markup.org.links import Links
from purview.text.positions import Span

_TRIGGER = re.compile(r"[*/+=~](?=\S)|[_\[<$\\]|:(?=\S)|\^\{|\{\{\{|@@")
# U+200B is the edge of what an editor has hidden.
_MAY_OPEN = re.compile(r"""(?<![^\s\u200b\-('"{]).\S""")
_EMPHASIS_END = {
    sign: re.compile(rf"""(?<=\S){re.escape(sign)}(?![^\s\u200b\-.,:!?;'")}}\\\[])""") for sign in "*/_+=~"
}
# What may be italics that are still being typed, and not a path.
_OPEN_ITALICS = re.compile(r"/[^\W\d_][^\s/]*+(?!/)")
_NEARLY_VERBATIM = re.compile(r"([=~])[^\s=~][^\n=~]{0,80}(?<=\S)\1")
_TWO_LINE_ENDS = re.compile(r"\n.*\n")

_LINK = re.compile(r"\[\[((?:[^\[\]\\]|\\.)++)\](?:(\])|\[)", re.DOTALL)
_LINK_END = re.compile(r"\]\]")
_LINK_TYPE = re.compile(r"(?<![^\W_])[A-Za-z][A-Za-z0-9+]*\Z")
_LONGEST_TYPE = 20
_LINK_PATH = re.compile(r"(?:[^\s\[\]()<>]|\([^\s\[\]()<>]*+\))++")
_ANGLE_LINK = re.compile(r"<([\w+]++):[^<>]*+>")
_TARGET = re.compile(r"<<<(?P<radio>[^<>\s][^<>\n]*+)(?<!\s)>>>|<<[^<>\s][^<>\n]*+(?<!\s)>>")
_TIMESTAMP = re.compile(r"[<\[]\d{4}-\d\d-\d\d(?: [^\]>\n]{0,80})?[\]>]|<%%\([^<>\n]*+>")
_LABEL = re.compile(r"\[(?:fn:[\w-]++|\d*+(?:%|/\d*+))\]")
_INLINE_FOOTNOTE = re.compile(r"\[fn:[\w-]*+:")
_CITATION = re.compile(r"\[cite(?:/[\w/-]++)?:")
_BRACKET = re.compile(r"[\[\]{}()]")
_OPENING = {"]": "[", "}": "{", ")": "("}

_MACRO = re.compile(r"\{\{\{[A-Za-z][\w-]*+(?:(\()|\}\}\})")
_MACRO_END = re.compile(r"\)\}\}\}")
_SNIPPET = re.compile(r"@@[A-Za-z0-9-]++:")
_SNIPPET_END = re.compile("@@")
_BABEL = re.compile(r"(?<![^\W_])(?:src|call)\Z")
_BABEL_NAME = re.compile(r"_[^\s\[{(]{1,100}+(?=[\[{(])")

_MATH_END = {"\\(": re.compile(r"\\\)"), "\\[": re.compile(r"\\\]"), "$$": re.compile(r"\$\$")}
_COMMAND = re.compile(r"\\[A-Za-z]++\*?(?:\[[^\[\]{}\n]*+\]|\{[^{}\n]*+\})*+")
_BREAK = re.compile(r"\\\\[ \t]*+$|\\_ +", re.MULTILINE)
_MAY_OPEN_MATH = re.compile(r"(?<!\$)\$[^\s,.;]")
_DOLLAR_MATH = re.compile(r"\$[^$]++(?<![\s,.])\$(?![\w$])")
# Objects nested deeper than this are only protected.
_DEEPEST = 8


def scan_inline(annotations: Annotations, start: int, end: int, links: Links, depth: int = 0) -> None:
    """Reads the objects from `start` to `end`, which lie within `depth` others."""
    if depth > _DEEPEST:
        annotations.protect(start, end)
    elif _TRIGGER.search(annotations.text, start, end):
        _Objects(annotations, start, end, links, depth).scan()


class _Objects:
    """One scan of a run of text for objects.

    Offsets count from the start of the run. A method that reads an object returns its end, or None if there is none.
    """

    def __init__(self, annotations: Annotations, start: int, end: int, links: Links, depth: int) -> None:
        self._annotations, self._base, self._links, self._depth = annotations, start, links, depth
        self._text = annotations.text[start:end]
        self._find = Annotations(self._text).find

    def scan(self) -> None:
        position = 0
        while trigger := _TRIGGER.search(self._text, position):
            at = trigger.start()
            position = self._READERS[self._text[at]](self, at) or at + 1

    def _absolute(self, start: int, end: int) -> Span:
        return self._base + start, self._base + end

    def _code(self, start: int, end: int) -> int:
        self._annotations.code(*self._absolute(start, end))
        return end

    def _unclosed(self, start: int) -> None:
        self._annotations.unclosed(*self._absolute(start, len(self._text)))

    def _code_until(self, start: int, inside: int, closer: re.Pattern[str]) -> int | None:
        if match := self._find(closer, inside):
            return self._code(start, match.end())
        self._unclosed(start)
        return None

    def _container(self, whole: Span, inside: Span, hide: Callable[[int, int], None]) -> int:
        """Hides an object's delimiters, and reads what it holds."""
        start, end = whole
        inside_start, inside_end = inside
        hide(*self._absolute(start, inside_start))
        hide(*self._absolute(inside_end, end))
        scan_inline(self._annotations, *self._absolute(inside_start, inside_end), self._links, self._depth + 1)
        return end

    @cached_property
    def _group_ends(self) -> dict[int, int]:
        """For each opening bracket, the end of the one that balances it."""
        ends: dict[int, int] = {}
        opened: dict[str, list[int]] = {"[": [], "{": [], "(": []}
        for bracket in _BRACKET.finditer(self._text):
            if bracket[0] in opened:
                opened[bracket[0]].append(bracket.start())
            elif starts := opened[_OPENING[bracket[0]]]:
                ends[starts.pop()] = bracket.end()
        return ends

    def _emphasis(self, at: int) -> int | None:
        if not _MAY_OPEN.match(self._text, at):
            return None
        closer = self._find(_EMPHASIS_END[self._text[at]], at + 2)
        if self._text[at] == "/" and (closer or _OPEN_ITALICS.match(self._text, at)):
            self._annotations.italic(*self._absolute(at + 1, closer.start() if closer else len(self._text)))
        if not closer:
            return None
        return self._container((at, closer.end()), (at + 1, closer.start()), self._annotations.mark)

    def _verbatim(self, at: int) -> int | None:
        if not _MAY_OPEN.match(self._text, at):
            # Org sees no code in “=this=”, but the writer meant it.
            if nearly := _NEARLY_VERBATIM.match(self._text, at):
                self._annotations.protect(*self._absolute(*nearly.span()))
            return None
        closer = self._find(_EMPHASIS_END[self._text[at]], at + 2)
        if not closer:
            self._unclosed(at)
        elif self._find(_TWO_LINE_ENDS, at, closer.start()):
            # Newer versions of Org take this for code, and older ones for text.
            self._annotations.protect(*self._absolute(at, closer.end()))
        else:
            return self._code(at, closer.end())
        return None

    def _underscore(self, at: int) -> int | None:
        prefix = _BABEL.search(self._text, max(0, at - len("call")), at)
        if prefix and (name := _BABEL_NAME.match(self._text, at)):
            return self._babel(prefix, name.end())
        self._script(at)
        return self._emphasis(at)

    def _babel(self, prefix: re.Match[str], end: int) -> int | None:
        """Reads src_language[headers]{body}, or call_name[headers](arguments)[headers]."""
        for opening in "[{" if prefix[0] == "src" else "[([":
            if self._text.startswith(opening, end):
                if end not in self._group_ends:
                    self._unclosed(prefix.start())
                    return None
                end = self._group_ends[end]
        return self._code(prefix.start(), end)

    def _script(self, at: int) -> None:
        """Protects a subscript or superscript in braces, which is more often a symbol than a word."""
        if self._text.startswith("{", at + 1) and (end := self._group_ends.get(at + 1)):
            self._annotations.protect(*self._absolute(at, end))

    def _bracket(self, at: int) -> int | None:
        text = self._text
        if text.startswith("[[", at):
            return self._link(at)
        if label := _LABEL.match(text, at):
            self._annotations.mark(*self._absolute(*label.span()))
            return label.end()
        if footnote := _INLINE_FOOTNOTE.match(text, at):
            if end := self._group_ends.get(at):
                return self._container((at, end), (footnote.end(), end - 1), self._annotations.block)
            self._annotations.block(*self._absolute(*footnote.span()))
            return footnote.end()
        if _CITATION.match(text, at):
            if at in self._group_ends:
                return self._code(at, self._group_ends[at])
            self._unclosed(at)
        timestamp = _TIMESTAMP.match(text, at)
        return self._code(*timestamp.span()) if timestamp else None

    def _link(self, at: int) -> int | None:
        link = _LINK.match(self._text, at)
        if not link:
            if at not in self._group_ends:
                self._unclosed(at)
            return None
        self._links.refer_to(link[1])
        if link[2]:
            return self._code(*link.span())
        if closer := self._find(_LINK_END, link.end() + 1):
            return self._container((at, closer.end()), (link.end(), closer.start()), self._annotations.mark)
        self._annotations.mark(*self._absolute(*link.span()))
        return link.end()

    def _plain_link(self, colon: int) -> int | None:
        kind = _LINK_TYPE.search(self._text, max(0, colon - _LONGEST_TYPE), colon)
        path = kind and kind[0] in self._links.types and _LINK_PATH.match(self._text, colon + 1)
        if not kind or not path:
            return None
        self._links.refer_to(path[0])
        return self._code(kind.start(), path.start() + len(path[0].rstrip(""".,;:!?'"*""")))

    def _angle(self, at: int) -> int | None:
        target = _TARGET.match(self._text, at)
        if target and target["radio"]:
            self._links.add_radio_target(target["radio"])
            self._annotations.protect(*self._absolute(*target.span()))
            return self._container(target.span(), target.span("radio"), self._annotations.mark)
        link = _ANGLE_LINK.match(self._text, at)
        if link and link[1] in self._links.types:
            return self._code(*link.span())
        if found := target or _TIMESTAMP.match(self._text, at):
            return self._code(*found.span())
        if self._text.startswith("<<", at) and self._text[at + 2 : at + 3].isalnum():
            self._unclosed(at)
        return None

    def _macro(self, at: int) -> int | None:
        macro = _MACRO.match(self._text, at)
        if not macro:
            return None
        return self._code_until(at, macro.end(), _MACRO_END) if macro[1] else self._code(*macro.span())

    def _snippet(self, at: int) -> int | None:
        snippet = _SNIPPET.match(self._text, at)
        return self._code_until(at, snippet.end(), _SNIPPET_END) if snippet else None

    def _backslash(self, at: int) -> int | None:
        if closer := _MATH_END.get(self._text[at : at + 2]):
            return self._code_until(at, at + 2, closer)
        if gap := _BREAK.match(self._text, at):
            self._annotations.space(*self._absolute(*gap.span()))
            return gap.end()
        command = _COMMAND.match(self._text, at)
        if not command:
            return None
        if self._text.startswith("{", command.end()):
            # An argument that Org does not take in, though LaTeX will.
            self._annotations.protect(*self._absolute(at, self._group_ends.get(command.end(), len(self._text))))
        return self._code(*command.span())

    def _dollar(self, at: int) -> int | None:
        if self._text.startswith("$$", at):
            return self._code_until(at, at + 2, _MATH_END["$$"])
        if not _MAY_OPEN_MATH.match(self._text, at):
            return None
        if math := _DOLLAR_MATH.match(self._text, at):
            return self._code(*math.span())
        is_price = self._text[at + 1].isdigit() or self._text[at - 1 : at].isalnum()
        if not is_price:
            self._unclosed(at)
        return None

    _READERS: ClassVar[dict[str, Callable[["_Objects", int], int | None]]] = {
        "*": _emphasis,
        "/": _emphasis,
        "+": _emphasis,
        "=": _verbatim,
        "~": _verbatim,
        "_": _underscore,
        "^": _script,
        "[": _bracket,
        ":": _plain_link,
        "<": _angle,
        "{": _macro,
        "@": _snippet,
        "\\": _backslash,
        "$": _dollar,
    }
