"""The tags of Liquid, Jinja and Hugo, which are expanded before the page around them is read."""

import re
from bisect import bisect_right
from functools import cached_property
from typing import Any

from purview.markup.annotations import Annotations, Hidden

OPENER = r"\{\{|\{%|\{\#(?=\s)|\{/\*"
_CLOSERS = {"{{": re.compile(r"\}\}+"), "{%": re.compile(r"%\}"), "{#": re.compile(r"#\}"), "{/": re.compile(r"\*/\}")}
_COMMENTS = ("{#", "{/")
_BLOCK = re.compile(r"(?:\{%-?|\{\{[<%])\s*(/?[A-Za-z][\w-]{0,40})")
_END_TAG = re.compile(r"\{%-?\s*end([\w-]+)\s*-?%\}|\{\{[<%]\s*/\s*([\w-]+)\s*[>%]\}\}")


class Templates:
    """Reads the template tags of one text."""

    def __init__(self, table: dict[str, Any], annotations: Annotations) -> None:
        self._table, self._annotations = table, annotations
        # The furthest end of the blocks met so far. There is no restart point within them.
        self.reach = 0

    @cached_property
    def _block_ends(self) -> dict[str, list[int]]:
        ends: dict[str, list[int]] = {}
        for tag in _END_TAG.finditer(self._annotations.text):
            ends.setdefault(tag[1] or tag[2], []).append(tag.end())
        return ends

    def read(self, start: int, limit: int) -> int:
        """Hides the tag that opens at `start` and must end by `limit`, or its whole block. Returns where to go on."""
        annotations, opener = self._annotations, self._annotations.text[start : start + 2]
        closer = annotations.find(_CLOSERS[opener], start + 2, limit)
        if closer is None:
            annotations.unclosed(start, limit)
            return start + 2
        end, block = closer.end(), _BLOCK.match(annotations.text, start)
        if block and block[1] not in self._table["prose"].split():
            end = self._read_block(block[1], start, end)
        if opener in _COMMENTS or (block and block[1] == "comment"):
            annotations.comment(start, end)
        is_expression = opener == "{{" and not block
        annotations.hide(start, end, Hidden.CODE if is_expression else Hidden.BLOCK)
        return end

    def _read_block(self, name: str, start: int, end: int) -> int:
        """Reads the block that the tag from `start` to `end` opens, and returns the end of what is to be hidden."""
        ends, is_code = self._block_ends.get(name, []), name in self._table["code"].split()
        index = bisect_right(ends, end)
        if index == len(ends):
            if is_code:
                self._annotations.unclosed(start, len(self._annotations.text))
            elif name in self._table["quotations"].split():
                self._annotations.quotation(start, len(self._annotations.text))
            return end
        self.reach = max(self.reach, ends[index])
        self._annotations.protect(start, ends[index])
        return ends[index] if is_code else end
