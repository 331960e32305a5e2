"""Finds the files to check, and reads each with the settings, words and syntax that apply to it."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.settings_files import settings_for
from purview.engine.verdicts import Verdict
from purview.markup.syntaxes import PLAIN, Syntaxes
from purview.text.files import STANDARD_INPUT, Decoded, decode, read_bytes

_NOT_THE_WRITERS = ("node_modules", "__pycache__", "site-packages")


class Document(NamedTuple):
    name: str
    decoded: Decoded
    # Found as they are asked for.
    findings: Iterable[Verdict]

    @property
    def text(self) -> str:
        return self.decoded.text

    @property
    def label(self) -> str:
        return "<stdin>" if self.name == STANDARD_INPUT else self.name


def files_in(names: Iterable[str], syntaxes: Syntaxes, on_error: Callable[[OSError], None]) -> Iterator[str]:
    """The names, with each folder replaced by the documents in it, less hidden files and folders."""
    for name in names:
        if name == STANDARD_INPUT or not Path(name).is_dir():
            yield name
            continue
        for folder, folders, files in os.walk(name, onerror=on_error):
            folders[:] = sorted(sub for sub in folders if not sub.startswith(".") and sub not in _NOT_THE_WRITERS)
            paths = (Path(folder, file) for file in sorted(files) if not file.startswith("."))
            yield from (str(path) for path in paths if syntaxes.name_for(path) and path.is_file())


def open_document(
    checker: Checker, name: str, changes: Mapping[str, object], syntax: str | None, advance: Callable[[float], object]
) -> Document:
    """`advance` is told of each further share of the text that has been checked."""
    decoded = decode(read_bytes(name), name)
    text, folder = decoded.text, str(Path(name).absolute().parent)
    syntaxes = checker.pack.syntaxes
    if not syntax:
        syntax = PLAIN if name == STANDARD_INPUT else syntaxes.for_file(Path(name), text)
    window = checker.window(settings_for(Settings(), folder).updated(changes), folder, syntaxes.local_words(text))

    def findings() -> Iterator[Verdict]:
        done = 0
        for verdict in window.read_markup(text, syntax):
            advance((verdict.end - done) / len(text))
            done = verdict.end
            if verdict.verdict != "accept":
                yield verdict

    return Document(name, decoded, findings())
