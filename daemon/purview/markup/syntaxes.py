"""Finds the syntax of a file, and reads a text in it. A syntax's module is imported when it is first needed."""

import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache, partial
from importlib import import_module
from pathlib import Path, PurePath
from typing import NamedTuple

from purview.errors import PurviewError
from purview.markup.annotations import Annotations, Declared, Hidden, Scanner, Tables
from purview.markup.layout import Layout, RestartPoint, masked, with_foreign_masked, with_opaque_masked
from purview.markup.shared.front_matter import read_front_matter
from purview.markup.shared.languages import UNDETERMINED, LanguageNames, declared_languages, is_foreign
from purview.markup.shared.line_ends import LineEnds
from purview.markup.shared.switches import Muted, Switches
from purview.text.files import read_toml
from purview.text.positions import Span, covers, merged

PLAIN, UNKNOWN, CODE = "plain", "unknown", "code"
_NOTHING_DECLARED = Declared()
_LINE = re.compile(r"^[ \t]*([^\s#].*)", re.MULTILINE)
# A field with a digit in it, or with no letter.
_VALUE = re.compile(r"\d|^[\W_]+$")
# How much of a text is looked at to tell whether it is a list of names, and how many lines that takes.
_SAMPLE, _SHORTEST_LIST = 4000, 2


class Part(NamedTuple):
    """Where a text lies in its document, and what an editor knows of it. The default is a whole document."""

    at_start: bool = True
    # Whether the document goes on after it.
    more: bool = False
    # Whether a comment before it has switched checking off.
    muted: bool = False
    opaque: tuple[Span, ...] = ()
    protected: tuple[Span, ...] = ()
    # The code of the language that the text before it has declared, if any.
    language: str = ""


_WHOLE = Part()


class Syntax:
    """Reads texts of one syntax into layouts: front matter, then the scanner, then switches and languages."""

    def __init__(
        self,
        scanner: Callable[[Declared], Scanner],
        switches: Switches,
        language_names: LanguageNames,
        is_program: bool,
        front_matter_keys: Mapping[str, Container[str]] | None = None,
    ) -> None:
        """Takes the `front_matter_keys` of front-matter.toml, or None if this syntax has no front matter."""
        self._front_matter_keys = front_matter_keys
        self._scanner = lru_cache(maxsize=4)(scanner)
        self._switches, self._language_names = switches, language_names
        # Whether camelCase and snake_case are cut into their words.
        self.subwords = is_program

    def read(self, text: str, declared: Declared = _NOTHING_DECLARED, part: Part = _WHOLE) -> Layout:
        if "\r" in text:
            ends = LineEnds(text)
            part = part._replace(opaque=ends.to_normalised(part.opaque), protected=ends.to_normalised(part.protected))
            return ends.to_original(self.read(ends.text, declared, part))
        # A program's scanner needs to see the code, to know whether a comment goes on in the next line.
        scanned = text if self.subwords else with_opaque_masked(text, part.opaque)
        annotations = Annotations(scanned, part.at_start, part.opaque, part.protected)
        annotations.written = text
        body_start = 0 if self._front_matter_keys is None else read_front_matter(annotations, self._front_matter_keys)
        body = Annotations(annotations.text[body_start:]) if body_start else annotations
        self._scanner(declared).scan(body)
        if body_start:
            annotations.include(body, body_start)
        return self._layout(annotations, part, declared.languages)

    def mask(self, text: str, opaque: Iterable[Span] = ()) -> str:
        """Returns the text with all that is hidden masked."""
        return self.read(text, part=Part(opaque=tuple(opaque))).prose

    def _layout(self, annotations: Annotations, part: Part, checked: Container[str]) -> Layout:
        text, muted = annotations.text, Muted([], [])
        if part.muted or self._switches.may_be_in(text):
            muted = self._switches.muted(text, annotations.comments, part.muted)
            muted.spots.extend(self._switches.word_lists(text))
        annotations.hidden += [(start, end, Hidden.BLOCK) for start, end in muted.runs]
        cut = min((start for start, limit in annotations.left_open if part.more and limit >= len(text)), default=None)
        if cut is not None:
            annotations.block(cut, len(text))
        annotations.hidden += [(start, end, Hidden.CODE) for start, end in muted.spots]
        languages = declared_languages(annotations, self._language_names, "" if part.at_start else part.language)
        foreign = [(start, end) for start, end, code in languages.spans if is_foreign(code, checked)]
        annotations.protected += [(start, end) for start, end, code in languages.spans if code == UNDETERMINED]
        prose = with_foreign_masked(masked(text, annotations.hidden), foreign)
        protected = merged([*annotations.protected, *annotations.quotations, *annotations.left_open, *part.protected])
        italic = merged(_within_paragraphs(annotations, annotations.italics))
        unbroken = annotations.left_open + annotations.quotations + muted.spots + italic + languages.unbroken
        restart_points = _restart_points(annotations, unbroken, muted, part)
        return Layout(prose, protected, restart_points, cut, italic, languages.spans, annotations.opens_with_subject)


def _within_paragraphs(annotations: Annotations, spans: list[Span]) -> Iterator[Span]:
    """Yields each span, cut off at the end of the paragraph in which it begins."""
    for start, end in sorted(spans):
        yield start, min(end, annotations.paragraph_end(start))


