"""The JSON Lines service: plain texts in, findings out, each at once and on its own."""

import json
from collections.abc import Iterable, Iterator

from purview.checking.run import CLEAN, TROUBLE, Output
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.text.files import json_object


def answer_records(lines: Iterable[bytes], settings: Settings, syntax: str, threads: int) -> Iterator[Output]:
    checker = Checker(personal=False)
    checker.model.threads = threads
    # Trouble with the settings or the rules is no fault of a record's, and ends the run.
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
            yield from (Output(warning, CLEAN, True) for warning in checker.take_warnings())
            yield Output(json.dumps({"id": record.get("id"), "findings": findings}), CLEAN)
        except PurviewError as error:
            yield Output(str(error), TROUBLE, True)
            yield Output(json.dumps({"id": record.get("id"), "findings": [], "error": str(error)}), TROUBLE)
