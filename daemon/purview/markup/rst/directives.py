"""What each reStructuredText directive holds, by the table and by the user's settings."""

from enum import Enum, auto
from typing import Any

from purview.markup.annotations import Declared
from purview.markup.rst.inline import bare_name


class DirectiveKind(Enum):
    """What a directive holds."""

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
    """The kind of each directive, by name."""

    def __init__(self, table: dict[str, Any], declared: Declared) -> None:
        self._kinds: dict[str, DirectiveKind] = {}
        for kind in ("prose", "version", "glossary", "quotation", "signature", "code"):
            self._kinds |= dict.fromkeys(table[f"{kind}-directives"], DirectiveKind[kind.upper()])
        for name in declared.prose_directives:
            if self[name] in (DirectiveKind.CODE, DirectiveKind.UNKNOWN):
                self._kinds[name.lower()] = DirectiveKind.DECLARED_PROSE
        self._kinds |= {name.lower(): DirectiveKind.CODE for name in declared.code_directives}

    def __getitem__(self, name: str) -> DirectiveKind:
        return self._kinds.get(name.lower()) or self._kinds.get(bare_name(name), DirectiveKind.UNKNOWN)
