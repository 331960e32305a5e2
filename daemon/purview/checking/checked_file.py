"""Reads a file with the settings, words and syntax that apply to it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.checking.notebooks import NOTEBOOK, Notebook, is_notebook
from purview.checking.progress import ProgressCallback, ProgressMeter
from purview.engine.checker import Checker
from purview.engine.settings.files import document_settings
from purview.markup.syntaxes import CODE, PLAIN, Syntaxes
from purview.text.encrypted import has_encrypted_entry, is_encrypted_name
from purview.text.files import STANDARD_INPUT, Decoded, decode, read_bytes
from purview.view.verdicts import Verdict


class CheckedFile(NamedTuple):
    """A file's text and its findings."""

    name: str
    decoded: Decoded
    # Usually lazy: the text is checked as these are iterated over, which can be done only once.
    findings: Iterable[Verdict]

    @property
    def text(self) -> str:
        return self.decoded.text

    @property
    def label(self) -> str:
        """The name to show in a report."""
        return "<stdin>" if self.name == STANDARD_INPUT else self.name

    @property
    def may_be_secret(self) -> bool:
        """Whether the text may be that of an encrypted file, so that nothing derived from it is to be stored."""
        if has_encrypted_entry(self.text):
            return True
        if self.name == STANDARD_INPUT:
            return False
        # A pipe's name, as in `<(gpg -d notes.gpg)`, does not say where the text is from.
        return not Path(self.name).is_file() or any(map(is_encrypted_name, (self.name, os.path.realpath(self.name))))


def open_file(
    checker: Checker,
    name: str,
    changes: Mapping[str, object],
    syntax: str | None,
    on_progress: ProgressCallback,
) -> CheckedFile:
    """Reads a file, and returns it with findings that are computed on demand.

    `changes` override the settings files. `on_progress` is told every so often how much of the text has been checked.
    """
    decoded = decode(read_bytes(name), name)
    text, syntaxes = decoded.text, checker.syntaxes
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
        meter = ProgressMeter(name, len(text), on_progress)
        for verdict in verdicts():
            meter.count_word(verdict.end)
            if verdict.verdict != "accept":
                yield verdict
        meter.finish()

    return CheckedFile(name, decoded, findings())


def _syntax(syntaxes: Syntaxes, name: str, text: str, asked_for: str | None) -> str:
    """Returns the name of the syntax to read the file in. `asked_for` is the value of --syntax."""
    if asked_for == CODE:
        return syntaxes.language_for(Path(name), text) or CODE
    if asked_for:
        return asked_for
    if is_notebook(Path(name)):
        return NOTEBOOK
    return PLAIN if name == STANDARD_INPUT else syntaxes.for_file(Path(name), text)
