"""The markup within a Markdown paragraph, for which markdown-it gives no positions.

One pass from left to right, as in CommonMark: code, tags and mathematics are taken whole where they open, while
brackets and emphasis wait on stacks for their closers. A few constructs may reach beyond the paragraph.
"""

import re
from collections.abc import Callable
from functools import cached_property, lru_cache

from purview.markup.annotations import Annotations
from purview.markup.html.elements import Elements
from purview.markup.html.tags import REFERENCE, Tags, hide_reference, language_in
from purview.markup.shared.templates import OPENER, Templates
from purview.text.positions import Span

_MARKUP = re.compile(
    rf"""(?=[\\`<&\[\]!*_~${{:%(])(?:
        (?P<environment>\\begin\{{[A-Za-z]{{1,40}}\*?\}}) | (?P<tex_math>\\[(\[]) | (?P<escape>\\[!-/:-@\[-`{{-~\n])
      | (?P<backticks>(?:\{{[\w:-]{{1,60}}\}})?`++)
      | (?P<address><[\w.+-]{{1,64}}[:@][^\s<>]{{1,2000}}>|(?<=\w)://(?:[^\s<>()\]]|\([^\s()]*\))*+)
      | (?P<comment><!--) | (?P<tag></?[A-Za-z][\w.:-]{{0,60}}(?=[\s/>])) | (?P<declaration><[?!][^<>]{{0,1000}}>)
      | (?P<reference>{REFERENCE}) | (?P<template>{OPENER}) | (?P<brace>\{{)
      | (?P<wiki_link>!?\[\[[^][\n]{{1,500}}\]\]) | (?P<note>\[\^[^]\s]{{1,100}}\]|\[![A-Za-z]+\]|\A\[[ xX]\](?=\s))
      | (?P<open_bracket>!?\[) | (?P<close_bracket>\])
      | (?P<dollars>\$\$?) | (?P<emphasis>\*++|_++|~~) | (?P<myst_line>^%\ .*|^\([^\s()]+\)=$)
    )""",
    re.VERBOSE | re.MULTILINE,
)
_DESTINATION = re.compile(
    r"""\(\s*+(?:<[^<>\n]*+>|(?:\{\{.{0,200}?\}\}|\\.|[^\s()]|\((?:[^\s()]|\([^\s()]*+\))*+\))*+)
        (?:\s++(?:"(?:\\.|[^"])*+"|'(?:\\.|[^'])*+'|\([^()]*+\)))?\s*+\)""",
    re.VERBOSE,
)
_LABEL = re.compile(r"\[[^][]{0,999}\]")
_ATTRIBUTE = re.compile(r"""\s*+(?:[^\s"'<>/={}`]++(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s"'<>{`]++)?)?)""")
_TAG_END = re.compile(r"\s*+/?>")
_BRACE_NEXT = re.compile(r"\s*+(?=\{)")
_INLINE_MATH = re.compile(r"(?<![\w$])\$(?!\s)(?:\\.|[^$`\\]){1,1000}+(?<!\s)\$(?!\w)")
_ATTRIBUTES = re.compile(r"\{:?\s*(?:[.#][\w-]|[\w-]+=)")
_MODULE_CODE = re.compile(
    r"""import\s+(?:["']|[\w*{][^"']{0,500}?\sfrom\s+["'])|export\s+(?:\{|\*|default\b|(?:const|let|var|function|async)\s)"""
)
_WORD = re.compile(r"\w+")
_PARAGRAPH_END = re.compile(r"\n[ \t]*\n")
_COMMENT_END = re.compile("-->")
_CLOSING_PARENTHESIS = re.compile(r"\)")
_DOLLARS = re.compile(r"\$\$")
_DOLLARS_ENDING_LINE = re.compile(r"\$\$(?=[ \t]*(?:\([\w:-]+\))?$)", re.MULTILINE)
_TEX_CLOSERS = {"\\(": re.compile(r"\\\)"), "\\[": re.compile(r"\\\]")}
# What shows that the text between escaped brackets is mathematics.
_MATHEMATICAL = re.compile(r"[\\^_=+]")
# Escaped beside a letter, these belong to a name.
_IN_NAMES = "_<>*$#@\\{}|"


