"""The inline markup of one reStructuredText paragraph.

A search finds the next character that could begin markup, and docutils' rules about its neighbours say whether it
does. Inline markup does not nest, so the search goes on after the closer.
"""

import re
from typing import Any

from purview.markup.annotations import Annotations
from purview.markup.rst.languages import language_of_classes
from purview.text.positions import Span

# U+200B is the edge of what an editor has hidden.
_PUNCTUATION = "\\s\u200b\u2010-\u2027«»¡¿\u3001-\u3011（），：；！？"
_BEFORE = rf"""(?<![^{_PUNCTUATION}\-:/'"<(\[{{])"""
_AFTER = rf"""(?![^{_PUNCTUATION}\-.,:;!?\\/'")\]}}>])"""
_UNESCAPED = r"(?:(?<![\s\\])|(?<=\\\\))"
NAME = r"[^\W_]++(?:[-._+:][^\W_]++)*+"

_TRIGGER = re.compile(r"[`*|\\\[_]")
_MAY_OPEN = re.compile(_BEFORE)
_OPENER = re.compile(r"(?>``|\*\*|_`|[`*]|\|(?!\|))(?=\S)")
_CLOSERS = {
    "``": re.compile(rf"(?<!\s)``{_AFTER}"),
    "**": re.compile(rf"{_UNESCAPED}\*\*{_AFTER}"),
    "*": re.compile(rf"{_UNESCAPED}\*{_AFTER}"),
    "_`": re.compile(rf"{_UNESCAPED}`{_AFTER}"),
    "|": re.compile(rf"{_UNESCAPED}\|_{{0,2}}{_AFTER}"),
    "`": re.compile(rf"{_UNESCAPED}`(?::(?P<role>{NAME}):|(?P<link>__?))?{_AFTER}"),
}
_QUOTES = {"''", '""', "()", "[]", "{}", "<>", "‘’", "“”", "«»"}
_ROLE = re.compile(rf"{_BEFORE}:({NAME}):\Z")
_LONGEST_ROLE = 60
_FOOTNOTE = re.compile(rf"{_BEFORE}\[(?:#?{NAME}|[#*])\]_{_AFTER}")
_REFERENCE_END = re.compile(rf"(?<=[^\W_])__?{_AFTER}")
_EMBEDDED_TARGET = re.compile(r"(?<!\S)<[^<>]++>\Z")
# Sphinx needs no space before it.
_ROLE_TARGET = re.compile(r"<[^<>]++>\Z")
_WORD = re.compile(r"\S*")


def bare_name(name: str) -> str:
    """Returns a directive's or role's name as the tables have it: in lower case, and without a domain."""
    return name.rpartition(":")[2].lower()


class Roles:
    """The names of the roles of each kind, from rst.toml."""

    def __init__(self, table: dict[str, Any]) -> None:
        self.prose, self.code = set(table["prose-roles"]), set(table["code-roles"])
        self.links, self.terms = set(table["link-roles"]), set(table["term-roles"])
        self.italic = set(table["italic-roles"])


class References:
    """The names that a document refers to, and the titles of its links.

    A link such as `A title <address>`_ also defines its title as a name, which must stay as it is if anything refers to
    it.
    """

    def __init__(self, used: set[str], role_languages: dict[str, str]) -> None:
        self._used = used
        # The roles that the document has defined to have a language.
        self.role_languages = role_languages
        self.titles: list[Span] = []

    def for_cell(self) -> "References":
        """Returns the references for a table's cell, which has offsets of its own but shares the document's names."""
        return References(self._used, self.role_languages)

    def use(self, name: str) -> None:
        self._used.add(_normalised(name))

    def protect_used_titles(self, annotations: Annotations) -> None:
        for start, end in self.titles:
            if _normalised(annotations.text[start:end]) in self._used:
                annotations.protect(start, end)


def _normalised(name: str) -> str:
    return " ".join(name.lower().split())


def scan_inline(annotations: Annotations, start: int, end: int, roles: Roles, references: References) -> None:
    if _TRIGGER.search(annotations.text, start, end):
        _Paragraph(annotations, start, end, roles, references).scan()


