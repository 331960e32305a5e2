"""Formats findings as a log in SARIF 2.1.0, which code scanning services read."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from purview.checking.checked_file import CheckedFile
from purview.checking.lines import LineRange, placed, summary
from purview.version import __version__
from purview.view.verdicts import Verdict

Json = dict[str, Any]
_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"sure": "error", "likely": "warning", "possible": "note"}
_ROOT = "SRCROOT"
_MOST_FIXES = 3


def results(file: CheckedFile) -> Iterator[Json]:
    artifact = _artifact(file.label)
    for finding, place in placed(file):
        yield {
            "ruleId": finding.rule,
            "level": _LEVELS[finding.confidence],
            "message": _message(summary(finding)),
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": _region(finding, place)}}],
            "fixes": [_fix(artifact, _region(finding, place), text) for text in finding.suggestions[:_MOST_FIXES]],
            "properties": {"probability": round(finding.probability, 4), "auto": finding.auto},
        }


def _artifact(name: str) -> Json:
    """Returns a file's location, which is relative to the working directory if the file is inside that."""
    path = Path(os.path.abspath(name))  # noqa: PTH100 - Path.resolve would follow links out of the project.
    if not path.is_relative_to(Path.cwd()):
        return {"uri": path.as_uri()}
    return {"uri": quote(os.fsencode(path.relative_to(Path.cwd()).as_posix())), "uriBaseId": _ROOT}


def _message(text: str) -> Json:
    """Returns a SARIF message, with escapes: a brace would begin a placeholder, and a bracket a link."""
    return {"text": text.translate(str.maketrans({"{": "{{", "}": "}}", "[": "\\[", "]": "\\]"}))}


def _region(finding: Verdict, place: LineRange) -> Json:
    return {
        "startLine": place.line,
        "startColumn": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
        "snippet": {"text": finding.text},
    }


def _fix(artifact: Json, region: Json, replacement: str) -> Json:
    change = {"deletedRegion": region, "insertedContent": {"text": replacement}}
    return {
        "description": _message(f"Change to {replacement}"),
        "artifactChanges": [{"artifactLocation": artifact, "replacements": [change]}],
    }


def log(found: list[Json], errors: list[str]) -> str:
    """Returns the whole log, given the `results` of all the files and the run's error messages."""
    rules = [{"id": rule} for rule in sorted({result["ruleId"] for result in found})]
    notices = [{"level": "error", "message": _message(error)} for error in errors]
    run = {
        "tool": {"driver": {"name": "Purview", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": not errors, "toolExecutionNotifications": notices}],
        "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": found,
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)
