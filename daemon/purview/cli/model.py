"""`purview model`: installs, describes or removes the neural language model."""

import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from purview import paths
from purview.neural import damage, folder


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    installer = actions.add_parser("install", help="convert a model, once, into your data folder")
    installer.add_argument("path", nargs="?", type=Path, help="its folder or GGUF file (default: fetch SmolLM2-135M)")
    actions.add_parser("status", help="say which model is installed, and check its files")
    actions.add_parser("remove", help="delete it")


def run(arguments: Namespace) -> int:
    place = paths.model_folder()
    if arguments.action == "install":
        folder.require_extra()
        from purview.neural.conversion.install import install

        install(arguments.path)
    if not place.exists():
        print("no model is installed")
        return 1 if arguments.action == "status" else 0
    if arguments.action == "remove":
        shutil.rmtree(place)
        print("removed")
        return 0
    model = folder.describe(place)
    if arguments.action == "status":
        damage.compare_checksums(place)
    print(f"installed: {model['name']}, {sum(model['files'].values()) / 1e6:.0f} MB, in {place}")
    folder.require_extra()
    if arguments.action == "status":
        damage.try_model(place)
        if "checksums" not in model:
            print("it has no checksums, so damage to its weights may be missed; `purview model install` adds them")
    return 0
