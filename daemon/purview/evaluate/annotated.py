"""Texts with their errors and gold corrections, and the test of whether a change corrects one."""

import lzma
import zlib
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.replay.keylog import json_lines
from purview.text.files import read_bytes, read_text

OPTIONAL = "optional"
# What the kind of an error begins with if no writer made it.
PLANTED = "planted "
# A change is compared with the errors that are within so many characters of it.
_NEAR = 30
_MARKS_AS_WORDS = {", ": ", ", "- ": "-"}
# The kind of an error between words that several annotators corrected.
GAP = "gap"


class Error(NamedTuple):
    """One annotated error: its span in the text, and the `fix` that should replace it."""

    start: int
    end: int
    fix: str
    # nonword, realword, space or phrase; or optional, which counts neither way.
    kind: str

    def touches(self, start: int, end: int) -> bool:
        """Whether the error overlaps the span. If either is empty, it is enough that they adjoin."""
        if self.start == self.end or start == end:
            return start <= self.end and self.start - 1 <= end
        return start < self.end and self.start < end

    def as_change(self, text: str) -> tuple[int, int, str]:
        """Returns a span and its replacement. Some sources put a mark in or out as they do a word, with a space."""
        written, follows_space = text[self.start : self.end], text.endswith(" ", 0, self.start)
        if not written and follows_space and self.fix in _MARKS_AS_WORDS:
            return self.start - 1, self.end, _MARKS_AS_WORDS[self.fix]
        if written in _MARKS_AS_WORDS and not self.fix:
            return self.start, self.end, " "
        return self.start, self.end, self.fix


class Record(NamedTuple):
    """One annotated text."""

    text: str
    errors: list[Error]
    name: str = ""
    # The `fold_key` of the record that this one was made from, if it was.
    original_fold_key: int | None = None

    @property
    def fold_key(self) -> int:
        """A number that decides the record's fold. A sentence has the same one however it was mistyped."""
        if self.original_fold_key is not None:
            return self.original_fold_key
        meant = self.corrected([error for error in self.errors if error.kind != OPTIONAL])
        return zlib.crc32("".join(filter(str.isalnum, meant)).lower().encode(errors="replace"))

    @property
    def labels_capitals(self) -> bool:
        """Whether one of its real errors is only a matter of capitals."""
        real = (error for error in self.errors if not error.kind.startswith(PLANTED))
        return any(self.text[error.start : error.end].lower() == error.fix.lower() for error in real)

    def corrected(self, errors: list[Error]) -> str:
        """Returns the text with these errors corrected, and with its spaces and apostrophes normalised."""
        return self._with([error.as_change(self.text) for error in errors])

    def _with(self, changes: list[tuple[int, int, str]]) -> str:
        text = self.text
        for start, end, new in sorted(changes, reverse=True):
            text = text[:start] + new + text[end:]
        return " ".join(text.replace("’", "'").split())

    def corrected_by(self, start: int, end: int, replacement: str) -> list[Error]:
        """Returns the errors that the change corrects: one, or else all that it touches.

        Capitals do not count, unless they are all that it changes.
        """
        near = [error for error in self.errors if start - _NEAR <= error.end and error.start <= end + _NEAR]
        if not near:
            return []
        result = self._with([(start, end, replacement)])
        if result == self._with([]):
            return []
        if self.text[start:end].lower() == replacement.lower():
            return next(([error] for error in near if result == self.corrected([error])), [])
        groups = [[error] for error in near]
        touched = [error for error in near if error.touches(start, end)]
        if len(touched) > 1:
            groups.append(touched)
        return next((group for group in groups if result.lower() == self.corrected(group).lower()), [])


def read_records(path: Path) -> list[Record]:
    """Reads lines of {"text", "errors": [{"start", "end", "fix", "kind"}]}."""
    records = []
    for place, row in json_lines(_text_of(path), str(path)):
        try:
            text = row["text"]
            errors = [Error(*(error[name] for name in Error._fields)) for error in row["errors"]]
            if not isinstance(text, str) or not all(_is_valid(error, text) for error in errors):
                raise ValueError
        except (KeyError, TypeError, ValueError):
            raise PurviewError(f'{place}: expected "text", and "errors" in it with start, end, fix and kind') from None
        records.append(Record(text, errors, str(row.get("id", ""))))
    return records


def read_gaps(path: Path) -> list[Record]:
    """Reads lines of {"text", "gaps", "allowed"}. Each edit is [start, end, fix], and the allowed are optional."""
    records = []
    for place, row in json_lines(_text_of(path), str(path)):
        try:
            kinds = {"gaps": GAP, "allowed": OPTIONAL}
            errors = [Error(start, end, fix, kinds[name]) for name in kinds for start, end, fix in row[name]]
            if not isinstance(row["text"], str) or not all(_is_valid(error, row["text"]) for error in errors):
                raise ValueError
        except (KeyError, TypeError, ValueError):
            raise PurviewError(f'{place}: expected "text", and "gaps" and "allowed" in it as start, end, fix') from None
        records.append(Record(row["text"], errors, str(row.get("id", ""))))
    return records


def _is_valid(error: Error, text: str) -> bool:
    """Whether the error lies within the text, and has a fix or a kind. Raises `TypeError` if their types clash."""
    return 0 <= error.start <= error.end <= len(text) and bool(error.fix + error.kind)


def _text_of(path: Path) -> str:
    if path.suffix != ".xz":
        return read_text(path)
    try:
        return lzma.decompress(read_bytes(str(path))).decode()
    except (lzma.LZMAError, UnicodeDecodeError) as error:
        raise PurviewError(f"{path}: {error}") from None
