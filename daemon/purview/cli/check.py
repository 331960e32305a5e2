"""`purview check`: checks files, folders or standard input, and prints the report."""

import os
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable
from pathlib import Path

from purview import paths, system
from purview.checking import page, sarif
from purview.checking.baseline import Baseline, BaselineEntry
from purview.checking.notebooks import NOTEBOOK
from purview.checking.records import answer_records
from purview.checking.run import (
    CLEAN,
    FINDINGS,
    TROUBLE,
    BaselineEntries,
    ColouredFinding,
    ErrorMessage,
    Output,
    PlainOutput,
    ReportFormat,
    SarifResult,
    Task,
    WarningMessage,
    check_files,
)
from purview.checking.scan import Scan
from purview.cli import complain, options, terminal
from purview.errors import PurviewError
from purview.markup.syntaxes import PLAIN, Syntaxes
from purview.text.files import STANDARD_INPUT

_FORMATS = ("text", "json", "html", "sarif", "github")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="files or folders; standard input if there is none")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--format", choices=_FORMATS, default="text", help="json: one finding a line")
    form.add_argument("--jsonl", action="store_true", help='read {"id", "text"} lines and answer each at once')
    form.add_argument("--diff", action="store_true", help="show the automatic corrections, and change nothing")
    form.add_argument("--write-baseline", type=Path, metavar="FILE", help="note the findings there, and report none")
    parser.add_argument("--baseline", type=Path, metavar="FILE", help="pass over the findings that are noted there")
    parser.add_argument("--fix", action="store_true", help="apply the automatic corrections, and report the rest")
    syntaxes = ", ".join([*Syntaxes(paths.RULES), NOTEBOOK])
    parser.add_argument("--syntax", help=f"{syntaxes}, or a programming language; default: by the file's name")
    parser.add_argument("--color", choices=("auto", "always", "never"), default="auto")
    parser.add_argument("--jobs", "-j", type=int, default=1, metavar="N", help="check N files at once; 0 for all cores")
    parser.add_argument("--no-cache", action="store_true", help="neither use earlier results nor keep these")
    model = parser.add_argument_group("with the neural model")
    model.add_argument("--thorough", action="store_true", help="have it read every word, not only the doubtful ones")
    scan = parser.add_argument_group("in folders")
    scan.add_argument("--exclude", action="append", default=[], metavar="GLOB", help="as in .gitignore; repeatable")
    scan.add_argument("--code", action=BooleanOptionalAction, help="take in source files, and code cells, too")
    scan.add_argument("--force-exclude", action="store_true", help="pass over named files as a scan would")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    settings = options.settings(arguments)
    _reject_conflicting_flags(arguments)
    syntaxes = Syntaxes(paths.RULES)
    if arguments.syntax and (arguments.syntax != NOTEBOOK or arguments.jsonl):
        syntaxes[arguments.syntax]  # This raises for an unknown syntax.
    if not arguments.jsonl:
        return _check(arguments, syntaxes)
    if arguments.files:
        raise PurviewError("--jsonl reads standard input, and takes no files")
    printer, cores = _Printer(), system.core_count()
    printer.emit(answer_records(sys.stdin.buffer, settings.as_if_typed(), arguments.syntax or PLAIN, cores))
    return printer.status


def _reject_conflicting_flags(arguments: Namespace) -> None:
    if arguments.jobs < 0 or (arguments.fix and (arguments.diff or arguments.jsonl)):
        raise PurviewError("--jobs must be 0 or more, and --fix goes with neither --diff nor --jsonl")
    if (arguments.baseline and arguments.jsonl) or (arguments.write_baseline and (arguments.baseline or arguments.fix)):
        raise PurviewError("--baseline does not go with --jsonl, nor --write-baseline with --baseline or --fix")
    if arguments.fix and arguments.format == "sarif" and STANDARD_INPUT in (arguments.files or [STANDARD_INPUT]):
        raise PurviewError("--fix prints the text of standard input, which leaves no room for a SARIF log")


