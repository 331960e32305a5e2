"""`purview words`"""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from purview import paths
from purview.cli import TROUBLE, complain
from purview.errors import PurviewError
from purview.memory.personal import PersonalWords, read_foreign_list
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint


def configure(parser: ArgumentParser) -> None:
    parser.epilog = f"The words are kept in {paths.words_file()}, one a line."
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("add", help="accept these words").add_argument("words", nargs="+", metavar="WORD")
    actions.add_parser("remove", help="stop accepting these words").add_argument("words", nargs="+", metavar="WORD")
    actions.add_parser("list", help="print your words")
    importer = actions.add_parser("import", help="add the words of Aspell, Hunspell or Enchant personal lists")
    importer.add_argument("files", nargs="+", metavar="FILE", type=Path)


def run(arguments: Namespace) -> int:
    personal = PersonalWords(paths.words_file())
    if arguments.action == "add":
        personal.add(arguments.words)
    elif arguments.action == "remove":
        personal.remove(arguments.words)
    elif arguments.action == "import":
        words = [word for path in arguments.files for word in read_foreign_list(path)]
        print(f"{personal.add(words)} of {len(words)} words were new")
    else:
        _read(personal)
        print(*personal.words, sep="\n", end="\n" if personal.words else "")
        return TROUBLE if personal.trouble and not personal.words else 0
    _read(personal)
    _tell_editors()
    return 0


def _read(personal: PersonalWords) -> None:
    try:
        personal.refresh()
    except PurviewError as error:
        complain(str(error))


def _tell_editors() -> None:
    """Has a running daemon tell its clients to check again. Failing that, they learn at their next event."""
    endpoint = Endpoint(paths.socket_file())
    with suppress(PurviewError, OSError):
        endpoint.check_folder()
        if endpoint.is_listening():
            with Client(endpoint, patience=1.0) as client:
                client.request({"type": "changed"})
