"""A program in any language that Pygments knows. Comments and docstrings are prose, and other strings protected."""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_by_name, find_lexer_class_for_filename
from pygments.lexers.special import TextLexer
from pygments.token import Comment, Name, String, _TokenType
from pygments.util import ClassNotFound

from purview.markup.annotations import Annotations, Tables
from purview.markup.code.comments import Comments, Piece

NO_LANGUAGE = TextLexer()
_NOT_WORDS = (Comment.Preproc, Comment.PreprocFile, Comment.Hashbang, String.Regex, String.Symbol, String.Char)
_INTERPRETER = re.compile(r"#! *\S*/(?:env +(?:-\S+ +)*)?([A-Za-z]+)")
_QUOTE = re.compile(r"""[A-Za-z]{0,2}["']""")
_WORD = re.compile(r"[^\W\d]\w*")


class _Run(NamedTuple):
    """A whole comment, docstring or string, however many tokens it is made of."""

    start: int
    end: int
    kind: _TokenType


def lexer_named(name: str) -> Lexer | None:
    try:
        return find_lexer_class_by_name(name)()
    except ClassNotFound:
        return None


def language_of(file_name: str, text: str) -> str | None:
    """Returns the language of a program by its file's name, or else by its `#!` line."""
    stem, dot, suffix = file_name.rpartition(".")
    # Asking Pygments is slow, and in most names only the suffix can matter.
    language = (stem and _language_by_name(f"a{dot}{suffix}")) or _language_by_name(file_name)
    if not language and (interpreter := _INTERPRETER.match(text)) and lexer_named(interpreter[1]):
        return interpreter[1]
    return language


@lru_cache(maxsize=256)
def _language_by_name(file_name: str) -> str | None:
    lexer = find_lexer_class_for_filename(file_name)
    return lexer.aliases[0] if lexer and lexer.aliases and lexer.aliases[0] != "text" else None


class Scanner:
    """The scanner for a program that a Pygments lexer reads."""

    def __init__(self, tables: Tables, lexer: Lexer, reads_strings: bool = True) -> None:
        self._comments = Comments(tables("comments"))
        self._lexer, self._reads_strings = lexer, reads_strings

    def scan(self, annotations: Annotations) -> None:
        names: set[str] = set()
        pieces = [
            piece for piece in self._pieces(annotations.text, names) if self._reads_strings or not piece.is_string
        ]
        self._comments.scan(annotations, pieces)
        # A comment that uses one of the program's own names may be about it.
        for piece in pieces:
            if piece.is_string:
                continue
            for word in _WORD.finditer(annotations.text, piece.start, piece.end):
                if word[0] in names:
                    annotations.protect(*word.span())

    def _pieces(self, text: str, names: set[str]) -> Iterator[Piece]:
        """Yields the comments and strings, and adds the program's identifiers to `names`. Docstrings are comments."""
        docstring_lines = _python_docstring_lines(text) if "python" in self._lexer.aliases else None
        line, counted = 1, 0
        for start, end, kind in self._runs(text, names):
            is_string = kind is String
            if kind is String.Doc and _QUOTE.match(text, start):
                line, counted = line + text.count("\n", counted, start), start
                is_string = line not in docstring_lines if docstring_lines is not None else _is_operand(text, start)
            yield Piece(start, end, is_string)

    def _runs(self, text: str, names: set[str]) -> list[_Run]:
        """Joins the lexer's tokens into runs, and adds the program's identifiers to `names`."""
        runs: list[_Run] = []
        # Many lexers need the last line to be ended.
        for start, token, value in self._lexer.get_tokens_unprocessed(text + "\n"):
            if _is_a(token, Name):
                names.add(value)
            kind = _kind_of(token)
            if kind is None:
                continue
            last = runs[-1] if runs else None
            # Some lexers lose count within a language that they embed. What cannot be placed stays hidden.
            if not text.startswith(value.rstrip("\n"), start) or (last and start < last.end):
                continue
            end = min(start + len(value), len(text))
            new_comment = kind is Comment and text[start - 1] == "\n"
            if last and last.end == start and last.kind is kind and not new_comment:
                start = runs.pop().start
            runs.append(_Run(start, end, kind))
        return runs


def _is_a(token: _TokenType, kind: _TokenType) -> bool:
    return token[: len(kind)] == kind


@lru_cache(maxsize=256)
def _kind_of(token: _TokenType) -> _TokenType | None:
    if any(_is_a(token, kind) for kind in _NOT_WORDS):
        return None
    return next((kind for kind in (Comment, String.Doc, String) if _is_a(token, kind)), None)


def _is_operand(text: str, start: int) -> bool:
    """Whether the string at `start` continues an expression. Lexers take any that begins a line for a docstring."""
    return text[max(0, start - 400) : start].rstrip().endswith(tuple("([{,=+%\\"))


def _python_docstring_lines(text: str) -> set[int]:
    """Returns the lines on which docstrings begin, by Python's own parser; none if it cannot read the text."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return set()
    documented = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
    return {
        node.body[0].lineno
        for node in ast.walk(tree)
        if isinstance(node, documented) and ast.get_docstring(node, clean=False) is not None
    }
