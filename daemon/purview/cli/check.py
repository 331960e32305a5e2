"""`purview check`"""

import json
import sys
from argparse import ArgumentParser, Namespace

from purview.cli import TROUBLE, complain, options
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.errors import PurviewError
from purview.evaluate.keylog import json_object
from purview.text.files import STANDARD_INPUT, read_text
from purview.text.positions import Lines

_SUGGESTIONS_SHOWN = 3


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="standard input if there is none")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--format", choices=("text", "json"), default="text", help="json gives one finding a line")
    form.add_argument("--jsonl", action="store_true", help='read {"id", "text"} lines and answer each at once')
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    settings = options.settings(arguments)
    if arguments.jsonl:
        if arguments.files:
            raise PurviewError("--jsonl reads standard input, and takes no files")
        return _answer_records(Checker(personal=False), settings)
    checker, status = Checker(personal=True), 0
    for name in arguments.files or [STANDARD_INPUT]:
        try:
            text = read_text(name)
        except PurviewError as error:
            complain(error)
            status = TROUBLE
            continue
        lines, path = Lines(text), "<stdin>" if name == STANDARD_INPUT else name
        for finding in checker.window(settings).findings(text):
            line, column = lines.locate(finding.start)
            if arguments.format == "json":
                print(json.dumps({"path": path, "line": line, "column": column} | finding.to_json()))
            else:
                print(f"{path}:{line}:{column}: {_describe(finding)}")
            status = status or 1
    return status


def _describe(finding: Verdict) -> str:
    offered = " -> " + ", ".join(finding.suggestions[:_SUGGESTIONS_SHOWN]) if finding.suggestions else ""
    return " ".join(f"{finding.text}{offered}: {finding.message} [{finding.rule}]".split())


def _answer_records(checker: Checker, settings: Settings) -> int:
    status = 0
    # Trouble with the settings or the rules is no fault of a record's, and ends the run.
    checker.court(settings)
    for number, line in enumerate(sys.stdin.buffer, 1):
        if not line.strip():
            continue
        record = {}
        try:
            record = json_object(line, f"<stdin>:{number}")
            if not isinstance(record.get("text"), str):
                raise PurviewError(f'<stdin>:{number}: "text" must be a string')
            answer = {"findings": [f.to_json() for f in checker.window(settings).findings(record["text"])]}
        except PurviewError as error:
            complain(error)
            answer, status = {"findings": [], "error": str(error)}, TROUBLE  # type: ignore[dict-item]
        print(json.dumps({"id": record.get("id")} | answer), flush=True)
    return status
