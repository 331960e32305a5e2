"""Applies automatic corrections to a file."""

import os
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from purview.checking.checked_file import CheckedFile
from purview.errors import PurviewError
from purview.system import locked
from purview.text.saving import replace_file
from purview.view.verdicts import Verdict


class Fix(NamedTuple):
    """An automatic correction: a span of the text, and what replaces it."""

    start: int
    end: int
    replacement: str


def choose(file: CheckedFile) -> tuple[list[Fix], list[Verdict]]:
    """Returns the automatic corrections, and the remaining findings with their offsets in the corrected text."""
    fixes, remaining = [], []
    growth = 0
    for finding in file.findings:
        if finding.auto and _can_encode(file, finding.suggestions[0]):
            fixes.append(Fix(finding.start, finding.end, finding.suggestions[0]))
            growth += len(finding.suggestions[0]) - len(finding.text)
        else:
            remaining.append(finding.shifted(growth))
    return fixes, remaining


def _can_encode(file: CheckedFile, text: str) -> bool:
    return text.encode(file.decoded.encoding, "replace").decode(file.decoded.encoding) == text


def apply(text: str, fixes: Iterable[Fix], start: int = 0, end: int | None = None) -> str:
    """Returns the text from `start` to `end` with the fixes applied. They must lie within that, and be in order."""
    pieces = []
    for fix in fixes:
        pieces += [text[start : fix.start], fix.replacement]
        start = fix.end
    return "".join([*pieces, text[start:end]])


def save(file: CheckedFile, text: str) -> None:
    """Writes the corrected text to the file. Every byte that no correction touched stays as it was."""
    if text == file.text:
        return
    path, decoded = Path(file.name), file.decoded
    try:
        if not path.is_file() or not os.access(path, os.W_OK) or not path.stat().st_mode & 0o222:
            raise PurviewError(f"{path}: not a writable file, so it was left as it is")
        # Another worker may have the same file under another name.
        with locked(path) if path.stat().st_nlink > 1 else nullcontext():
            _replace_if_unchanged(path, decoded.encode(file.text), decoded.encode(text))
    except OSError as error:
        raise PurviewError(f"{path}: {error.strerror}; it was left as it is") from None


def _replace_if_unchanged(path: Path, old: bytes, new: bytes) -> None:
    present = path.read_bytes()
    if present == old:
        replace_file(path, new)
    elif present != new:
        raise PurviewError(f"{path}: it changed while it was being checked, so it was left as it is")
