"""`purview elisp-dir`: prints the folder that holds the Emacs Lisp files."""

from argparse import ArgumentParser, Namespace

from purview import paths


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "Put it on Emacs's load-path."


def run(arguments: Namespace) -> int:
    print(paths.ELISP)
    return 0
