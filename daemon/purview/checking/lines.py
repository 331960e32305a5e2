"""Formats findings as lines: plain for programs, in colour with the offending line for people, or as JSON."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from purview.checking.checked_file import CheckedFile
from purview.text.positions import Lines
from purview.view.verdicts import Verdict

_SUGGESTIONS_SHOWN = 3
_EXCERPT_REACH = 60
_BOLD, _DIM, _GREEN, _PLAIN = "\x1b[1m", "\x1b[2m", "\x1b[32m", "\x1b[0m"
_VERDICT_STYLES = {"correct": "\x1b[1;4;31m", "error": "\x1b[1;4;35m"}
# A file must not be able to drive the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


class LineRange(NamedTuple):
    """The lines and columns of a finding, counted from 1 and in code points. The end is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int


def placed(file: CheckedFile) -> Iterator[tuple[Verdict, LineRange]]:
    """Yields each finding with its lines and columns."""
    starts, ends = Lines(file.text), Lines(file.text)
    for finding in file.findings:
        yield finding, LineRange(*starts.locate(finding.start), *ends.locate(finding.end))


def summary(finding: Verdict) -> str:
    """Returns the marked text, its suggestions and the message, on one line."""
    return _printable(f"{finding.text}{_suggestions(finding)}: {finding.message}")


def _printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def _suggestions(finding: Verdict) -> str:
    return " -> " + ", ".join(finding.suggestions[:_SUGGESTIONS_SHOWN]) if finding.suggestions else ""


def _in_colour(location: str, finding: Verdict, text: str) -> str:
    """Returns two lines: the finding, and an excerpt of the text with the marked words highlighted."""
    before = re.split(r"[\r\n]", text[max(0, finding.start - _EXCERPT_REACH) : finding.start])[-1].lstrip()
    after = re.split(r"[\r\n]", text[finding.end : finding.end + _EXCERPT_REACH])[0]
    marked = f"{_VERDICT_STYLES[finding.verdict]}{_printable(finding.text)}{_PLAIN}"
    return (
        f"{_BOLD}{location}:{_PLAIN} {marked}{_GREEN}{_printable(_suggestions(finding))}{_PLAIN}: "
        f"{_printable(finding.message)} {_DIM}[{_printable(finding.rule)}]{_PLAIN}\n"
        f"    {_printable(before)}{marked}{_printable(after)}"
    )


def _location(file: CheckedFile, place: LineRange) -> str:
    return f"{_printable(file.label)}:{place.line}:{place.column}"


def plain_lines(file: CheckedFile) -> Iterator[str]:
    for finding, place in placed(file):
        yield f"{_location(file, place)}: {summary(finding)} [{_printable(finding.rule)}]"


def coloured_lines(file: CheckedFile) -> Iterator[str]:
    for finding, place in placed(file):
        yield _in_colour(_location(file, place), finding, file.text)


def json_findings(file: CheckedFile) -> Iterator[str]:
    for finding, place in placed(file):
        yield json.dumps({"path": file.label, "line": place.line, "column": place.column} | finding.to_json())
