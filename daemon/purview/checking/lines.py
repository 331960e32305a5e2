"""Findings as lines: plain for programs, in colour with the offending line for people, or as JSON."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from purview.checking.checked_file import CheckedFile
from purview.engine.verdicts import Verdict
from purview.text.positions import Lines

_SUGGESTIONS_SHOWN = 3
_EXCERPT_REACH = 60
_BOLD, _DIM, _GREEN, _PLAIN = "\x1b[1m", "\x1b[2m", "\x1b[32m", "\x1b[0m"
_MARKS = {"correct": "\x1b[1;4;31m", "error": "\x1b[1;4;35m"}
# A file must not be able to drive the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


class LineRange(NamedTuple):
    """Counted from 1, in code points. The end is the first that is not in it."""

    line: int
    column: int
    end_line: int
    end_column: int


def placed(file: CheckedFile) -> Iterator[tuple[Verdict, LineRange]]:
    starts, ends = Lines(file.text), Lines(file.text)
    return ((f, LineRange(*starts.locate(f.start), *ends.locate(f.end))) for f in file.findings)


def summary(finding: Verdict) -> str:
    return _printable(f"{finding.text}{_offered(finding)}: {finding.message}")


def _printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def _offered(finding: Verdict) -> str:
    return " -> " + ", ".join(finding.suggestions[:_SUGGESTIONS_SHOWN]) if finding.suggestions else ""


def _in_colour(place: str, finding: Verdict, text: str) -> str:
    before = re.split(r"[\r\n]", text[max(0, finding.start - _EXCERPT_REACH) : finding.start])[-1].lstrip()
    after = re.split(r"[\r\n]", text[finding.end : finding.end + _EXCERPT_REACH])[0]
    marked = f"{_MARKS[finding.verdict]}{_printable(finding.text)}{_PLAIN}"
    return (
        f"{_BOLD}{place}:{_PLAIN} {marked}{_GREEN}{_printable(_offered(finding))}{_PLAIN}: "
        f"{_printable(finding.message)} {_DIM}[{_printable(finding.rule)}]{_PLAIN}\n"
        f"    {_printable(before)}{marked}{_printable(after)}"
    )


def lines(file: CheckedFile, form: str) -> Iterator[str]:
    """`form` is text, colour or json."""
    for finding, (line, column, *_) in placed(file):
        place = f"{_printable(file.label)}:{line}:{column}"
        if form == "json":
            yield json.dumps({"path": file.label, "line": line, "column": column} | finding.to_json())
        elif form == "colour":
            yield _in_colour(place, finding, file.text)
        else:
            yield f"{place}: {summary(finding)} [{_printable(finding.rule)}]"