def _restart_points(annotations: Annotations, unbroken: list[Span], muted: Muted, part: Part) -> list[RestartPoint]:
    """Returns the scanner's restart points that are safe to use, each with whether checking is off there.

    None is within one of the `unbroken` spans, whose text is read according to how they began.
    """
    unsafe = merged((start + 1, end) for start, end in unbroken)
    # A scan from the start of a run will meet its comment, unless that came before this part.
    switched_off = merged((0 if start == 0 and part.muted else start + 1, end) for start, end in muted.runs)
    return [
        RestartPoint(offset, covers(switched_off, offset))
        for offset in sorted(annotations.restart_points)
        if offset < len(annotations.text) and not covers(unsafe, offset)
    ]


class Syntaxes:
    """All syntaxes by name: those of lexicon/rules/markup/syntaxes.toml, and the languages that Pygments knows.

    Iterating gives only the names in syntaxes.toml.
    """

    def __init__(self, rules: Path) -> None:
        self._tables: Tables = cache(lambda name: read_toml(rules / "markup" / f"{name}.toml"))
        self._index = self._tables("syntaxes")
        self._syntax = lru_cache(maxsize=32)(self._open)
        self.comments_of = lru_cache(maxsize=4)(self._open_comments)

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __getitem__(self, name: str) -> Syntax:
        return self._syntax(name)

    @cached_property
    def _switches(self) -> Switches:
        return Switches(self._tables("switches"))

    @cached_property
    def _language_names(self) -> LanguageNames:
        return LanguageNames(self._tables("languages"))

    def _open(self, name: str) -> Syntax:
        if name in self._index:
            entry = self._index[name]
            module = import_module("purview.markup." + entry.get("module", name))
            keys = self._tables("front-matter") if entry.get("front-matter", True) else None
            scanner = partial(module.Scanner, self._tables)
            return Syntax(scanner, self._switches, self._language_names, name == CODE, keys)
        from purview.markup.code import source  # Pygments is slow to import.

        if not (lexer := source.lexer_named(name)):
            known = ", ".join(self._index)
            raise PurviewError(f"syntax cannot be {name!r:.60}; it takes {known}, or a language that Pygments knows")
        return self._program(source.Scanner(self._tables, lexer))

    def _open_comments(self, language: str) -> Syntax:
        """Returns a syntax that reads only comments and docstrings, or nothing if Pygments lacks the language."""
        from purview.markup.code import source

        lexer = source.lexer_named(language) or source.NO_LANGUAGE
        return self._program(source.Scanner(self._tables, lexer, reads_strings=False))

    def _program(self, scanner: Scanner) -> Syntax:
        return Syntax(lambda declared: scanner, self._switches, self._language_names, is_program=True)

    def name_for(self, path: PurePath) -> str | None:
        """Returns the syntax of a document with this name, or None for a program or a file of unknown kind."""
        for name, entry in self._index.items():
            if any(fnmatchcase(path.name, pattern) for pattern in entry.get("names", ())):
                return None if name == UNKNOWN else name
        suffix = path.suffix.lower()
        return next((name for name, entry in self._index.items() if suffix in entry.get("extensions", ())), None)

    def language_for(self, path: PurePath, text: str = "") -> str | None:
        """Returns the language of a program with this name, or failing that with this text's `#!` line."""
        from purview.markup.code import source

        return self._index[CODE]["suffixes"].get(path.suffix) or source.language_of(path.name, text)

    def for_file(self, path: PurePath, text: str) -> str:
        """Returns the name of the syntax for a file of any kind."""
        name = self.name_for(path) or self.language_for(path, text) or UNKNOWN
        return UNKNOWN if name == PLAIN and _is_list_of_names(text) else name

    def for_editor(self, language: str, path: PurePath | None, text: str) -> str:
        """Returns the name of the syntax for an editor's `language`, or else for the file, if there is one."""
        from purview.markup.code import source

        language = language.lower()
        name = next((n for n, entry in self._index.items() if language in (n, *entry.get("languages", ()))), None)
        if name in (PLAIN, UNKNOWN):
            # Editors also say this of what they do not know.
            return self.for_file(path, text) if path else name
        if name and name != CODE:
            return name
        lexer_names: dict[str, str] = self._index[CODE]["lexers"]
        language = lexer_names.get(language, language)
        if source.lexer_named(language):
            return language
        return self.for_file(path, text) if path else UNKNOWN

    def local_words(self, text: str) -> list[str]:
        """Returns the words that a document lists as its own."""
        return self._switches.listed_words(text) if self._switches.may_be_in(text) else []


def _is_list_of_names(text: str) -> bool:
    """Whether most lines are a single word, alone or with codes and numbers, as in a table that a program reads."""
    lines = _LINE.findall(text, 0, _SAMPLE)
    single = sum(_is_name_with_values(line) for line in lines)
    return single >= _SHORTEST_LIST and single > 0.8 * len(lines)


def _is_name_with_values(line: str) -> bool:
    _, *values = line.split()
    return not line.rstrip().endswith((".", ",", "!", "?")) and all(map(_VALUE.search, values))
