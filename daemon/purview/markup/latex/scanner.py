"""LaTeX, read from one macro, brace, dollar sign or comment to the next.

What a macro or environment holds is looked up in latex.toml. Code and mathematics are skipped to their closers, so
nothing in them opens anything. Text is read on into. Whatever the table does not know is protected.
"""

import re
from functools import cache
from typing import NamedTuple

from purview.markup.annotations import Annotations, Declared, Hidden, Tables
from purview.markup.latex.arguments import Arguments
from purview.markup.latex.closers import Closers
from purview.markup.latex.languages import Declarations
from purview.markup.latex.table import (
    LANGUAGE_ENVIRONMENT,
    LANGUAGE_MACRO,
    UNKNOWN_ENVIRONMENT,
    UNKNOWN_MACRO,
    MacroTable,
)
from purview.markup.latex.tokens import AMOUNT, token_pattern
from purview.markup.shared.languages import LanguageNames

_REST_OF_WORD = re.compile(r"\n[ \t]*+(?=[^\W\d_])")


class Scanner:
    """The scanner for LaTeX."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        table = tables("latex")
        self._table = MacroTable(table, LanguageNames(tables("languages")).codes, declared)
        self._token = token_pattern(table)

    def scan(self, annotations: Annotations) -> None:
        reader, position = _Reader(annotations, self._table), 0
        while token := self._token.search(annotations.text, position):
            position = getattr(reader, f"on_{token.lastgroup}")(token) or token.end()
        reader.finish()


class _Environment(NamedTuple):
    """An open environment whose text is protected."""

    start: int
    # How many groups were open where it began.
    depth: int


class _Reader:
    """One scan of a LaTeX text.

    Each kind of token has an `on_` method, which returns an offset if it has read beyond the token.
    """

    def __init__(self, annotations: Annotations, table: MacroTable) -> None:
        self._annotations, self._text, self._table = annotations, annotations.text, table
        self._closers = Closers(annotations)
        self._arguments = Arguments(annotations, self._closers)
        self._scopes = self._arguments.scopes
        self._declarations = Declarations(annotations, table)
        # The open environments that are protected, by name: quotations, and those that the table does not know.
        self._protected_environments: dict[str, list[_Environment]] = {}
        # Where the preamble began, while it lasts.
        self._preamble: int | None = None
        # Where the document ended.
        self._protected_from: int | None = None

    def finish(self) -> None:
        end = len(self._text)
        self._arguments.abandon(0, end)
        self._scopes.finish(end)
        if self._protected_from is not None:
            self._annotations.protect(self._protected_from, end)
        for environments in self._protected_environments.values():
            self._annotations.protect(environments[0].start, end)
        if self._preamble is not None:
            self._annotations.unclosed(self._preamble, end)

    def on_paragraph(self, token: re.Match[str]) -> None:
        self._arguments.abandon_options(token.start())
        is_protected = self._protected_environments or self._protected_from is not None
        if self._arguments.is_restartable and not is_protected and self._preamble is None:
            self._annotations.restart(token.end())

    def on_letter(self, token: re.Match[str]) -> None:
        self._annotations.code(*token.span())

    def on_short_verb(self, token: re.Match[str]) -> None:
        """Hides text between bars. A bar is of next to no use in text, and is the usual shorthand for \\verb."""
        self._annotations.code(*token.span())

    def on_block(self, token: re.Match[str]) -> None:
        self._annotations.block(*token.span())

    def on_space(self, token: re.Match[str]) -> None:
        self._annotations.space(*token.span())

    def on_mark(self, token: re.Match[str]) -> None:
        self._annotations.mark(*token.span())

    def on_comment(self, token: re.Match[str]) -> None:
        start, end = token.span()
        self._annotations.comment(start, end)
        self._declarations.note_comment(start, end)
        # A comment takes its line end with it, and so may stand within a word.
        joined = self._text[start - 1 : start].isalpha() and _REST_OF_WORD.match(self._text, end)
        self._annotations.mark(start, joined.end() if joined else end)

    def on_open(self, token: re.Match[str]) -> None:
        self._arguments.open_group(token.start())

    def on_close(self, token: re.Match[str]) -> int | None:
        self._arguments.abandon_options(token.start())
        if self._arguments.open:
            return self._arguments.close(token.start())
        self._annotations.mark(*token.span())
        return None

    def on_bracket(self, token: re.Match[str]) -> int | None:
        groups = self._arguments.open
        return self._arguments.close(token.start()) if groups and groups[-1].opener == "[" else None

    def on_typewriter(self, token: re.Match[str]) -> int:
        limit = len(self._text)
        return self._skip(token, self._closers.paired(token.start(), limit), limit, Hidden.CODE)

    def on_formula(self, token: re.Match[str]) -> int:
        start = token.start()
        limit = self._annotations.paragraph_end(start)
        end = self._closers.dollars(start, limit) if token[0] == "$" else self._closers.paired(start, limit)
        return self._skip(token, end, limit, Hidden.CODE)

    def on_macro(self, token: re.Match[str]) -> int:
        name = token["name"]
        start, end = token.span()
        signature, language = self._table.macros.get(name), None
        if not signature and name.startswith("text") and (language := self._declarations.language_named(name[4:])):
            signature = LANGUAGE_MACRO
        if not signature:
            return self._read_unknown_macro(token)
        self._hide_name(start, end, signature.role, is_separate=bool(signature.arguments))
        groups = len(self._arguments.open)
        end = self._arguments.read(end, signature)
        self._note_scope(name, end, len(self._arguments.open) > groups, language or self._arguments.language)
        self._declarations.note_macro(name, token.end(), end)
        if (
            name == "documentclass"
            and self._preamble is None
            and not self._arguments.open
            and not self._protected_environments
        ):
            self._preamble = start
        return end

    def on_begin(self, token: re.Match[str]) -> int:
        written, limit = token["begun"], len(self._text)
        name = written.strip().removesuffix("*")
        if name in self._table.verbatim_environments:
            closer = self._annotations.find(_end_of_environment(written.strip()), token.end())
            if closer and name == "comment":
                self._annotations.comment(token.start(), closer.end())
            return self._skip(token, closer.end() if closer else None, limit, Hidden.BLOCK)
        if name in self._table.code_environments:
            return self._skip(token, self._closers.paired(token.start(), limit), limit, Hidden.BLOCK)
        if name == "document" and self._preamble is not None:
            self._end_preamble(self._preamble, token.start())
        return self._begin_text(token, name)

    def on_end(self, token: re.Match[str]) -> None:
        self._annotations.block(*token.span())
        name = token["ended"].strip().removesuffix("*")
        if name != "document":
            self._scopes.end_environment(token.start())
        if name in self._protected_environments:
            self._end_protected(name, token.start())
        elif name == "document" and self._protected_from is None and not self._protected_environments:
            self._protected_from = token.end()

    def _note_scope(self, name: str, start: int, has_argument: bool, language: str | None) -> None:
        """Takes note of a macro that sets how the text from `start` on is read, or that bounds such settings."""
        groups = len(self._arguments.open)
        if language and (has_argument or name == "selectlanguage"):
            self._scopes.set_language(start, groups, language)
        elif name in self._table.to_italic or (has_argument and name in self._table.italic):
            self._scopes.set_italic(start, groups)
        elif name in self._table.to_upright:
            self._scopes.set_upright(start, groups)
        elif name == "begingroup":
            self._scopes.begin_environment()
        elif name == "endgroup":
            self._scopes.end_environment(start)

    def _begin_protected(self, name: str, start: int) -> None:
        self._protected_environments.setdefault(name, []).append(_Environment(start, len(self._arguments.open)))

    def _end_protected(self, name: str, end: int) -> None:
        start, depth = self._protected_environments[name].pop()
        self._annotations.protect(start, end)
        # It may have been code, whose braces need not balance.
        self._arguments.abandon(depth, end)
        if not self._protected_environments[name]:
            del self._protected_environments[name]

    def _begin_text(self, token: re.Match[str], name: str) -> int:
        known = self._table.prose_environments
        signature, language = known.get(token["begun"]) or known.get(name), None
        if not signature and (language := self._declarations.language_named(name)):
            signature = LANGUAGE_ENVIRONMENT
        if not signature or name in self._table.quotation_environments:
            self._begin_protected(name, token.start())
        self._annotations.block(*token.span())
        if name != "document":
            self._scopes.begin_environment()
        end = self._arguments.read(token.end(), signature or UNKNOWN_ENVIRONMENT)
        if language := language or self._arguments.language:
            self._scopes.set_language(end, len(self._arguments.open), language)
        return end

    def _read_unknown_macro(self, token: re.Match[str]) -> int:
        name = token["name"]
        start, end = token.span()
        if name in self._table.regions:
            closer = self._annotations.find(_macro_pattern(self._table.regions[name]), end)
            return self._skip(token, closer.end() if closer else None, len(self._text), Hidden.BLOCK)
        if name in self._table.shorthands:
            limit = self._annotations.paragraph_end(end)
            if closer := self._annotations.find(_macro_pattern(self._table.shorthands[name]), end, limit):
                self._annotations.block(start, closer.end())
                return closer.end()
        # What lies between these two is mostly definitions, but writers leave text there too.
        if name == "makeatletter" and name not in self._protected_environments:
            self._begin_protected(name, start)
        elif name == "makeatother" and "makeatletter" in self._protected_environments:
            self._end_protected("makeatletter", start)
        if amount := AMOUNT.match(self._text, end):
            end = amount.end()
        self._hide_name(start, end, Hidden.CODE, is_separate=self._text.startswith(("{", "["), end))
        return self._arguments.read(end, UNKNOWN_MACRO)

    def _hide_name(self, start: int, end: int, role: Hidden, is_separate: bool) -> None:
        """Hides a macro's name.

        With `is_separate`, a word that the macro follows with no space, as \\cite often does, is still a word.
        """
        if is_separate and role is Hidden.CODE and start and self._text[start - 1] not in " \n":
            self._annotations.space(start, start + 1)
            start += 1
        self._annotations.hide(start, end, role)

    def _skip(self, opener: re.Match[str], end: int | None, limit: int, role: Hidden) -> int:
        """Hides from the opener to `end`, or only the opener if it was not closed by `limit`."""
        if end is None:
            self._annotations.unclosed(opener.start(), limit)
            # The token of a displayed formula is only its first dollar sign.
            end = opener.end() + 1 if self._text.startswith("$$", opener.start()) else opener.end()
            role = Hidden.SPACE
        self._annotations.hide(opener.start(), end, role)
        return end

    def _end_preamble(self, start: int, end: int) -> None:
        """Hides all of the preamble but the title and the like."""
        self._arguments.abandon(0, end)
        for text_start, text_end in self._arguments.texts:
            if text_start > start:
                self._annotations.block(start, text_start)
                start = text_end
        self._annotations.block(start, end)
        self._arguments.texts.clear()
        self._protected_environments.clear()
        self._preamble = None


@cache
def _end_of_environment(name: str) -> re.Pattern[str]:
    return re.compile(rf"\\end[ \t]*\{{{re.escape(name)}\}}")


@cache
def _macro_pattern(names: str) -> re.Pattern[str]:
    return re.compile(rf"\\(?:{names})(?![A-Za-z])")
