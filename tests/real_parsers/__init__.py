"""What each syntax's own parser makes of a document. A module is named for its syntax, and has `parse(texts)`."""

from importlib import import_module
from typing import NamedTuple


class Parsed(NamedTuple):
    """A document as its own parser reads it."""

    # All that a correction of prose must leave as it is: the tree, its code and keys, and which links find a target.
    shape: object
    # The runs of text that a reader would take for the writer's words.
    prose: list[str]
    # The contents of each block of code.
    code: list[str]


def parse(syntax, texts):
    """Returns a `Parsed` for each text, or None for one that the parser refuses."""
    return import_module(f"real_parsers.{syntax}").parse(texts)
