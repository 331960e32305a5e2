"""`purview check`"""

import os
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from purview import paths, system
from purview.checking import page, sarif
from purview.checking.baseline import Baseline
from purview.checking.notebooks import NOTEBOOK
from purview.checking.records import answer_records
from purview.checking.run import TROUBLE, Output, Task, check_files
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
    model = parser.add_argument_group("with the neural model")
    model.add_argument("--thorough", action="store_true", help="have it read every word, not only the doubtful ones")
    model.add_argument("--no-cache", action="store_true", help="neither use its earlier answers nor keep these")
    scan = parser.add_argument_group("in folders")
    scan.add_argument("--exclude", action="append", default=[], metavar="GLOB", help="as in .gitignore; repeatable")
    scan.add_argument("--code", action=BooleanOptionalAction, help="take in source files, and code cells, too")
    scan.add_argument("--force-exclude", action="store_true", help="pass over named files as a scan would")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    settings = options.settings(arguments)
    if arguments.jobs < 0 or (arguments.fix and (arguments.diff or arguments.jsonl)):
        raise PurviewError("--jobs must be 0 or more, and --fix goes with neither --diff nor --jsonl")
    if (arguments.baseline and arguments.jsonl) or (arguments.write_baseline and (arguments.baseline or arguments.fix)):
        raise PurviewError("--baseline does not go with --jsonl, nor --write-baseline with --baseline or --fix")
    if arguments.fix and arguments.format == "sarif" and STANDARD_INPUT in (arguments.files or [STANDARD_INPUT]):
        raise PurviewError("--fix prints the text of standard input, which leaves no room for a SARIF log")
    syntaxes = Syntaxes(paths.RULES)
    if arguments.syntax and (arguments.syntax != NOTEBOOK or arguments.jsonl):
        syntaxes[arguments.syntax]  # This raises for a syntax that there is not.
    if not arguments.jsonl:
        return _check(arguments, syntaxes)
    if arguments.files:
        raise PurviewError("--jsonl reads standard input, and takes no files")
    printer, cores = _Printer(), system.core_count()
    printer.emit(answer_records(sys.stdin.buffer, settings.as_if_typed(), arguments.syntax or PLAIN, cores))
    return printer.status


def _check(arguments: Namespace, syntaxes: Syntaxes) -> int:
    scan, printer = Scan(syntaxes, _changes(arguments), arguments.exclude), _Printer()
    named = system.expanded(arguments.files) or [STANDARD_INPUT]
    names = list(scan.files(filter(scan.would_take, named) if arguments.force_exclude else named))
    printer.emit(Output(trouble, TROUBLE, True) for trouble in scan.troubles)
    _report(arguments, names, printer)
    files_read = len(names) - printer.unread
    if scan.has_scanned and (sys.stderr.isatty() or not files_read):
        complain(scan.summary(files_read))
    return printer.status


def _changes(arguments: Namespace) -> dict[str, object]:
    return options.changes(arguments) | ({} if arguments.code is None else {"code": arguments.code})


def _report(arguments: Namespace, names: list[str], printer: "_Printer") -> None:
    cores, form = system.core_count(), _form(arguments)
    jobs = min(arguments.jobs or cores, system.MOST_WORKERS)
    threads = max(1, cores // max(1, min(jobs, len(names))))
    known = Baseline(arguments.baseline) if arguments.baseline else None
    to_write = Baseline(arguments.write_baseline, may_be_missing=True) if arguments.write_baseline else None
    task = Task(
        form,
        arguments.fix,
        arguments.syntax,
        _changes(arguments),
        to_terminal=sys.stdout.isatty(),
        threads=threads,
        baseline=known,
        is_thorough=arguments.thorough,
        is_cached=not arguments.no_cache,
    )
    if form == "html":
        print(page.HEAD)
    printer.emit(check_files(task, names, jobs))
    if form == "html":
        print(page.FOOT)
    elif form == "sarif":
        print(sarif.log(printer.parts, printer.troubles))
    elif to_write:
        print(f"findings noted in {arguments.write_baseline}: {to_write.write(dict(printer.parts))}")


def _form(arguments: Namespace) -> str:
    if arguments.write_baseline:
        return "baseline"
    on_terminal = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    colour = arguments.color == "always" or (arguments.color == "auto" and on_terminal)
    return "diff" if arguments.diff else "colour" if colour and arguments.format == "text" else str(arguments.format)


class _Printer:
    def __init__(self) -> None:
        self.status = self.unread = 0
        self._complaints: set[str] = set()
        self.troubles: list[str] = []
        self.parts: list[Any] = []

    def emit(self, outputs: Iterable[Output]) -> None:
        for output in outputs:
            self.status = max(self.status, output.status)
            self.unread += output.is_unread
            self._print(output)

    def _print(self, output: Output) -> None:
        if output.part:
            self.parts.append(output.part)
        elif isinstance(output.text, bytes):
            sys.stdout.buffer.write(output.text)
        elif output.is_styled:
            terminal.print_styled(output.text)
        elif not output.is_complaint:
            print(output.text, flush=True)
        elif output.text not in self._complaints:
            # One bad list or settings file is met by every file that it applies to.
            self._complaints.add(output.text)
            self.troubles += [output.text] * (output.status == TROUBLE)
            complain(output.text)
