"""`purview check`"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from purview import paths
from purview.cli import complain, options
from purview.errors import PurviewError
from purview.markup.syntaxes import PLAIN, Syntaxes
from purview.report import page
from purview.report.documents import files_in
from purview.report.records import answer_records
from purview.report.run import TROUBLE, Output, Task, check_files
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
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    settings = options.settings(arguments)
    if arguments.jobs < 0 or (arguments.fix and (arguments.diff or arguments.jsonl)):
        raise PurviewError("--jobs must be 0 or more, and --fix goes with neither --diff nor --jsonl")
    if arguments.jsonl:
        if arguments.files:
            raise PurviewError("--jsonl reads standard input, and takes no files")
        return _emit(answer_records(sys.stdin.buffer, settings, arguments.syntax or PLAIN))
    unreadable: list[OSError] = []
    names = list(files_in(arguments.files or [STANDARD_INPUT], Syntaxes(paths.RULES), unreadable.append))
    status = _emit(Output(f"{error.filename}: {error.strerror}", TROUBLE, True) for error in unreadable)
    task = Task(_form(arguments), arguments.fix, arguments.syntax, options.changes(arguments))
    if task.form == "html":
        print(page.HEAD)
    status = max(status, _emit(check_files(task, names, arguments.jobs or os.cpu_count() or 1)))
    if task.form == "html":
        print(page.FOOT)
    return status


def _form(arguments: Namespace) -> str:
    on_terminal = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    colour = arguments.color == "always" or (arguments.color == "auto" and on_terminal)
    return "diff" if arguments.diff else "colour" if colour and arguments.format == "text" else str(arguments.format)


def _emit(outputs: Iterable[Output]) -> int:
    status = 0
    for text, own_status, is_complaint in outputs:
        status = max(status, own_status)
        if isinstance(text, bytes):
            sys.stdout.buffer.write(text)
        elif is_complaint:
            complain(text)
        else:
            print(text, flush=True)
    return status
