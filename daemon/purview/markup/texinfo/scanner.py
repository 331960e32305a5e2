"""Texinfo, read from one command to the next.

texinfo.toml says what each holds. Literal environments are skipped to their @end. Lists, tables and menus go on a
stack, since they decide what an @item or a line with a star is. Commands with braces are left to `braces.py`.
"""

import re
from functools import cache
from typing import NamedTuple

from purview.markup.annotations import Annotations, Declared, Hidden, Tables
from purview.markup.texinfo.braces import Braces

_TOKEN = re.compile(
    r"""(?=[@{},`'\n\\*\x7f]) (?:
          (?P<paragraph>\n(?:[ \t]*+\n)++)
        | (?P<comment>(?:@c(?:omment)?(?![\w{-])|\x7f|^\\input\b).*)
        | (?P<verb>@verb\{(?P<delimiter>.))
        | (?P<braced>@(?P<braced_name>[A-Za-z][\w-]*+)\{)
        | (?P<command>@(?P<name>[A-Za-z][\w-]*+))
        | (?P<letter>@["'^`~=,](?:\{(?:@dotless\{\w\}|\w?)\}|\w)|@[-@{}&\\])
        | (?P<space>@[ \t*/]|@(?=[\n.!?]))
        | (?P<mark>@.|``?|'')
        | (?P<open>\{) | (?P<close>\}) | (?P<comma>,) | (?P<star>^\*[ \t]) )""",
    re.VERBOSE | re.MULTILINE,
)
# An @ at the end of a definition's line continues it.
_DEFINITION = re.compile(r"(?:.*@\n)*+.*")
_ARGUMENT = re.compile(r"[ \t]*+@?([\w-]*+)")
_MENU_ENTRY = re.compile(r"[^:\n]*+(?:::|:(?:\([^()\n]*+\)|[^.,\t\n]|\.(?=\S))*+[.,]?)?")
_COMMENT = re.compile(r"(?<!@)@c(?:omment)?[ \t].*")
_BODY = re.compile(r"^@(?:node|top|chapter|unnumbered|section)\b", re.MULTILINE)
_LONGEST_VERB = 1000


