"""MyST's directives, and the `:::` containers that Pandoc and many site generators have too."""

import re
from functools import cached_property

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from purview.markup.annotations import Declared, Tables

# The type of the token for what follows a container's name. Its `markup` is the whole line.
TITLE = "container_title"
# The type of the token that spans a container of quoted words.
_QUOTATION = "container_quotation"
_CONTAINER_NAME = re.compile(r":+[ \t]*\{?\.?([\w-]*)")
_CONTAINER = re.compile(r"(:{3,})[ \t]*(?:\{(?P<directive>[\w:-]+)\}|\{.*\}|[\w.-]+)?[ \t]*\[?(?P<title>[^]{]*)")
_DIRECTIVE = re.compile(r"\s*\{([\w:-]+)\}(.*)")
_OPTION = re.compile(r":[\w-]+:(?:\s|$)")
_OPTIONS = re.compile(r"(?:[ \t]*:[\w-]+:(?:[ \t].*)?\n)+|---\n(?:.*\n)*?---\n")


class Directives:
    """Knows what each directive holds, from rst.toml and the user's settings, and teaches markdown-it containers."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._tables, self._declared = tables, declared

    @cached_property
    def _kinds(self) -> dict[str, str]:
        table, declared = self._tables("rst"), self._declared
        lists = [(kind, table[f"{kind}-directives"]) for kind in ("prose", "signature", "code")]
        lists += [("prose", declared.prose_directives), ("code", declared.code_directives)]
        return {name.lower(): kind for kind, names in lists for name in names}

    def _kind(self, name: str) -> str | None:
        return self._kinds.get(name.lower()) or self._kinds.get(name.lower().rpartition(":")[2])

    def names_quotation(self, name: str) -> bool:
        """Whether a directive, container, admonition or alert of this name holds someone else's words."""
        return name.lower() in (
            *self._tables("rst")["quotation-directives"],
            *self._tables("html")["quotations"].split(),
        )

    def holds_quotation(self, token: Token) -> bool:
        if token.type == "fence" and (directive := _DIRECTIVE.match(token.info)):
            return self.names_quotation(directive[1])
        if token.type == "admonition_open":
            return self.names_quotation(token.meta["tag"])
        return token.type == _QUOTATION

    def body_of(self, token: Token) -> str | None:
        """Returns the lines of a fenced directive of prose, with all else blanked out; None for any other token."""
        directive = _DIRECTIVE.match(token.info) if token.type == "fence" else None
        kind = self._kind(directive[1]) if directive else None
        if not directive or kind not in ("prose", "signature"):
            return None
        options = _OPTIONS.match(token.content)
        skipped = options[0] if options else ""
        # As a container's title, the argument is protected.
        argument = f"::: title {directive[2]}" if kind == "prose" else ""
        return argument + "\n" * (1 + skipped.count("\n")) + token.content[len(skipped) :]

    def plugin(self, parser: MarkdownIt) -> None:
        """Adds the block rule for containers to the parser."""
        ends = ["paragraph", "reference", "blockquote", "list"]
        parser.block.ruler.before("fence", "container", self._container, {"alt": ends})

    def _container(self, state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
        """Consumes a line of colons with its options, or all of a directive of code, and says whether it did.

        This is a block rule of markdown-it. Whatever else a container holds is left to be read as Markdown.
        """
        if not state.src.startswith(":::", state.bMarks[line] + state.tShift[line]) or state.is_code_block(line):
            return False
        opener = _CONTAINER.match(_line(state, line))
        if silent or not opener:
            return bool(opener)
        kind = self._kind(opener["directive"]) if opener["directive"] else None
        state.line = line + 1
        if kind == "code":
            state.line = _after_closer(state, line + 1, end_line, opener[1])
            return True
        name = _CONTAINER_NAME.match(opener[0])
        # One within another needs no token, and seeking the end of each would take quadratic time.
        if name and self.names_quotation(name[1]) and line >= state.env.get("quoted until", 0):
            state.env["quoted until"] = end = _after_closer(state, line + 1, end_line, opener[1])
            state.push(_QUOTATION, "", 0).map = [line, end]
        token = state.push(TITLE, "", 0)
        token.map, token.markup = [line, line + 1], opener.string
        token.content = "" if kind == "signature" else opener["title"]
        while opener["directive"] and state.line < end_line and _OPTION.match(_line(state, state.line)):
            state.line += 1
        return True


def _after_closer(state: StateBlock, line: int, end_line: int, colons: str) -> int:
    while line < end_line and not _line(state, line).startswith(colons):
        line += 1
    return min(line + 1, end_line)


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]
