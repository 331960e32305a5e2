"""`purview check`"""

import os
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterable

from purview import paths
from purview.check import page
from purview.check.records import answer_records
from purview.check.run import TROUBLE, Output, Task, check_files
from purview.check.scan import Scan
from purview.cli import complain, options, terminal
from purview.errors import PurviewError
from purview.markup.syntaxes import PLAIN, Syntaxes
from purview.text.files import STANDARD_INPUT


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="files or folders; standard input if there is none")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--format", choices=("text", "json", "html"), default="text", help="json: one finding a line")
    form.add_argument("--jsonl", action="store_true", help='read {"id", "text"} lines and answer each at once')
    form.add_argument("--diff", action="store_true", help="show the automatic corrections, and change nothing")
    parser.add_argument("--fix", action="store_true", help="apply the automatic corrections, and report the rest")
    syntaxes = ", ".join(Syntaxes(paths.RULES))
    parser.add_argument("--syntax", help=f"{syntaxes}, or a programming language; default: by the file's name")
    parser.add_argument("--color", choices=("auto", "always", "never"), default="auto")
    parser.add_argument("--jobs", "-j", type=int, default=1, metavar="N", help="check N files at once; 0 for all cores")
    scan = parser.add_argument_group("in folders")
    scan.add_argument("--exclude", action="append", default=[], metavar="GLOB", help="as in .gitignore; repeatable")
    scan.add_argument("--code", action=BooleanOptionalAction, help="take in source files too")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    settings = options.settings(arguments)
    if arguments.jobs < 0 or (arguments.fix and (arguments.diff or arguments.jsonl)):
        raise PurviewError("--jobs must be 0 or more, and --fix goes with neither --diff nor --jsonl")
    syntaxes = Syntaxes(paths.RULES)
    if arguments.syntax:
        syntaxes[arguments.syntax]  # This raises for a syntax that there is not.
    if not arguments.jsonl:
        return _check(arguments, syntaxes)
    if arguments.files:
        raise PurviewError("--jsonl reads standard input, and takes no files")
    printer = _Printer()
    printer.emit(answer_records(sys.stdin.buffer, settings, arguments.syntax or PLAIN, _cores()))
    return printer.status


def _check(arguments: Namespace, syntaxes: Syntaxes) -> int:
    changes, printer = options.changes(arguments), _Printer()
    scan = Scan(syntaxes, changes if arguments.code is None else changes | {"code": arguments.code}, arguments.exclude)
    names = list(scan.files(arguments.files or [STANDARD_INPUT]))
    printer.emit(Output(trouble, TROUBLE, True) for trouble in scan.troubles)
    jobs = arguments.jobs or _cores()
    threads = max(1, _cores() // max(1, min(jobs, len(names))))
    task = Task(_form(arguments), arguments.fix, arguments.syntax, changes, sys.stdout.isatty(), threads)
    if task.form == "html":
        print(page.HEAD)
    printer.emit(check_files(task, names, jobs))
    if task.form == "html":
        print(page.FOOT)
    files_read = len(names) - printer.unread
    if scan.has_scanned and (sys.stderr.isatty() or not files_read):
        complain(scan.summary(files_read))
    return printer.status


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _form(arguments: Namespace) -> str:
    on_terminal = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    colour = arguments.color == "always" or (arguments.color == "auto" and on_terminal)
    return "diff" if arguments.diff else "colour" if colour and arguments.format == "text" else str(arguments.format)


class _Printer:
    def __init__(self) -> None:
        self.status = self.unread = 0
        self._complaints: set[str] = set()

    def emit(self, outputs: Iterable[Output]) -> None:
        for output in outputs:
            self.status = max(self.status, output.status)
            self.unread += output.is_unread
            self._print(output)

    def _print(self, output: Output) -> None:
        if isinstance(output.text, bytes):
            sys.stdout.buffer.write(output.text)
        elif output.is_styled:
            terminal.print_styled(output.text)
        elif not output.is_complaint:
            print(output.text, flush=True)
        elif output.text not in self._complaints:
            # One bad list or settings file is met by every file that it applies to.
            self._complaints.add(output.text)
            complain(output.text)
