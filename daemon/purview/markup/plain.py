"""Plain text, which is all prose, but for the lines that it quotes."""

import re

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.shared.quotations import protect_quoted_lines

# In characters. Restart points closer together than this would be of no use.
_RESTART_EVERY = 200


class Scanner:
    """The scanner for plain text."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._names: list[str] = tables("switches")["names"]
        # Plain text has no comments. A line's start, or what would begin a comment elsewhere, stands in for one.
        opener = r"^[ \t]*|(?:[#;%]|//|/\*|--|^\.\.)[ \t]*"
        self._switch = rf"(?im)(?:{opener})((?:{'|'.join(self._names)}).*)"

    def scan(self, annotations: Annotations) -> None:
        text, lower = annotations.text, annotations.text.lower()
        if any(name in lower for name in self._names):
            for match in re.finditer(self._switch, text):
                annotations.comment(*match.span(1))
        protect_quoted_lines(annotations)
        line_end = text.find("\n")
        while line_end >= 0:
            annotations.restart(line_end + 1)
            line_end = text.find("\n", line_end + _RESTART_EVERY)
