"""`purview languages`: adds, lists or removes the languages that are checked beside English."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from purview import paths
from purview.cli import TROUBLE, complain
from purview.errors import PurviewError
from purview.languages.facts import code_of, name_of
from purview.languages.hunspell import folder
from purview.languages.hunspell.dictionary import system_dictionaries
from purview.serve.notify import tell_editors


def configure(parser: ArgumentParser) -> None:
    parser.epilog = f"They are kept in {paths.languages_folder()}."
    actions = parser.add_subparsers(dest="action", required=True)
    adder = actions.add_parser("add", help="compile a Hunspell dictionary, once, into your data folder")
    adder.add_argument("code", metavar="CODE", help="the dictionary's name, such as de_DE")
    adder.add_argument("path", metavar="PATH", nargs="?", type=Path, help="its folder or file (default: the system's)")
    lister = actions.add_parser("list", help="print the languages that have been added")
    lister.add_argument("--available", action="store_true", help="print the system's dictionaries instead")
    actions.add_parser("remove", help="stop checking a language").add_argument("code", metavar="CODE")


def run(arguments: Namespace) -> int:
    if arguments.action == "list":
        return _list_available() if arguments.available else _list(list(folder.added_languages()))
    from purview.languages.hunspell import install

    code = code_of(arguments.code)
    if arguments.action == "add":
        _list([install.add(code, arguments.path)])
    else:
        install.remove(code)
        print("removed")
    tell_editors()
    return 0


def _list(codes: list[str]) -> int:
    status = 0
    for code in codes:
        try:
            description = folder.describe(paths.languages_folder() / code)
        except PurviewError as error:
            complain(str(error))
            status = TROUBLE
            continue
        limit = "" if description["has_frequencies"] else "; with no word frequencies, it is marked and never changed"
        print(f"{code}  {name_of(code)}, {description['words']:,} common words, from {description['source']}{limit}")
    return status


def _list_available() -> int:
    for code, stem in sorted(system_dictionaries().items()):
        print(f"{code}  {name_of(code)}, in {stem}.dic")
    return 0
