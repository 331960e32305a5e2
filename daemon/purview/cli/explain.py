"""`purview explain`: shows how each word of a text gets its verdict."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from purview.cli import complain, options
from purview.engine.checker import Checker
from purview.evaluate.explain import explain


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("text")
    parser.add_argument("--syntax", default="plain", help="as for check")
    parser.add_argument("--all-reasons", action="store_true", help="list those that do not apply as well")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    checker, settings = Checker(personal=True), options.settings(arguments, ".").as_if_typed()
    for line in explain(checker, settings, arguments.text, str(Path.cwd()), arguments.syntax, arguments.all_reasons):
        print(line)
    for warning in checker.take_warnings():
        complain(warning)
    return 0
