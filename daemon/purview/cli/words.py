"""`purview words`: adds, removes, lists or imports personal words."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from purview import paths
from purview.cli import TROUBLE, complain
from purview.errors import PurviewError
from purview.memory.foreign_lists import read_foreign_list
from purview.memory.personal import PersonalWords
from purview.serve.notify import tell_editors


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
        return TROUBLE if personal.read_error is not None and not personal.words else 0
    _read(personal)
    tell_editors()
    return 0


def _read(personal: PersonalWords) -> None:
    """Reads the list again, and reports an error in it without raising."""
    try:
        personal.refresh()
    except PurviewError as error:
        complain(str(error))
