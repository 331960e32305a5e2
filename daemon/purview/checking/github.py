"""Formats findings as workflow commands, which GitHub Actions shows as annotations."""

import os
from collections.abc import Iterator

from purview.checking.checked_file import CheckedFile
from purview.checking.lines import placed, summary
from purview.system import relative_name

_COMMANDS = {"sure": "error", "likely": "warning", "possible": "notice"}
_MESSAGE_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = _MESSAGE_ESCAPES | str.maketrans({":": "%3A", ",": "%2C"})


def annotations(file: CheckedFile) -> Iterator[str]:
    # A step may run in any folder, but its annotations name files from the top of the checkout.
    name = relative_name(file.label, os.environ.get("GITHUB_WORKSPACE") or None)
    for finding, place in placed(file):
        properties: dict[str, object] = {"file": name, "line": place.line, "endLine": place.end_line}
        if place.line == place.end_line:
            properties |= {"col": place.column, "endColumn": place.end_column - 1}
        properties["title"] = f"Purview ({finding.rule})"
        listed = ",".join(f"{key}={str(value).translate(_PROPERTY_ESCAPES)}" for key, value in properties.items())
        # The log shows only the message, so that has the place too.
        message = f"{name}:{place.line}:{place.column}: {summary(finding)}"
        yield f"::{_COMMANDS[finding.confidence]} {listed}::{message.translate(_MESSAGE_ESCAPES)}"