def _check(arguments: Namespace, syntaxes: Syntaxes) -> int:
    """Finds the files, reports on them, and returns the exit status."""
    scan, printer = Scan(syntaxes, _changes(arguments), arguments.exclude), _Printer()
    named = system.expanded(arguments.files) or [STANDARD_INPUT]
    names = list(scan.files(filter(scan.would_take, named) if arguments.force_exclude else named))
    printer.emit(map(ErrorMessage, scan.errors))
    _report(arguments, names, printer)
    files_read = len(names) - printer.files_unread
    if scan.has_scanned and (sys.stderr.isatty() or not files_read):
        complain(scan.summary(files_read))
    return printer.status


def _changes(arguments: Namespace) -> dict[str, object]:
    """Returns the settings that the flags give."""
    return options.changes(arguments) | ({} if arguments.code is None else {"code": arguments.code})


def _report(arguments: Namespace, names: list[str], printer: "_Printer") -> None:
    """Checks the files and prints the report, with whatever its format needs before and after the findings."""
    cores, report_format = system.core_count(), _report_format(arguments)
    jobs = min(arguments.jobs or cores, system.MOST_WORKERS)
    known = Baseline(arguments.baseline) if arguments.baseline else None
    to_write = Baseline(arguments.write_baseline, may_be_missing=True) if arguments.write_baseline else None
    task = Task(
        format=report_format,
        fix=arguments.fix,
        syntax=arguments.syntax,
        changes=_changes(arguments),
        to_terminal=sys.stdout.isatty(),
        threads=cores,
        baseline=known,
        is_thorough=arguments.thorough,
        is_cached=not arguments.no_cache,
    )
    if report_format == ReportFormat.HTML:
        print(page.HEAD)
    printer.emit(check_files(task, names, jobs))
    if report_format == ReportFormat.HTML:
        print(page.FOOT)
    elif report_format == ReportFormat.SARIF:
        print(sarif.log(printer.sarif_results, printer.errors))
    elif to_write:
        count = to_write.write(printer.baseline_entries)
        print(f"findings noted in {arguments.write_baseline}: {count}")


def _report_format(arguments: Namespace) -> ReportFormat:
    if arguments.write_baseline:
        return ReportFormat.BASELINE
    if arguments.diff:
        return ReportFormat.DIFF
    if arguments.format == "text" and _uses_colour(arguments.color):
        return ReportFormat.COLOUR
    return ReportFormat(arguments.format)


def _uses_colour(choice: str) -> bool:
    if choice == "auto":
        return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return choice == "always"


class _Printer:
    """Prints the report as it comes, keeps the parts that are written at the end, and works out the exit status."""

    def __init__(self) -> None:
        self.status = CLEAN
        self.files_unread = 0
        self.errors: list[str] = []
        self.sarif_results: list[sarif.Json] = []
        self.baseline_entries: dict[str, list[BaselineEntry]] = {}
        self._messages_shown: set[str] = set()

    def emit(self, outputs: Iterable[Output]) -> None:
        for output in outputs:
            self.status = max(self.status, self._handle(output))

    def _handle(self, output: Output) -> int:
        """Prints or keeps one output, and returns the exit status that it calls for."""
        match output:
            case PlainOutput(content, status):
                if isinstance(content, bytes):
                    sys.stdout.buffer.write(content)
                else:
                    print(content, flush=True)
                return status
            case ColouredFinding(text):
                terminal.print_styled(text)
                return FINDINGS
            case SarifResult(result):
                self.sarif_results.append(result)
                return FINDINGS
            case BaselineEntries(name, entries):
                self.baseline_entries[name] = entries
                return CLEAN
            case WarningMessage(text):
                self._complain_once(text)
                return CLEAN
            case ErrorMessage(text, is_unread):
                if is_unread:
                    self.files_unread += 1
                if text not in self._messages_shown:
                    self.errors.append(text)
                self._complain_once(text)
                return TROUBLE

    def _complain_once(self, message: str) -> None:
        # One bad word list or settings file gives the same message for every file that it applies to.
        if message not in self._messages_shown:
            self._messages_shown.add(message)
            complain(message)
