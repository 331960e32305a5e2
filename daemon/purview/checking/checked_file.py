"""Reads a file with the settings, words and syntax that apply to it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.checking.notebooks import NOTEBOOK, Notebook, is_notebook
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.settings.files import document_settings
from purview.markup.annotations import LanguageSpan
from purview.markup.layout import clipped_languages
from purview.markup.shared.languages import is_foreign
from purview.markup.syntaxes import CODE, PLAIN, Part, Syntaxes
from purview.text.encrypted import has_encrypted_entry, is_encrypted_name
from purview.text.files import STANDARD_INPUT, Decoded, decode, read_bytes
from purview.text.positions import Span
from purview.view.passage import Passage
from purview.view.verdicts import Verdict

_WHOLE = Part()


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


class SourceFile(NamedTuple):
    """A file that has been read but not checked, with the settings and the syntax that apply to it."""

    name: str
    decoded: Decoded
    folder: str
    settings: Settings
    syntax: str
    # The rest is what an editor may add: what it knows of the text, more words to accept, and the span to check.
    part: Part = _WHOLE
    words: tuple[str, ...] = ()
    within: Span | None = None
    is_secret: bool = False

    @property
    def may_be_secret(self) -> bool:
        """Whether the text may be that of an encrypted file, so that nothing derived from it is to be stored."""
        if self.is_secret or has_encrypted_entry(self.decoded.text):
            return True
        if self.name == STANDARD_INPUT:
            return False
        # A pipe's name, as in `<(gpg -d notes.gpg)`, does not say where the text is from.
        return not Path(self.name).is_file() or any(map(is_encrypted_name, (self.name, os.path.realpath(self.name))))

    def verdicts(self, checker: Checker, unchecked: list[LanguageSpan]) -> Iterator[Verdict]:
        """Parses the markup, and returns the verdict on every word. They are computed on demand.

        By their end, the text in languages that have not been added has been put in `unchecked`.
        """
        text, syntaxes, declared = self.decoded.text, checker.syntaxes, checker.pipeline(self.settings).declared
        notebook = Notebook(text, self.name, self.settings.code) if self.syntax == NOTEBOOK else None
        own_words = syntaxes.local_words(notebook.sources if notebook else text)
        window = checker.window(self.settings, self.folder, [*own_words, *self.words])
        if notebook:
            return notebook.placed(window.read_document(notebook.passage(syntaxes, declared)))
        markup = syntaxes[self.syntax]
        layout = markup.read(text, declared, self.part)
        window.unchecked = unchecked
        low, high = self.within or (0, len(text))
        in_range = clipped_languages(layout.languages, low, high, low)
        unchecked += [span for span in in_range if is_foreign(span.code, declared.languages)]
        return window.read_document(Passage(text, layout, markup.subwords), self.within)


def read_file(syntaxes: Syntaxes, name: str, changes: Mapping[str, object], syntax: str | None) -> SourceFile:
    """Reads a file. `changes` override the settings files."""
    decoded = decode(read_bytes(name), name)
    folder = str(Path.cwd() if name == STANDARD_INPUT else Path(os.path.realpath(name)).parent)
    settings = document_settings(name, decoded.text, folder, changes)
    syntax = _syntax(syntaxes, name, decoded.text, syntax)
    if syntax == CODE:
        # With no language to go by, the program's code would be taken for comments.
        settings = settings.updated({"auto": "off"})
    return SourceFile(name, decoded, folder, settings, syntax)


def _syntax(syntaxes: Syntaxes, name: str, text: str, asked_for: str | None) -> str:
    """Returns the name of the syntax to read the file in. `asked_for` is the value of --syntax."""
    if asked_for == CODE:
        return syntaxes.language_for(Path(name), text) or CODE
    if asked_for:
        return asked_for
    if is_notebook(Path(name)):
        return NOTEBOOK
    return PLAIN if name == STANDARD_INPUT else syntaxes.for_file(Path(name), text)
