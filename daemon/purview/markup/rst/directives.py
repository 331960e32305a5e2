"""What each reStructuredText directive holds, by the table and by the user's settings."""

from enum import Enum, auto
from typing import Any

from purview.markup.cover import Declared
from purview.markup.rst.inline import bare


class Holds(Enum):
    PROSE = auto()
    # The body of each of these five is prose. They differ in their argument, their terms, or whose words they are.
    VERSION = auto()
    GLOSSARY = auto()
    QUOTATION = auto()
    SIGNATURE = auto()
    DECLARED_PROSE = auto()
    CODE = auto()
    UNKNOWN = auto()


class Directives:
    def __init__(self, table: dict[str, Any], declared: Declared) -> None:
        self._holds: dict[str, Holds] = {}
        for holds in (Holds.PROSE, Holds.VERSION, Holds.GLOSSARY, Holds.QUOTATION, Holds.SIGNATURE, Holds.CODE):
            self._holds |= dict.fromkeys(table[f"{holds.name.lower()}-directives"], holds)
        for name in declared.prose_directives:
            if self[name] in (Holds.CODE, Holds.UNKNOWN):
                self._holds[name.lower()] = Holds.DECLARED_PROSE
        self._holds |= {name.lower(): Holds.CODE for name in declared.code_directives}

    def __getitem__(self, name: str) -> Holds:
        return self._holds.get(name.lower()) or self._holds.get(bare(name), Holds.UNKNOWN)
