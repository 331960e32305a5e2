"""Shows corrections as a unified diff. The hunks are built from the corrections, so nothing is searched for."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from purview.checking.checked_file import CheckedFile
from purview.checking.fixes import Fix, apply
from purview.errors import PurviewError
from purview.system import with_slashes
from purview.text.files import STANDARD_INPUT, split_lines

_CONTEXT = 3
# For patch, only a line feed ends a line.
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


@dataclass
class _ChangedLines:
    """A run of changed lines, from `first` up to `stop` and counted from 0, and the fixes in them."""

    first: int
    stop: int
    fixes: list[Fix]


def readable(file: CheckedFile, fixes: Sequence[Fix]) -> str:
    """Returns the diff as characters, for a person, without the last line end."""
    hunks = "".join(_hunks(file.text, fixes))
    return _header(file) + "\n".join(split_lines(hunks)[:-1])


def exact(file: CheckedFile, fixes: Sequence[Fix]) -> bytes:
    """Returns the diff in the file's own bytes, for `patch -p0`."""
    text, encoding, mark = file.decoded
    if encoding.startswith(("utf-16", "utf-32")):
        name = "UTF-16" if encoding.startswith("utf-16") else "UTF-32"
        raise PurviewError(f"{file.label}: patch cannot apply a diff to {name}; use --fix, or save it as UTF-8")
    byte_order_mark = mark.decode(encoding)
    moved = [Fix(start + len(byte_order_mark), end + len(byte_order_mark), new) for start, end, new in fixes]
    return os.fsencode(_header(file)) + "".join(_hunks(byte_order_mark + text, moved)).encode(encoding)


def _name_for_patch(name: str) -> str:
    """Returns the file's real path relative to the working directory, or its own name if it is outside that."""
    # patch refuses links, absolute names and `..`.
    real, here = Path(os.path.realpath(name)), Path.cwd().resolve()
    return real.relative_to(here).as_posix() if real.is_relative_to(here) else with_slashes(name)


def _header(file: CheckedFile) -> str:
    name = _quoted(file.label if file.name == STANDARD_INPUT else _name_for_patch(file.name))
    return f"--- {name}\n+++ {name}\n"


def _quoted(name: str) -> str:
    """Quotes a name as git does: a tab ends a name with a space in it, and one with odd bytes is a C string."""
    if name.isprintable() and name == name.strip() and not {'"', "\\"} & set(name):
        return name + "\t" if " " in name else name
    plain = {*range(0x20, 0x7F)} - {*b'"\\'}
    return '"' + "".join(chr(byte) if byte in plain else f"\\{byte:03o}" for byte in os.fsencode(name)) + '"'


def _hunks(text: str, fixes: Sequence[Fix]) -> Iterator[str]:
    """Yields the lines of the diff that follow its header, each with its line end."""
    starts = [line.start() for line in _LINE.finditer(text)] + [len(text)]
    # How many lines the earlier hunks have added.
    growth = 0
    for changes in _grouped(_changes(starts, fixes)):
        first = max(0, changes[0].first - _CONTEXT)
        stop = min(len(starts) - 1, changes[-1].stop + _CONTEXT)
        lines, done = [], starts[first]
        for change in changes:
            start, end = starts[change.first], starts[change.stop]
            lines += _prefixed(" ", text[done:start])
            lines += _prefixed("-", text[start:end])
            lines += _prefixed("+", apply(text, change.fixes, start, end))
            done = end
        lines += _prefixed(" ", text[done : starts[stop]])
        size = sum(not line.startswith("-") for line in lines)
        yield f"@@ -{_range(first, stop - first)} +{_range(first + growth, size)} @@\n"
        yield from lines
        growth += size - (stop - first)


def _changes(starts: list[int], fixes: Sequence[Fix]) -> list[_ChangedLines]:
    """Returns each run of changed lines. `starts` has the offset of every line, and of the text's end."""
    changes: list[_ChangedLines] = []
    for fix in fixes:
        first, last = (bisect_right(starts, offset, hi=len(starts) - 1) - 1 for offset in (fix.start, fix.end))
        if not changes or changes[-1].stop < first:
            changes.append(_ChangedLines(first, first, []))
        changes[-1].stop = last + 1
        changes[-1].fixes.append(fix)
    return changes


def _grouped(changes: list[_ChangedLines]) -> list[list[_ChangedLines]]:
    """Groups the changes into hunks. Those whose lines of context meet share one."""
    groups: list[list[_ChangedLines]] = []
    for change in changes:
        if not groups or change.first - groups[-1][-1].stop > 2 * _CONTEXT:
            groups.append([])
        groups[-1].append(change)
    return groups


def _prefixed(sign: str, text: str) -> list[str]:
    lines = [sign + line for line in _LINE.findall(text)]
    if lines and not text.endswith("\n"):
        lines[-1] += "\n\\ No newline at end of file\n"
    return lines


def _range(first: int, size: int) -> str:
    """Formats a range of lines for a hunk's header. An empty range is given by the line before it."""
    if size == 0:
        return f"{first},0"
    return str(first + 1) if size == 1 else f"{first + 1},{size}"
