"""The tokens of Typst's markup, and the reading of those that have nothing nested in them."""

import re

from purview.markup.annotations import Annotations, Hidden

MARKUP = re.compile(
    r"""(?P<marker>^[ \t]*+(?:(?P<heading>=++)|[-+]|\d++\.|(?P<term>/))(?=\s))
      | (?=[][\n\\`h/\#$<@*_~-]) (?:
          (?P<paragraph>\n(?:[ \t]*+\n)++)
        | (?P<letter>\\u\{\w*+\}|\\\S|-\?)
        | (?P<space>~|\\)
        | (?P<raw>`)
        | (?P<word>https?://(?:[\w!\#$%&*+,./:;=?@~'-]|\([^\s()]*+\))*(?<![.,;:!?'])|@\w(?:[.:]*+[\w-])*+)
        | (?P<comment>//)
        | (?P<code>[\#$]|/\*)
        | (?P<mark><[\w-][\w.:-]*+>|(?<![^\W_])[*_]|[*_](?![^\W_]))
        | (?P<open>\[) | (?P<close>\]) )""",
    re.VERBOSE | re.MULTILINE,
)
_TERM_END = re.compile(r":(?=\s)")
_BACKTICKS = re.compile(r"`*+")


class Leaves:
    """Reads the tokens of one text that have nothing nested in them."""

    def __init__(self, annotations: Annotations) -> None:
        self._annotations, self._text = annotations, annotations.text

    def read(self, token: re.Match[str]) -> int:
        """Reads a token, and returns the offset at which the scan goes on."""
        kind = token.lastgroup
        start, end = token.span()
        if kind == "marker":
            self._marker(token)
        elif kind == "raw":
            end = self.raw_end(start)
            is_block = self._text.startswith("```", start) and self._annotations.line_end(start) < end
            if self._text[start:end].strip("`") or end - start == 2:
                self._annotations.hide(start, end, Hidden.BLOCK if is_block else Hidden.CODE)
        elif kind == "comment":
            end = self.line_comment(start)
            self._annotations.mark(start, end)
        elif kind == "word":
            self.word(start, end)
        elif kind == "letter":
            self._annotations.code(start, end)
        elif kind == "space":
            self._annotations.space(start, end)
        elif kind == "mark":
            self._annotations.mark(start, end)
        return end

    def word(self, start: int, end: int) -> None:
        """Hides a reference or a call as one unknown word, separate from any word that it follows with no space."""
        if self._text[start - 1 : start].isalpha():
            self._annotations.space(start, start + 1)
            start += 1
        self._annotations.code(start, end)

    def line_comment(self, start: int) -> int:
        """Records the comment that begins at `start`, and returns its end."""
        end = self._annotations.line_end(start)
        self._annotations.comment(start, end)
        return end

    def raw_end(self, start: int) -> int:
        """Returns the end of raw text, or of its opener if it is not closed. Two backticks are empty raw text."""
        opener = _BACKTICKS.match(self._text, start)
        after = opener.end() if opener else start
        if after - start == 2:
            return after
        limit = self._annotations.paragraph_end(start) if after - start == 1 else len(self._text)
        closer = self._text.find(self._text[start:after], after, limit)
        if closer < 0:
            self._annotations.unclosed(start, limit)
            self._annotations.space(start, after)
            return after
        return closer + after - start

    def _marker(self, token: re.Match[str]) -> None:
        self._annotations.block(*token.span())
        line_end = self._annotations.line_end(token.end())
        if token["heading"]:
            self._annotations.block(line_end, line_end + 1)
        elif token["term"] and (colon := _TERM_END.search(self._text, token.end(), line_end + 1)):
            self._annotations.block(*colon.span())
