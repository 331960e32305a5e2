"""The `purview` command. Each subcommand is a module with `configure` and `run`, imported only when it is used."""

import argparse
import gc
import os
import sys
from importlib import import_module
from typing import NoReturn

from purview import system
from purview.cli.terminal import escaped, guard_output
from purview.errors import PurviewError
from purview.version import __version__

TROUBLE = 2
COMMANDS = {
    "check": "check files or standard input",
    "explain": "show how each word of a text gets its verdict",
    "replay": "send keystroke logs through a private daemon",
    "rules": "list, test or select error patterns",
    "eval": "measure Purview on annotated text",
    "lsp": "run the language server, for any editor",
    "pipe": "speak the ispell protocol, for flyspell and other editors",
    "proofread": "check an editor's buffers thoroughly, for the Emacs mode",
    "serve": "run the daemon",
    "status": "say whether the daemon is running",
    "stop": "stop the daemon",
    "words": "add, remove, list or import personal words",
    "habits": "show or forget what has been learned of your slips",
    "languages": "add, list or remove the languages that are checked beside English",
    "model": "install, inspect or remove the neural language model",
    "elisp-dir": "print the folder that holds the Emacs Lisp files",
}

_NEED_THE_DAEMON = ("replay", "serve", "status", "stop")
_ISPELL_FLAGS = {"-a", "-l", "-v", "-vv", "-D"}


class _Parser(argparse.ArgumentParser):
    """An argument parser that escapes control characters in its error messages."""

    def error(self, message: str) -> NoReturn:
        super().error(escaped(message))


def _parse(arguments: list[str]) -> argparse.Namespace:
    # An editor can be given only a program's name, and then passes it ispell's flags.
    if arguments and arguments[0].startswith("-") and _ISPELL_FLAGS.intersection(arguments):
        arguments = ["pipe", *arguments]
    parser = _Parser(prog="purview", description="A cooperative English checker.")
    parser.add_argument("--version", action="version", version=f"purview {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if arguments and arguments[0] == name:
            if name in _NEED_THE_DAEMON:
                system.require_unix_sockets(f"`purview {name}`")
            module = import_module(f"purview.cli.{name.replace('-', '_')}")
            module.configure(command)
            command.set_defaults(run=module.run)
    parsed, unknown = parser.parse_known_args(arguments)
    if unknown and "ignores_other_flags" not in parsed:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    return parsed


def complain(message: str) -> None:
    """Prints an error or a warning on standard error."""
    print(f"purview: {escaped(message)}", file=sys.stderr)


def main() -> None:
    # The matrices are small, so more threads would only take memory and time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    for stream in (sys.stdout, sys.stderr):
        system.prepare_output(stream)
    try:
        arguments = _parse(sys.argv[1:])
        guard_output()
        status = arguments.run(arguments)
        sys.stdout.flush()
    except PurviewError as error:
        complain(str(error))
        status = TROUBLE
    except OSError as error:
        # A reader that stops early, as `head` does, needs no message.
        if not system.is_broken_pipe(error):
            complain(f"{error.filename or 'standard output'}: {error.strerror}")
        # Python would otherwise complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = TROUBLE
    except KeyboardInterrupt:
        status = 130
    # Python's last collection would walk every cache, for nothing.
    gc.freeze()
    sys.exit(status)
