"""The inline markup of an AsciiDoc paragraph, read from one opener to the next.

Code is hidden up to its closer, which must be in the same paragraph. The text of a link or a note is read on into.
"""

import re

from purview.markup.annotations import Annotations, Hidden

_TOKEN = re.compile(
    r"""(?=[][\\"'`+$<({*_\#&:|!\n]) (?:
          (?P<colon>(?<=[a-z0-9]):(?![\s:]))
        | (?P<word>\{[\w][\w:-]*+\}(?![^\s\[]{0,200}+\[)|&\#?\w{1,10};|\\[][*_`+\#^~{<|(]|(?<=\w)`'(?=\w))
        | (?P<line>\n(?://(?!/)|(?:ifn?def|ifeval|endif|include)::).*)
        | (?P<cell>[|!])
        | (?P<link>\{[\w-]++\}[^\s\[]{0,200}+\[)
        | (?P<curved>["']`(?=(?P<token>[^\s`]{1,80}+)`["']))
        | (?P<mark>["']`(?=\S)|`["'](?!\w)|``(?=[^`'\n]{1,200}+'')|''|(?<=[ ])\+$
                  |\[\[\[?[\w:][^][\n]*+\]\]\]?|\[[\w.\#][\w .\#-]*+\](?=[\#*_`+])|\(\(\([^()]*+\)\)\)
                  |\*\*|__|\#\#|(?<![^\W_])[*_\#](?=\S)|(?<=\S)[*_\#](?![^\W_]))
        | (?P<quoted>(?<![\w'])'(?=(?P<quotation>\w[^'\n]{0,80}+')(?!\w)))
        | (?P<code>``|\+\+\+?|\$\$|(?<![^\W_])[`+](?=\S))
        | (?P<reference><<(?P<id>[\w\#/.:{][^,<>]*+)(?:,|>>))
        | (?P<bracket>\[) | (?P<close>\]) )""",
    re.VERBOSE | re.MULTILINE,
)
_CLOSERS = {
    "`": re.compile(r"(?<=\S)`(?![^\W_])"),
    "+": re.compile(r"(?<=\S)\+(?!\w)"),
    **{double: re.compile(re.escape(double)) for double in ("``", "++", "+++", "$$")},
}
# These two are sought backwards, from a colon and from a cell's separator. A footnote may touch the word before it.
_MACRO_NAME = re.compile(r"(?:footnote|(?<![\w-])(?![a-z]+footnote\Z)[a-z][a-z0-9]*+)\Z")
_CELL_SPECIFIER = re.compile(r"(?<!\S)[\d.]*+[*+]?[<^>.\d]*+(?P<style>[adehlms])?\Z")
_LONGEST_NAME = 30
_TARGET = re.compile(r"(?:(?<=menu:)|(?<=image:))\w[^][\n]{0,100}+\[|[^][\s]{0,500}+\[")
_ADDRESS = re.compile(r"//[^][\s<>|]*[^][\s<>|.,;:!?)]")
_BRACKET = re.compile(r"(?<!\\)\]")
_REFERENCE_END = re.compile(r">>")
_CELL = re.compile(r"(?<!\\)\|")
# A link's text may be followed by attributes, or by a caret that opens it in a new window.
_LINK_ATTRIBUTES = re.compile(r"(?:^|,\s*+)[\w-]++=|\^$")
_LONGEST_LINK = 500