@lru_cache(maxsize=256)
def _closer_pattern(closer: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!`){closer}(?!`)" if closer[0] == "`" else re.escape(closer), re.IGNORECASE)


class Inline:
    """Reads the paragraphs of one text, in order.

    Each group of `_MARKUP` has a `_read_` method, which takes the group's span, and returns where to go on if that is
    not the end of the span. Offsets count from the start of the whole text unless they are called local.
    """

    def __init__(self, annotations: Annotations, tags: Tags, templates: Templates, is_mdx: bool) -> None:
        self._annotations, self._tags, self._templates, self._is_mdx = annotations, tags, templates, is_mdx
        self.elements = Elements(annotations, tags)
        # All before this has been read.
        self.reach = 0
        self._paragraph, self._start, self._end, self._is_html = "", 0, 0, False
        # The brackets that are open, and the open emphasis by its sign.
        self._brackets: list[Span] = []
        self._openers: dict[str, list[Span]] = {}
        # The last brackets, link or emphasis to have closed. Attributes that follow at once are theirs.
        self._closed: Span = (0, 0)

    def read(self, paragraph: str, start: int, is_html: bool) -> None:
        self._paragraph, self._start, self._end, self._is_html = paragraph, start, start + len(paragraph), is_html
        self._brackets, self._openers = [], {}
        if self.reach <= start and _MODULE_CODE.match(paragraph):
            self._read_module_code()
        while found := _MARKUP.search(paragraph, max(0, self.reach - start)):
            read: Callable[[int, int], int | None] = getattr(self, f"_read_{found.lastgroup}")
            low, high = start + found.start(), start + found.end()
            self.reach = read(low, high) or high
        self._grade_what_is_open()
        if not is_html:
            self.elements.end_paragraph(self._end)

    def _grade_what_is_open(self) -> None:
        if self._brackets:
            first_start, _ = self._brackets[0]
            self._annotations.protect(first_start, self._end)
        for start, end in (opener for openers in self._openers.values() for opener in openers):
            if (end - start) % 2:
                self._annotations.italic(end, self._end)
            if name := _WORD.match(self._annotations.text, end):
                self._annotations.protect(*name.span())

    @property
    def _limit(self) -> int:
        """The offset by which a closer must end. A paragraph that nothing has ended may go on beyond the text."""
        size = len(self._annotations.text)
        is_last = size - self._end < 200 and not self._annotations.text[self._end :].strip()
        return size if is_last and not _PARAGRAPH_END.search(self._annotations.text, self._end) else self._end

    def _local_match(self, pattern: re.Pattern[str], start: int) -> int | None:
        """Returns the end of a match at `start` within the paragraph, or None."""
        match = pattern.match(self._paragraph, start - self._start)
        return self._start + match.end() if match else None

    def _begins_line(self, start: int) -> bool:
        local = start - self._start
        return not self._paragraph[max(0, local - 80) : local].rpartition("\n")[2].strip()

    def _closer_end(
        self, closer: re.Pattern[str], start: int, end: int, may_leave_paragraph: bool = False
    ) -> int | None:
        """Returns the end of the closer for the opener from `start` to `end`, or records that it is unclosed."""
        limit = len(self._annotations.text) if may_leave_paragraph else self._limit
        if match := self._annotations.find(closer, end, limit):
            return match.end()
        self._annotations.unclosed(start, limit)
        return None

    # Code

    def _read_backticks(self, start: int, end: int) -> int | None:
        fence = self._annotations.text[start:end].rpartition("}")[2]
        if stop := self._closer_end(_closer_pattern(fence), start, end):
            self._annotations.code(start, stop)
        return stop

    def _read_address(self, start: int, end: int) -> int:
        end = start + len(self._annotations.text[start:end].rstrip(".,;:!?*_\"'"))
        self._annotations.code(start, end)
        return end

    def _read_reference(self, start: int, end: int) -> None:
        hide_reference(self._annotations, start, end)

    def _read_escape(self, start: int, end: int) -> None:
        text = self._annotations.text
        in_name = text[start + 1] in _IN_NAMES and (text[start - 1 : start].isalnum() or text[end : end + 1].isalnum())
        if in_name:
            self._annotations.code(start, end)
        else:
            self._annotations.mark(start, start + 1)

    def _read_template(self, start: int, end: int) -> int:
        return self._templates.read(start, self._limit)

    @cached_property
    def _brace_ends(self) -> dict[int, int]:
        """For each opening brace, the end of the one that balances it."""
        ends, opened = {}, []
        for brace in re.finditer("[{}]", self._annotations.text):
            if brace[0] == "{":
                opened.append(brace.start())
            elif opened:
                ends[opened.pop()] = brace.end()
        return ends

    def _read_brace(self, start: int, end: int) -> int | None:
        stop = self._brace_ends.get(start)
        if stop is None or (stop > self._end and not self._is_mdx):
            self._annotations.unclosed(start, len(self._annotations.text) if self._is_mdx else self._limit)
        elif _ATTRIBUTES.match(self._annotations.text, start):
            self._annotations.space(start, stop)
            self._note_language(start, stop)
            return stop
        elif self._is_mdx:
            self._annotations.code(start, stop)
            return stop
        else:
            self._annotations.protect(start, stop)
        return None

    def _language_at(self, start: int) -> str | None:
        """Returns the language that attributes in braces declare, if any begin here."""
        if not _ATTRIBUTES.match(self._annotations.text, start) or self._brace_ends.get(start, 0) > self._end:
            return None
        return language_in(self._annotations.text[start : self._brace_ends.get(start, start)])

    def _note_language(self, start: int, end: int) -> None:
        """Gives the language of these attributes to what they follow, or to the paragraph that they begin or end."""
        if not (language := self._language_at(start)):
            return
        closed_start, closed_end = self._closed
        if closed_start < closed_end == start:
            self._annotations.language(closed_start + 1, start, language)
        elif start == self._start or end == self._end:
            self._annotations.language(self._start, self._end, language)

    def _read_module_code(self) -> None:
        """Hides MDX's `import` or `export`, which goes on past a blank line while a brace is open."""
        self.reach = self._end
        for brace in re.finditer("{", self._paragraph):
            if stop := self._brace_ends.get(self._start + brace.start()):
                self.reach = max(self.reach, stop)
            else:
                self._annotations.unclosed(self._start, len(self._annotations.text))
        self._annotations.block(self._start, self.reach)

    def _read_myst_line(self, start: int, end: int) -> None:
        self._annotations.comment(start, end)
        if self._annotations.text[start] == "%":
            self._annotations.protect(start, end)
        else:
            self._annotations.block(start, end)

    # Mathematics

    def _read_environment(self, start: int, end: int) -> int | None:
        closer = _closer_pattern(self._annotations.text[start:end].replace("begin", "end", 1))
        if stop := self._closer_end(closer, start, end, may_leave_paragraph=self._begins_line(start)):
            self._annotations.block(start, stop)
        return stop

    def _read_tex_math(self, start: int, end: int) -> int | None:
        """Reads TeX's delimiters of mathematics, which are also how plain brackets are escaped."""
        closer = self._annotations.find(_TEX_CLOSERS[self._annotations.text[start:end]], end, self._end)
        if closer and _MATHEMATICAL.search(self._annotations.text, end, closer.start()):
            self._annotations.code(start, closer.end())
            return closer.end()
        self._annotations.protect(start, closer.end() if closer else self._end)
        self._annotations.mark(start, start + 1)
        return None

    def _read_dollars(self, start: int, end: int) -> int | None:
        text = self._annotations.text
        if end - start == 2:
            return self._read_display_math(start, end)
        stop = self._local_match(_INLINE_MATH, start)
        if stop and not text[end].isdigit():
            self._annotations.code(start, stop)
            return stop
        if stop or text[end : end + 1].isalpha() or text[end : end + 1] == "\\":
            self._annotations.protect(start, stop or self._end)
        return None

    def _read_display_math(self, start: int, end: int) -> int | None:
        text, begins_line = self._annotations.text, self._begins_line(start)
        is_alone_on_line = begins_line and text[end : end + 1] in ("\n", "")
        may_leave_paragraph = is_alone_on_line and not self._annotations.find(_DOLLARS, end, self._end)
        closer = _DOLLARS_ENDING_LINE if may_leave_paragraph else _DOLLARS
        stop = self._closer_end(closer, start, end, may_leave_paragraph)
        if stop is None or (not may_leave_paragraph and "`" in text[end:stop]):
            return None
        if begins_line or not text[end].isspace() or _MATHEMATICAL.search(text, end, stop):
            self._annotations.code(start, stop)
        else:
            self._annotations.protect(start, stop)
        return stop

    # HTML

    def _read_comment(self, start: int, end: int) -> int | None:
        if stop := self._closer_end(_COMMENT_END, start, start + 2, may_leave_paragraph=self._is_html):
            self._annotations.comment(start, stop)
            self._annotations.mark(start, stop)
        return stop

    def _read_declaration(self, start: int, end: int) -> None:
        self._annotations.block(start, end)

    def _read_tag(self, start: int, end: int) -> int | None:
        text, stop = self._annotations.text, self._tag_end(end)
        if stop is None:
            self._annotations.protect(start, self._end)
            return None
        name = text[start:end].lstrip("</").lower()
        closes = text[start + 1] == "/"
        opens = not closes and text[stop - 2] != "/" and name not in self._tags.void
        if opens and self._tags.holds_no_prose(name, text[start:stop]):
            may_leave_paragraph = name in self._tags.block_code and (self._is_html or self._begins_line(start))
            if element_end := self._closer_end(_closer_pattern(f"</{name}>"), start, stop, may_leave_paragraph):
                self._tags.hide_element(self._annotations, name, start, element_end)
                return element_end
            if self._is_html:
                # A browser keeps it open beyond the block.
                self._annotations.protect(start, len(text))
        if opens:
            self.elements.open(name, start, stop)
        elif closes:
            self.elements.close(name, start)
        else:
            self.elements.empty(name, start, stop)
        self._tags.hide_tag(self._annotations, name, start, stop)
        return stop

    def _tag_end(self, position: int) -> int | None:
        """Returns the end of the tag whose attributes begin here. They may be JSX's, in braces."""
        while position < self._end:
            if end := self._local_match(_TAG_END, position):
                return end
            brace = self._local_match(_BRACE_NEXT, position)
            after = self._brace_ends.get(brace) if brace else self._local_match(_ATTRIBUTE, position)
            if after is None:
                break
            position = after
        return None

    # Links and emphasis

    def _read_wiki_link(self, start: int, end: int) -> None:
        text = self._annotations.text
        self._annotations.protect(start, end)
        self._annotations.mark(start, text.index("[", start) + 2)
        self._annotations.mark(end - 2, end)
        if (bar := text.find("|", start, end)) >= 0:
            self._annotations.block(bar, bar + 1)

    def _read_note(self, start: int, end: int) -> None:
        self._annotations.space(start, end)

    def _read_open_bracket(self, start: int, end: int) -> None:
        self._brackets.append((start, end))

    def _read_close_bracket(self, start: int, end: int) -> int | None:
        if not self._brackets:
            return None
        text = self._annotations.text
        opener_start, opener_end = self._brackets.pop()
        stop = self._local_match(_DESTINATION, end) or self._local_match(_LABEL, end)
        if self._language_at(end):
            # It is Pandoc's span, and no label.
            stop = end
        self._closed = opener_start, stop or end
        if stop is None or text[end:stop] == "[]":
            # The text is the label, if anything defines it.
            self._annotations.protect(opener_start, end)
        if stop:
            self._annotations.mark(opener_start, opener_end)
            self._annotations.mark(start, stop)
        elif text.startswith("(", end) and (near_miss := self._closer_end(_CLOSING_PARENTHESIS, end, end)):
            self._annotations.protect(end, near_miss)
        return stop

    def _read_emphasis(self, start: int, end: int) -> None:
        text = self._annotations.text
        sign = text[start]
        before = text[start - 1] if start > self._start else ""
        after = text[end : end + 1]
        if sign == "_" and before.isalnum() and after.isalnum():
            return
        openers = self._openers.setdefault(sign, [])
        if openers and before.strip() and not (sign == "_" and after.isalnum()):
            _, opener_end = openers[-1]
            self._close_emphasis(openers, start, end)
            if text[start:end] == "__" and _WORD.fullmatch(text, opener_end, start):
                # It may be one of Python's names.
                self._annotations.protect(opener_end, start)
        elif after.strip() and not (sign == "_" and before.isalnum()):
            openers.append((start, end))
        elif not after.isalnum() and before.strip() and not before.isalnum():
            self._annotations.mark(start, end)

    def _close_emphasis(self, openers: list[Span], start: int, end: int) -> None:
        """Pairs the signs of a closer with those of the last openers. Two make bold, and an odd one italics."""
        self._annotations.mark(start, end)
        while openers and start < end:
            opener_start, opener_end = openers.pop()
            self._annotations.mark(opener_start, opener_end)
            paired = min(end - start, opener_end - opener_start)
            self._closed = opener_start, end
            if paired % 2:
                self._annotations.italic(opener_end, start)
            if opener_start < opener_end - paired:
                openers.append((opener_start, opener_end - paired))
            start += paired