class Scanner:
    """The scanner for Texinfo."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        table = tables("texinfo")
        self._braces = {name: kinds.split() for name, kinds in _by_name(table["braces"]).items()}
        self._lines = _by_name(table["lines"])
        self._lines |= {f"{name}x": "definition" for name in table["lines"]["definition"].split()}
        self._environments = _by_name(table["environments"])
        self._italic = set(table["italic"].split())

    def scan(self, annotations: Annotations) -> None:
        reader, position = _Reader(annotations, self._braces, self._lines, self._environments, self._italic), 0
        while token := _TOKEN.search(annotations.text, position):
            position = getattr(reader, f"on_{token.lastgroup}")(token) or token.end()
        reader.finish()


class _Environment(NamedTuple):
    """An open environment whose contents are read."""

    name: str
    start: int
    kind: str
    # What an @item's line is: "title" or "name" or "block" in a table, and "text" in a list.
    items: str
    # Whether this and those around it are all lists, in which text reads as it does outside.
    is_restartable: bool


class _Reader:
    """One scan of a Texinfo text.

    Each group of `_TOKEN` has an `on_` method, which returns an offset if it has read beyond the token.
    """

    def __init__(
        self,
        annotations: Annotations,
        braces: dict[str, list[str]],
        lines: dict[str, str],
        environments: dict[str, str],
        italic: set[str],
    ) -> None:
        self._annotations, self._text = annotations, annotations.text
        self._arguments, self._lines, self._environments, self._italic = braces, lines, environments, italic
        self._braces = Braces(annotations)
        self._pairs: dict[str, dict[int, int]] = {}
        self._open = [_Environment("", 0, "list", "text", is_restartable=True)]

    def finish(self) -> None:
        self._braces.finish()
        for environment in self._open:
            if environment.kind == "protected":
                self._annotations.protect(environment.start, len(self._text))

    def on_paragraph(self, token: re.Match[str]) -> None:
        self._braces.end_paragraph(token.start())
        if self._open[-1].is_restartable and not self._braces.open:
            self._annotations.restart(token.end())

    def on_comment(self, token: re.Match[str]) -> None:
        self._annotations.comment(*token.span())
        self._annotations.mark(*token.span())

    def on_letter(self, token: re.Match[str]) -> None:
        self._annotations.code(*token.span())

    def on_space(self, token: re.Match[str]) -> None:
        self._annotations.space(*token.span())

    def on_mark(self, token: re.Match[str]) -> None:
        self._annotations.mark(*token.span())

    def on_verb(self, token: re.Match[str]) -> int:
        closer = self._text.find(token["delimiter"] + "}", token.end(), token.end() + _LONGEST_VERB)
        if closer < 0:
            self._annotations.unclosed(token.start(), self._annotations.line_end(token.end()))
        end = token.end() if closer < 0 else closer + 2
        self._annotations.code(token.start(), end)
        return end

    def on_braced(self, token: re.Match[str]) -> None:
        name = token["braced_name"]
        self._braces.begin(*token.span(), self._arguments.get(name, ["unknown"]), name in self._italic)

    def on_open(self, token: re.Match[str]) -> None:
        self._braces.begin(*token.span(), ["name"])

    def on_comma(self, token: re.Match[str]) -> None:
        self._braces.comma(token.start())

    def on_close(self, token: re.Match[str]) -> None:
        self._braces.close(token.start())

    def on_star(self, token: re.Match[str]) -> int | None:
        entry = self._open[-1].kind == "menu" and _MENU_ENTRY.match(self._text, token.end())
        if not entry:
            return None
        self._annotations.block(token.start(), entry.end())
        return entry.end()

    def on_command(self, token: re.Match[str]) -> int | None:
        name = token["name"]
        if name in self._environments:
            return self._begin(token, self._environments[name])
        if name == "end":
            return self._end(token)
        if name == "bye":
            self._open.append(_Environment(name, token.end(), "protected", "text", is_restartable=False))
            return self._read_line_command(token, "block")
        if name in ("tab", "noindent", "indent", "refill"):
            return self._read_line_command(token, "text")
        if name == "documentlanguage":
            self._note_language(token.end())
        kind = self._lines.get(name, "unknown")
        return self._read_line_command(token, self._open[-1].items if kind == "item" else kind)

    def _note_language(self, position: int) -> None:
        """Reads @documentlanguage. The first, if it is in the header, holds for the title above it too."""
        annotations, language = self._annotations, self._word_at(position)
        is_first = annotations.at_start and not annotations.language_switches
        if is_first and not _BODY.search(self._text, 0, position):
            annotations.document_language(position, language)
        if language:
            annotations.switch_language(position, language)

    def _read_line_command(self, token: re.Match[str], kind: str) -> int | None:
        """Reads a command whose argument is the rest of its line."""
        start, line_end = token.start(), self._annotations.line_end(token.end())
        if kind == "definition" and (definition := _DEFINITION.match(self._text, start)):
            return self._hide_line(start, definition.end(), "block")
        if kind in ("block", "mark"):
            return self._hide_line(start, line_end, kind)
        if kind in ("name", "unknown"):
            self._annotations.protect(start, line_end)
        if kind in ("name", "title"):
            self._annotations.block(line_end, line_end + 1)
        self._annotations.hide(*token.span(), Hidden.CODE if kind == "unknown" else Hidden.BLOCK)
        return None

    def _hide_line(self, start: int, end: int, kind: str) -> int:
        self._annotations.hide(start, end, Hidden.BLOCK if kind == "block" else Hidden.MARK)
        if comment := _COMMENT.search(self._text, start, end):
            self._annotations.comment(*comment.span())
        return end

    def _begin(self, token: re.Match[str], kind: str) -> int | None:
        name, start = token["name"], token.start()
        if kind not in ("code", "raw", "comment"):
            items = self._item_kind(token.end()) if kind == "table" else "text"
            is_restartable = self._open[-1].is_restartable and kind == "list"
            self._open.append(_Environment(name, start, kind, items, is_restartable))
        elif end := self._end_of_literal(token, kind):
            if kind == "comment":
                self._annotations.comment(start, end)
            self._annotations.block(start, end)
            return end
        else:
            self._annotations.unclosed(start, len(self._text))
        return self._read_line_command(token, self._lines.get(name, "block"))

    def _end_of_literal(self, opener: re.Match[str], kind: str) -> int | None:
        name = opener["name"]
        if kind != "code":
            closer = self._annotations.find(_end_of(name), opener.end())
            return closer.end() if closer else None
        if name not in self._pairs:
            self._pairs[name] = _pairs(self._text, name)
        return self._pairs[name].get(opener.start())

    def _item_kind(self, position: int) -> str:
        """Returns the kind of a table's @item lines, by the command at `position` that the table sets them in."""
        kinds = self._arguments.get(self._word_at(position), ["name"])
        return {"prose": "title", "word": "block"}.get(kinds[0], "name")

    def _end(self, token: re.Match[str]) -> int | None:
        name = self._word_at(token.end())
        if name and name == self._open[-1].name:
            environment = self._open.pop()
            if environment.kind == "protected":
                self._annotations.protect(environment.start, token.start())
        return self._read_line_command(token, "mark" if self._lines.get(name) == "mark" else "block")

    def _word_at(self, position: int) -> str:
        argument = _ARGUMENT.match(self._text, position)
        return argument[1] if argument else ""


def _by_name(names_by_kind: dict[str, str]) -> dict[str, str]:
    return {name: kind for kind, names in names_by_kind.items() for name in names.split()}


def _pairs(text: str, name: str) -> dict[int, int]:
    """Returns where each environment of this name ends, by where it begins."""
    pairs, openers = {}, []
    for command in re.finditer(rf"@(?:@|c(?:omment)?[ \t].*|(?P<end>end[ \t]++)?(?P<name>{name})(?![\w-]))", text):
        if command["name"] and not command["end"]:
            openers.append(command.start())
        elif command["end"] and openers:
            pairs[openers.pop()] = command.end()
    return pairs


@cache
def _end_of(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!@)@end[ \t]++{name}(?![\w-])")
