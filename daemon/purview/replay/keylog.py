"""Keystroke logs, and the reader for Purview's own format. docs/replay.md describes it."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, NamedTuple, get_args

from purview.errors import PurviewError
from purview.text.files import json_object, split_lines
from purview.text.positions import Author


class Keystroke(NamedTuple):
    """An edit, or a move of the cursor if it neither removes nor inserts."""

    milliseconds: float
    at: int
    removed: int = 0
    inserted: str = ""
    by: Author = "typed"


@dataclass
class Log:
    """A keystroke log: the text that a buffer began with, and the keystrokes that followed."""

    name: str
    text: str = ""
    syntax: str = "plain"
    keystrokes: list[Keystroke] = field(default_factory=list)
    # Keys that the reader could not turn into edits, and how often each came.
    skipped: Counter[str] = field(default_factory=Counter)


class Typist:
    """Writes a log from key presses, for the formats that record keys and not edits."""

    def __init__(self, name: str) -> None:
        self.log = Log(name)
        self.text = ""
        self.point = 0
        self.milliseconds = 0.0

    def insert(self, text: str) -> None:
        self._edit(self.point, self.point, text)

    def delete_to(self, place: int) -> None:
        place = max(0, min(place, len(self.text)))
        if place != self.point:
            self._edit(min(place, self.point), max(place, self.point), "")

    def move_to(self, place: int) -> None:
        self.point = max(0, min(place, len(self.text)))
        self.log.keystrokes.append(Keystroke(self.milliseconds, self.point))

    def _edit(self, start: int, end: int, inserted: str) -> None:
        self.log.keystrokes.append(Keystroke(self.milliseconds, start, end - start, inserted))
        self.text, self.point = self.text[:start] + inserted + self.text[end:], start + len(inserted)


def json_lines(text: str, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yields each object of a JSON Lines text, with its place as "file:line"."""
    for number, line in enumerate(split_lines(text), 1):
        if line.strip():
            yield f"{name}:{number}", json_object(line, f"{name}:{number}")


def read_keylog(text: str, name: str) -> list[Log]:
    logs: list[Log] = []
    length = 0
    for place, row in json_lines(text, name):
        try:
            if "log" in row:
                logs.append(Log(str(row["log"]), _string_field(row, "text"), _string_field(row, "syntax") or "plain"))
                length = len(logs[-1].text)
            elif not logs:
                raise ValueError('a log must open with {"log": NAME, "text": START}')
            else:
                keystroke = _keystroke(row, length)
                logs[-1].keystrokes.append(keystroke)
                length += len(keystroke.inserted) - keystroke.removed
        except ValueError as error:
            raise PurviewError(f"{place}: {error}") from None
    return logs


def _string_field(row: dict[str, Any], name: str) -> str:
    if not isinstance(value := row.get(name, ""), str):
        raise ValueError(f'"{name}" must be a string')
    return value


def _integer_field(row: dict[str, Any], name: str, most: int, default: int | None = None) -> int:
    value = row.get(name, default)
    if type(value) is not int or not 0 <= value <= most:
        raise ValueError(f'"{name}" must be a whole number from 0 to {most} here, not {json.dumps(value):.40}')
    return value


def _keystroke(row: dict[str, Any], length: int) -> Keystroke:
    """Parses an edit or a move, which must lie within a text of this length."""
    time = row.get("t")
    if not isinstance(time, int | float) or abs(time) > 1e15 or not isfinite(time):
        raise ValueError('"t" must be a time in milliseconds')
    if "point" in row and "at" not in row:
        return Keystroke(time, _integer_field(row, "point", length))
    at, inserted = _integer_field(row, "at", length), _string_field(row, "ins")
    author = row.get("by", "paste" if len(inserted) > 1 else "typed")
    if author not in get_args(Author):
        raise ValueError(f'"by" must be one of {", ".join(get_args(Author))}')
    return Keystroke(time, at, _integer_field(row, "del", length - at, 0), inserted, author)
