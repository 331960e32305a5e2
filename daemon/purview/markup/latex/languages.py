"""Reads the languages that a LaTeX document declares, as babel and polyglossia do."""

import re

from purview.markup.annotations import Annotations
from purview.markup.latex.table import MacroTable

_COMMENT = re.compile(r"%.*")
_SEPARATOR = re.compile(r"[][{},]")
# What TeXstudio and other editors write at the top of a file.
_MAGIC_COMMENT = re.compile(r"%\s*+!\s*+tex\s++(?:spellcheck|language)\s*+=\s*+(\S++)", re.IGNORECASE)
# The keys that name a language among options. Only "main" outranks a later language.
_KEYS = ("main", "lang", "language")


class Declarations:
    """Reads the macros that declare the main language of one text, or give languages short names."""

    def __init__(self, annotations: Annotations, table: MacroTable) -> None:
        self._annotations, self._table = annotations, table
        self._tags: dict[str, str] = {}
        # Whether an option has said `main=`.
        self._is_settled = False

    def language_named(self, name: str) -> str | None:
        r"""Returns the language of \begin{NAME} and of \textNAME, if they have one."""
        return name if name in self._table.languages else self._tags.get(name)

    def note_comment(self, start: int, end: int) -> None:
        if magic := _MAGIC_COMMENT.match(self._annotations.text, start, end):
            self._annotations.document_language(end, magic[1])

    def note_macro(self, name: str, start: int, end: int) -> None:
        """Takes note of a macro whose arguments are from `start` to `end`."""
        table = self._table
        is_language_package = name in table.packages and self._last_item(start, end) in table.language_packages
        if is_language_package or name in table.main_language_in_options:
            self._note_options(self._items(start, end), end)
        elif name in table.main_language or (name == "babelprovide" and "main" in self._items(start, end)):
            self._annotations.document_language(end, self._last_item(start, end))
        elif name == "babeltags":
            self._tags.update(map(_key_and_value, self._items(start, end)))

    def _items(self, start: int, end: int) -> list[str]:
        """Returns what is between the commas and brackets of a macro's arguments."""
        items = _SEPARATOR.split(_COMMENT.sub("", self._annotations.text[start:end]))
        return [item.strip() for item in items if item.strip()]

    def _last_item(self, start: int, end: int) -> str:
        """Returns the last item in braces. A date may follow that, in brackets."""
        items = self._items(start, max(start, self._annotations.text.rfind("}", start, end)))
        return items[-1] if items else ""

    def _note_options(self, options: list[str], end: int) -> None:
        for key, value in map(_key_and_value, options):
            # A modifier may follow the name, as in "spanish.es-noquoting".
            name = key.partition(".")[0]
            if key == "main" or (not self._is_settled and (key in _KEYS or name in self._table.languages)):
                self._annotations.document_language(end, value if key in _KEYS else name)
                self._is_settled = key == "main"


def _key_and_value(option: str) -> tuple[str, str]:
    key, _, value = option.partition("=")
    return key.strip(), value.strip()
