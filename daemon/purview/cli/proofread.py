"""`purview proofread`: checks an editor's buffers or project thoroughly. The request comes on standard input."""

import json
import sys
from argparse import ArgumentParser, Namespace

from purview import system
from purview.checking.proofreading import Proofreading
from purview.engine.checker import Checker
from purview.text.files import json_object


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "The Emacs mode runs this. From a shell, use `purview check --thorough`."


def run(arguments: Namespace) -> int:
    request = json_object(sys.stdin.buffer.read(), "<stdin>")
    checker = Checker(personal=True)
    checker.model.threads = system.core_count()
    Proofreading(checker, lambda message: print(json.dumps(message), flush=True)).answer(request)
    return 0
