"""`purview lsp`: runs the language server."""

from argparse import SUPPRESS, ArgumentParser, Namespace

from purview.cli import options
from purview.serve.lsp.settings import MEND


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(f"--{MEND}", action="store_true", help="correct sure slips through on-type formatting")
    # Some clients always pass this, and there is no other way to connect.
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    from purview.serve.lsp.server import LanguageServer  # Slow to import, and --help does without.

    options.settings(arguments)  # This raises for a bad flag.
    return LanguageServer(options.changes(arguments) | {MEND: arguments.mend_as_you_type}).run()
