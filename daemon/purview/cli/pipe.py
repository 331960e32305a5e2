"""`purview pipe`"""

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from purview.cli import complain, options
from purview.cli.terminal import escaped
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.markup.syntaxes import PLAIN
from purview.serve.ispell import BANNER, IspellPipe
from purview.text.files import decode

# The names that ispell.el has for English dictionaries.
_DICTIONARIES = {"american": "en_US", "british": "en_GB", "canadian": "en_CA", "australian": "en_AU"}
_ANY_ENGLISH = ("english", "en", "default")


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "Ispell's other flags are accepted and ignored. `purview -a`, `-l` and `-v` also lead here."
    parser.add_argument("-v", action="count", help="print the version line")
    parser.add_argument("-l", action="store_true", help="only list the wrong words of standard input")
    parser.add_argument("-t", action="store_true", help="the text is LaTeX")
    parser.add_argument("-d", metavar="DICTIONARY", default="default", help="american, british, or a dialect's name")
    parser.add_argument("-i", "--encoding", help="default: UTF-8, or Latin-1 for a line that is not")
    for letter in "amBCPSbxnMN":
        parser.add_argument(f"-{letter}", action="store_true", help=SUPPRESS)
    for letter in "pwWTL":
        parser.add_argument(f"-{letter}", help=SUPPRESS)
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    if arguments.v:
        print(BANNER)
        return 0
    settings = options.settings(arguments, ".")
    if arguments.d not in _ANY_ENGLISH:
        settings = settings.updated({"dialect": _DICTIONARIES.get(arguments.d, arguments.d)})
    checker = Checker(personal=True)
    pipe = IspellPipe(checker, settings, str(Path.cwd()), "latex" if arguments.t else PLAIN)
    if not arguments.l:
        # In one write: a line end that came late would be taken for the first word's answer.
        print(BANNER + "\n", end="", flush=True)
    for data in sys.stdin.buffer:
        try:
            line = decode(data, "<stdin>", arguments.encoding)
        except PurviewError:
            line = decode(data.replace(b"\0", b" "), "<stdin>", "latin-1")
        text = line.text.rstrip("\r\n")
        try:
            wrong = (
                (verdict.text for verdict in pipe.verdicts(text) if verdict.verdict != "accept")
                if arguments.l
                else None
            )
            reply = "".join(f"{answer}\n" for answer in wrong or pipe.answer(text))
            reply = escaped(reply) if sys.stdout.isatty() else reply
            sys.stdout.buffer.write(reply.encode(line.encoding, "replace"))
            sys.stdout.buffer.flush()
        except PurviewError as error:
            complain(str(error))
        for warning in checker.take_warnings():
            complain(warning)
    return 0
