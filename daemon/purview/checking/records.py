"""The service behind `check --jsonl`: it reads texts as JSON Lines, and answers each at once and independently."""

import json
from collections.abc import Iterable, Iterator

from purview.checking.run import CLEAN, TROUBLE, ErrorMessage, Output, PlainOutput, WarningMessage
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.text.files import json_object


def answer_records(lines: Iterable[bytes], settings: Settings, syntax: str, threads: int) -> Iterator[Output]:
    """Yields a line of findings for each record. A bad record gets an error, and the run goes on."""
    checker = Checker(personal=False)
    checker.model.threads = threads
    # An error in the settings or the rules is raised here, so that it ends the run and is not blamed on a record.
    checker.pipeline(settings)
    for number, line in enumerate(lines, 1):
        record = {}
        try:
            if not line.strip():
                continue
            record = json_object(line, f"<stdin>:{number}")
            if not isinstance(record.get("text"), str):
                raise PurviewError(f'<stdin>:{number}: "text" must be a string')
            findings = [finding.to_json() for finding in checker.window(settings).findings(record["text"], syntax)]
            yield from map(WarningMessage, checker.take_warnings())
            yield PlainOutput(json.dumps({"id": record.get("id"), "findings": findings}), CLEAN)
        except PurviewError as error:
            yield ErrorMessage(str(error))
            yield PlainOutput(json.dumps({"id": record.get("id"), "findings": [], "error": str(error)}), TROUBLE)
