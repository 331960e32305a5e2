"""`purview explain`"""

from argparse import ArgumentParser, Namespace

from purview.cli import options
from purview.engine.checker import Checker
from purview.evaluate.explain import explain


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("text")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    for line in explain(Checker(personal=True), options.settings(arguments, "."), arguments.text):
        print(line)
    return 0