class Inline:
    """Reads the paragraphs of one text.

    Each group of `_TOKEN` has an `on_` method, which returns an offset if it has read beyond the token.
    """

    def __init__(self, annotations: Annotations, macros: dict[str, str]) -> None:
        self._annotations, self._text, self._macros = annotations, annotations.text, macros
        # What cross-references point to.
        self.targets: list[str] = []
        self._end = 0
        self._separator = ""
        # For each open bracket, how its closer stands in the sentence. None if it is mere text.
        self._brackets: list[Hidden | None] = []
        # Where the open italics began.
        self._italic: int | None = None

    def read(self, start: int, end: int, separator: str) -> None:
        """Reads one paragraph or title. In a table, `separator` is the character between cells."""
        self._end, self._separator, self._brackets = end, separator, []
        while token := _TOKEN.search(self._text, start, end):
            start = getattr(self, f"on_{token.lastgroup}")(token) or token.end()
        self._end_italics(end)

    def on_word(self, token: re.Match[str]) -> None:
        self._annotations.code(*token.span())

    def on_mark(self, token: re.Match[str]) -> None:
        self._annotations.mark(*token.span())
        if token[0] not in ("_", "__"):
            return
        if self._italic is not None:
            self._end_italics(token.start())
        elif self._text[token.end() : token.end() + 1].strip():
            self._italic = token.end()

    def on_line(self, token: re.Match[str]) -> None:
        """Hides a comment or a conditional between two lines of the paragraph."""
        self._annotations.mark(token.start() + 1, token.end())

    def on_quoted(self, token: re.Match[str]) -> None:
        """Protects text in single quotes. In the older syntax this is emphasis, and mostly the name of a command."""
        self._annotations.protect(*token.span("quotation"))

    def on_curved(self, token: re.Match[str]) -> None:
        """Protects one word in curved quotes. In the older syntax it is code in straight ones."""
        self._annotations.mark(*token.span())
        self._annotations.protect(*token.span("token"))

    def on_cell(self, token: re.Match[str]) -> int | None:
        if token[0] != self._separator:
            return None
        specifier, end = self._before(_CELL_SPECIFIER, token.start()), token.end()
        if specifier and specifier["style"] in ("l", "m"):
            following = self._annotations.find(_CELL, end, self._end)
            end = following.start() if following else self._end
        self._annotations.block((specifier or token).start(), end)
        return end

    def on_code(self, token: re.Match[str]) -> int | None:
        closer = self._annotations.find(_CLOSERS[token[0]], token.end() + 1, self._end)
        if not closer:
            # A plus sign is as likely to be one, as in C++.
            if not token[0].startswith("+") or self._text[token.end() : token.end() + 1].isalpha():
                self._annotations.unclosed(token.start(), self._end)
            return None
        if token[0] == "++" and self._text[token.start() - 1 : token.start()] == "C":
            # Asciidoctor takes what lies between two of these for a passthrough, but the writer meant prose.
            self._annotations.protect(token.start(), closer.end())
            return None
        self._annotations.code(token.start(), closer.end())
        return closer.end()

    def on_reference(self, token: re.Match[str]) -> None:
        self.targets.append(token["id"].rpartition("#")[2])
        if token[0].endswith(">>"):
            self._annotations.code(*token.span())
        elif closer := self._annotations.find(_REFERENCE_END, token.end(), self._end):
            self._annotations.space(*token.span())
            self._annotations.mark(*closer.span())
        else:
            self._annotations.unclosed(token.start(), self._end)

    def on_link(self, token: re.Match[str]) -> int | None:
        """Reads an attribute with brackets after it as a link, since it nearly always holds an address."""
        return self._read_macro(*token.span(), "prose")

    def on_colon(self, token: re.Match[str]) -> int | None:
        """Reads the macro or address whose name or scheme ends at this colon, if there is one."""
        name = self._before(_MACRO_NAME, token.start())
        if name and (target := _TARGET.match(self._text, token.end(), self._end)):
            if name[0] == "xref" or "#" in target[0]:
                self.targets.append(target[0].rpartition("#")[2])
            return self._read_macro(name.start(), target.end(), self._macros.get(name[0], "unknown"))
        if name and (address := _ADDRESS.match(self._text, token.end(), self._end)):
            self._annotations.code(name.start(), address.end())
            return address.end()
        return None

    def on_bracket(self, token: re.Match[str]) -> None:
        self._brackets.append(None)

    def on_close(self, token: re.Match[str]) -> None:
        if self._brackets and (role := self._brackets.pop()):
            self._annotations.hide(*token.span(), role)

    def _end_italics(self, end: int) -> None:
        if self._italic is not None:
            self._annotations.italic(self._italic, end)
        self._italic = None

    def _before(self, pattern: re.Pattern[str], end: int) -> re.Match[str] | None:
        return pattern.search(self._text, max(0, end - _LONGEST_NAME), end)

    def _read_macro(self, start: int, inside: int, kind: str) -> int:
        """Reads a macro whose brackets' contents begin at `inside`, and returns where to go on."""
        closer = self._annotations.find(_BRACKET, inside, self._end)
        if not closer:
            self._annotations.space(start, inside)
            self._annotations.unclosed(start, self._end)
            return inside
        if kind == "code" or closer.start() == inside:
            self._annotations.code(start, closer.end())
            return closer.end()
        if kind == "unknown":
            self._annotations.protect(inside, closer.start())
        elif kind == "prose":
            self._hide_attributes(inside, closer.start())
        role = Hidden.BLOCK if kind == "note" else Hidden.SPACE
        self._annotations.hide(start, inside, role)
        self._brackets.append(role)
        return inside

    def _hide_attributes(self, start: int, end: int) -> None:
        if end - start < _LONGEST_LINK and (attributes := _LINK_ATTRIBUTES.search(self._text[start:end])):
            self._annotations.space(start + attributes.start(), end)
