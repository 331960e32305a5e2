"""Applies automatic corrections to a document, or shows them as a diff."""

import difflib
import os
import re
from pathlib import Path

from purview.engine.verdicts import Verdict
from purview.errors import PurviewError
from purview.report.documents import Document
from purview.text.files import replace_file


def mend(document: Document) -> tuple[str, list[Verdict]]:
    """The text with its automatic corrections, and the findings that are left, placed in that text."""
    pieces, left, position, growth = [], [], 0, 0
    for finding in document.findings:
        if finding.auto and _can_hold(document, finding.suggestions[0]):
            pieces += [document.text[position : finding.start], finding.suggestions[0]]
            position, growth = finding.end, growth + len(finding.suggestions[0]) - len(finding.text)
        else:
            left.append(finding.shifted(growth))
    return "".join([*pieces, document.text[position:]]), left


def _can_hold(document: Document, text: str) -> bool:
    return text.encode(document.decoded.encoding, "replace").decode(document.decoded.encoding) == text


def save(document: Document, text: str) -> None:
    """Every byte that no correction touched stays as it was."""
    if text == document.text:
        return
    path, decoded = Path(document.name), document.decoded
    try:
        if not path.is_file() or not os.access(path, os.W_OK) or not path.stat().st_mode & 0o222:
            raise PurviewError(f"{path}: not a writable file, so it was left as it is")
        if path.read_bytes() != decoded.encode(document.text):
            raise PurviewError(f"{path}: it changed while it was being checked, so it was left as it is")
        replace_file(path, decoded.encode(text))
    except OSError as error:
        raise PurviewError(f"{path}: {error.strerror}; it was left as it is") from None


def diff(document: Document, text: str) -> str:
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", version) for version in (document.text, text))
    lines = difflib.unified_diff(before, after, document.label, document.label)
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
