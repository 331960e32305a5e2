"""Comments that switch checking off and on, or list words: Purview's own, and those of other checkers."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from purview.text.positions import Span

_WORD_SEPARATOR = re.compile(r"[\s,]+")
_COMMENT_END = re.compile(r"-->|\*/|[\r}\]]")


class Muted(NamedTuple):
    """The spans of a text in which comments have switched checking off."""

    # From a comment that switches checking off to the one that switches it on.
    runs: list[Span]
    # Lines, or words of a line.
    spots: list[Span]


class Switches:
    """Recognises the comments that switches.toml lists."""

    def __init__(self, table: dict[str, Any]) -> None:
        kinds = "|".join(f"(?P<{kind}>{'|'.join(forms)})" for kind, forms in table["comments"].items())
        # In quotation marks it is being talked about.
        self._switch = re.compile(rf"""(?<![\w`"'‘“-])(?:{kinds})(?![\w-])""", re.IGNORECASE)
        self._list = re.compile(rf"(?:{'|'.join(table['word-lists'])})(.*)")
        self._names: list[str] = table["names"]

    def may_be_in(self, text: str) -> bool:
        """Whether the text names any checker. This quick test spares most texts the search."""
        lower = text.lower()
        return any(name in lower for name in self._names)

    def muted(self, text: str, comments: Iterable[Span], from_start: bool) -> Muted:
        """Returns what the comments switch off. With `from_start`, checking is already off where the text begins."""
        runs: list[Span] = []
        spots: list[Span] = []
        off_since = 0 if from_start else None
        for start, end in sorted(comments):
            for switch in self._switch.finditer(text, start, end):
                line = _line_at(text, switch.start())
                _, line_end = line
                if switch.lastgroup == "off" and off_since is None:
                    off_since = start
                elif switch.lastgroup == "on" and off_since is not None:
                    runs.append((off_since, switch.end()))
                    off_since = None
                elif switch.lastgroup == "line":
                    spots.append(line)
                elif switch.lastgroup == "next_line":
                    _, next_line_end = _line_at(text, line_end + 1)
                    spots.append((switch.start(), next_line_end))
                elif switch.lastgroup == "line_or_words":
                    named = _words(text[switch.end() : min(end, line_end)])
                    spots += _words_in(text, line, named) or [line]
                # The comment is no prose, whatever else it does.
                spots.append(switch.span())
        if off_since is not None:
            runs.append((off_since, len(text) + 1))
        return Muted(runs, spots)

    def word_lists(self, text: str) -> list[Span]:
        return [match.span() for match in self._list.finditer(text)]

    def listed_words(self, text: str) -> list[str]:
        """Returns the words that a file lists as its own, on `LocalWords:` lines and the like."""
        return [word for match in self._list.finditer(text) for word in _words(match[1])]


def _line_at(text: str, offset: int) -> Span:
    end = text.find("\n", offset)
    return text.rfind("\n", 0, offset) + 1, len(text) if end < 0 else end


def _words(listed: str) -> list[str]:
    return [word for word in _WORD_SEPARATOR.split(_COMMENT_END.split(listed)[0]) if word]


def _words_in(text: str, line: Span, words: list[str]) -> list[Span]:
    if not words:
        return []
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, words))})(?!\w)", re.IGNORECASE)
    return [match.span() for match in pattern.finditer(text, *line)]
