"""Reads a file with the settings, words and syntax that apply to it."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.checking.notebooks import NOTEBOOK, Notebook, is_notebook
from purview.checking.progress import Progress, ProgressMeter
from purview.engine.checker import Checker
from purview.engine.settings.files import document_settings
from purview.engine.verdicts import Verdict
from purview.markup.syntaxes import CODE, PLAIN, Syntaxes
from purview.text.files import STANDARD_INPUT, Decoded, decode, read_bytes


class CheckedFile(NamedTuple):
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


def open_file(
    checker: Checker,
    name: str,
    changes: Mapping[str, object],
    syntax: str | None,
    advance: Callable[[Progress], object],
) -> CheckedFile:
    """`advance` is told every so often how much of the text has been checked."""
    decoded = decode(read_bytes(name), name)
    text, syntaxes = decoded.text, checker.pack.syntaxes
    folder = str(Path.cwd() if name == STANDARD_INPUT else Path(os.path.realpath(name)).parent)
    settings = document_settings(name, text, folder, changes)
    syntax = _syntax(syntaxes, name, text, syntax)
    if syntax == CODE:
        # With no language to go by, the program's code would be taken for comments.
        settings = settings.updated({"auto": "off"})
    notebook = Notebook(text, name, settings.code) if syntax == NOTEBOOK else None
    window = checker.window(settings, folder, syntaxes.local_words(notebook.sources if notebook else text))

    def verdicts() -> Iterator[Verdict]:
        if notebook:
            return notebook.placed(window.verdicts(notebook.passage(syntaxes, settings)))
        return window.read_markup(text, syntax)

    def findings() -> Iterator[Verdict]:
        meter = ProgressMeter(name, len(text), advance)
        for verdict in verdicts():
            meter.count_word(verdict.end)
            if verdict.verdict != "accept":
                yield verdict
        meter.finish()

    return CheckedFile(name, decoded, findings())


def _syntax(syntaxes: Syntaxes, name: str, text: str, asked_for: str | None) -> str:
    if asked_for == CODE:
        return syntaxes.language_for(Path(name), text) or CODE
    if not asked_for and is_notebook(Path(name)):
        return NOTEBOOK
    return asked_for or (PLAIN if name == STANDARD_INPUT else syntaxes.for_file(Path(name), text))