class _Paragraph:
    """One scan of a paragraph. Offsets count from its start, so that nothing beyond its edges is a neighbour."""

    def __init__(self, annotations: Annotations, start: int, end: int, roles: Roles, references: References) -> None:
        self._annotations, self._base, self._roles, self._references = annotations, start, roles, references
        self._text = annotations.text[start:end]
        self._find = Annotations(self._text).find

    def _absolute(self, start: int, end: int) -> Span:
        return self._base + start, self._base + end

    def scan(self) -> None:
        position = 0
        while trigger := _TRIGGER.search(self._text, position):
            position = self._markup(trigger.start(), position)

    def _markup(self, at: int, earliest: int) -> int:
        """Reads what is at `at`, which may have begun as early as `earliest`, and returns where it ends."""
        text = self._text
        if text[at] == "\\":
            return self._escape(at)
        if footnote := _FOOTNOTE.match(text, at):
            self._annotations.mark(*self._absolute(*footnote.span()))
            return footnote.end()
        if underscores := _REFERENCE_END.match(text, at):
            return self._simple_reference(underscores, earliest)
        opener = _OPENER.match(text, at)
        if opener and text[at - 1 : at] + text[opener.end()] in _QUOTES:
            return opener.end()
        if opener and _MAY_OPEN.match(text, at):
            return self._enclosed(opener, earliest)
        if text[at] == "`":
            # It opens nothing, but was probably meant to quote code.
            self._annotations.protect(*self._absolute(at, max(at, text.find("`", at + 1))))
        return at + 1

    def _escape(self, at: int) -> int:
        following = self._text[at + 1 : at + 2]
        if following.isalpha():
            # More likely a path or a TeX macro than an escaped letter.
            self._annotations.code(*self._absolute(at, at + 2))
        else:
            # An escaped space is hidden with its backslash.
            self._annotations.mark(*self._absolute(at, at + 2 if following == " " else at + 1))
        return at + 2

    def _simple_reference(self, underscores: re.Match[str], earliest: int) -> int:
        start = end = underscores.start()
        while start > earliest and (self._text[start - 1].isalnum() or self._text[start - 1] in "-._+:"):
            start -= 1
        self._annotations.protect(*self._absolute(start, end))
        self._annotations.mark(*self._absolute(*underscores.span()))
        self._references.use(self._text[start:end])
        return underscores.end()

    def _enclosed(self, opener: re.Match[str], earliest: int) -> int:
        kind = opener[0]
        closer = self._find(_CLOSERS[kind], opener.end() + 1)
        if kind == "*":
            self._annotations.italic(*self._absolute(opener.end(), closer.start() if closer else len(self._text)))
        if not closer:
            return self._unclosed(opener)
        if kind == "`":
            self._interpreted(opener, closer, earliest)
        elif kind in ("``", "|"):
            self._annotations.code(*self._absolute(opener.start(), closer.end()))
        else:
            inside = opener.end(), closer.start()
            # Backquotes mean nothing within emphasis, but the writer meant code by them.
            is_protected = kind == "_`" or "`" in self._text[slice(*inside)]
            self._show((opener.start(), closer.end()), inside, is_protected)
        return closer.end()

    def _unclosed(self, opener: re.Match[str]) -> int:
        if not opener[0].startswith("*"):
            self._annotations.unclosed(*self._absolute(opener.start(), len(self._text)))
        elif word := _WORD.match(self._text, opener.end(), opener.end() + _LONGEST_ROLE):
            self._annotations.mark(*self._absolute(*opener.span()))
            self._annotations.protect(*self._absolute(*word.span()))  # As in *args.
        return opener.end()

    def _interpreted(self, opener: re.Match[str], closer: re.Match[str], earliest: int) -> None:
        """Reads text in single backquotes: a role, a link, or text in the default role."""
        prefix = _ROLE.search(self._text, max(earliest, opener.start() - _LONGEST_ROLE), opener.start())
        whole = (prefix or opener).start(), closer.end()
        inside = opener.end(), closer.start()
        if role := prefix[1] if prefix else closer["role"]:
            self._role(bare_name(role), whole, inside)
        elif closer["link"]:
            self._phrase_reference(whole, inside, is_named=closer["link"] == "_")
        elif " " in self._text[slice(*inside)].replace("\n", " "):
            # Each project chooses its default role: a book's title, code or mathematics.
            self._show(whole, inside, is_protected=True)
        else:
            self._annotations.code(*self._absolute(*whole))

    def _role(self, role: str, whole: Span, inside: Span) -> None:
        roles, title = self._roles, self._title(inside, _ROLE_TARGET)
        if role in roles.italic:
            self._annotations.italic(*self._absolute(*inside))
        if language := self._references.role_languages.get(role) or language_of_classes(role):
            self._annotations.language(*self._absolute(*inside), language)
        if language or role in roles.prose:
            self._show(whole, inside, is_protected=False)
        elif title and (role in roles.links or role in roles.terms):
            self._show(whole, title, is_protected=False)
        elif role in roles.code or role in roles.links:
            self._annotations.code(*self._absolute(*whole))
        else:
            self._show(whole, title or inside, is_protected=True)

    def _phrase_reference(self, whole: Span, inside: Span, is_named: bool) -> None:
        title = self._title(inside, _EMBEDDED_TARGET)
        self._show(whole, title or inside, is_protected=is_named and not title)
        if title:
            _, title_end = title
            _, inside_end = inside
            self._references.use(self._text[title_end:inside_end].strip("<>_"))
        if is_named and title:
            self._references.titles.append(self._absolute(*title))
        elif is_named:
            self._references.use(self._text[slice(*inside)])

    def _title(self, inside: Span, pattern: re.Pattern[str]) -> Span | None:
        """Returns the first part of `title <target>`, or None if the text has another form."""
        start, end = inside
        target = pattern.search(self._text[start:end])
        return (start, start + target.start()) if target else None

    def _show(self, whole: Span, shown: Span, is_protected: bool) -> None:
        """Hides all of a construct but the words that the reader sees."""
        start, end = shown
        end = start + len(self._text[start:end].rstrip())
        if start == end:
            self._annotations.code(*self._absolute(*whole))
            return
        whole_start, whole_end = whole
        self._annotations.mark(*self._absolute(whole_start, start))
        self._annotations.mark(*self._absolute(end, whole_end))
        if is_protected:
            self._annotations.protect(*self._absolute(start, end))
