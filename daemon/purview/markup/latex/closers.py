"""Finds where a LaTeX group, option, environment or formula closes.

Most close before anything else opens, and a pattern finds those. The first that does not has every opener in the text
paired in one pass, so that no number of unclosed openers costs more than that.
"""

import re
from collections import defaultdict
from functools import cached_property

from purview.markup.annotations import Annotations

_FLAT = re.compile(r"\{[^{}\\%]*+\}|\[[^][{}\\%]*+\]")
_RAW_GROUP = re.compile(r"\{(?:[^{}]++|\{[^{}]*+\})*+\}")
_IN_FORMULA = re.compile(r"\\.|%.*|[{}$]")
_DISPLAY_END = re.compile(r"\$\$")
_LONGEST_VERBATIM = 1000
_TOKEN = re.compile(
    r"""[][{}] | %.*
      | \\(?: (?P<side>begin|end)[ \t]*+\{(?P<name>[^{}\\%\n]*+)\}
            | (?:verb\*?|lstinline)(?P<bar>[^\w\s{\[]).{0,200}?(?P=bar)
            | (?:url|href|path)\{[^{}\n]*+\}
            | . )""",
    re.VERBOSE,
)
_FORMULA_OPENERS = {r"\]": r"\[", r"\)": r"\("}


class Closers:
    """Finds closers in one text. Each method takes an opener's offset, and returns the closer's end or None."""

    def __init__(self, annotations: Annotations) -> None:
        self._annotations = annotations
        self._text = annotations.text

    def paired(self, start: int, limit: int) -> int | None:
        """Returns the end of the closer for a brace, a bracket, \\begin, \\[ or \\(."""
        flat = _FLAT.match(self._text, start, limit)
        end = flat.end() if flat else self._pairs.get(start)
        return end if end and end <= limit else None

    def verbatim(self, start: int) -> int | None:
        delimiter = self._text[start]
        if delimiter == "{":
            limit = self._annotations.paragraph_end(start)
            group = _RAW_GROUP.match(self._text, start, limit)
            return group.end() if group else self.paired(start, limit)
        limit = min(self._annotations.line_end(start), start + _LONGEST_VERBATIM)
        closer = self._text.find(delimiter, start + 1, limit)
        return None if closer < 0 else closer + 1

    def dollars(self, start: int, limit: int) -> int | None:
        if self._text.startswith("$$", start):
            closer = self._annotations.find(_DISPLAY_END, start + 2, limit)
            return closer.end() if closer else None
        position = start + 1
        while token := _IN_FORMULA.search(self._text, position, limit):
            position = token.end()
            if token[0] == "$":
                return position
            if token[0] == "}":
                return None
            if token[0] == "{":
                # A group may hold text, with formulas of its own.
                position = self.paired(token.start(), limit) or position
        return None

    @cached_property
    def _pairs(self) -> dict[int, int]:
        """For each opener in the text, the end of its closer."""
        pairs: dict[int, int] = {}
        braces: list[int] = []
        # The brackets open outside all braces, and within each. They do not nest: the first closer ends them all.
        brackets: list[list[int]] = [[]]
        begun: defaultdict[str, list[int]] = defaultdict(list)
        for token in _TOKEN.finditer(self._text):
            written = token[0]
            start, end = token.span()
            if written == "{":
                braces.append(start)
                brackets.append([])
            elif written == "}" and braces:
                pairs[braces.pop()] = end
                brackets.pop()
            elif written == "[":
                brackets[-1].append(start)
            elif written == "]":
                pairs.update(dict.fromkeys(brackets[-1], end))
                brackets[-1].clear()
            elif token["side"] == "begin" or written in (r"\[", r"\("):
                begun[token["name"] or written].append(start)
            elif openers := begun.get(token["name"] or _FORMULA_OPENERS.get(written, "")):
                pairs[openers.pop()] = end
        return pairs
