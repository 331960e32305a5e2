"""Reads a program's comments and strings, once it is known where they are.

A line of comment is taken for English only on evidence: a small word that no program has, or the shape of a sentence's
start. Lacking signs of code is not enough, since they may not have been typed yet. Any other line is protected. Code is
seldom commented out in a docstring or after other code, so there a line of plain words is enough.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from purview.markup.annotations import Annotations, Hidden
from purview.text.letters import fold
from purview.text.positions import Span

# A line without the marks that open, continue or close a comment.
_LINE = re.compile(
    r"""^(?P<margin>[ \t]*(?:<!--|\(\*|\{-|--+|[rRuU]?(?:\"\"\"|''')|[#;/*!%]++)?)(?P<indent>[ \t]*)(?P<text>.*)""",
    re.MULTILINE,
)
_CLOSER = re.compile(r"""(?:\*+/|-->|\*\)|-\}|\"\"\"|''')\s*$""")
_BETWEEN_LINES = re.compile(r"[^\w\n]{0,80}\n?[^\w\n]{0,200}")
# An apostrophe within a word opens nothing. A quotation that is not closed runs to the end of its line.
_QUOTED = re.compile(r""""[^"]*"?|`[^`']*[`']?|(?<!\w)'[^']*'?|\[[^]]*\]?""")
_INLINE_CODE = re.compile(
    r"(?<![\w`)])(`++)(?!\s)(?:[^`]{1,200}(?<!\s)\1|[^`'\n]{1,200}')"
    r"|‘[^’\n]{1,200}’|\$?\{[^{}\n]{0,200}\}|%[-#0-9.]*[A-Za-z]|</?\w[^<>\n]{0,200}>"
    r"|(?P<line_end>\\[nrt])"
)
_FENCE, _PROMPT = ("```", "~~~"), ">>>"
_BULLET = re.compile(r"(?:[-*+]|\d+[.)]) ")
_SENTENCE_START = re.compile(r"\W*[A-Z][a-z]*[,:]?(?: +[a-z'’-]+,?){2}(?![\w(])")
_PLAIN_WORDS = re.compile(r"[A-Za-z][a-z'’]*(?:,? [A-Za-z][a-z'’]*)+[.,;:!?]?\s*")
_DOCSTRING_START = re.compile(r"""[rRuU]?["']|(?<=["'])""")
_CLOSING = ".,;:!?)"
# A line that is set in so much further than the comment's first is an example.
_EXAMPLE_INDENT = 4
_LONGEST_LINE = 400


class Piece(NamedTuple):
    """One comment or string of a program."""

    start: int
    end: int
    is_string: bool


class _Line(NamedTuple):
    """The text of one line of a comment, without the comment's marks."""

    start: int
    end: int
    # The column at which its text begins.
    column: int


class Comments:
    """Sorts the text of comments and strings into prose, protected and opaque."""

    def __init__(self, table: dict[str, Any]) -> None:
        self._code_sign = re.compile("|".join(table["code-signs"]))
        self._english = frozenset(table["english"].split())
        self._field, self._section = re.compile(table["docstring-field"]), re.compile(table["docstring-section"])

    def scan(self, annotations: Annotations, pieces: Iterable[Piece]) -> None:
        """Reads the `pieces`, which come in order, and hides all that lies outside them as code."""
        position = 0
        for run in _runs(annotations.text, pieces):
            annotations.block(position, run[0].start)
            for before, after in pairwise(run):
                annotations.space(before.end, after.start)
            for piece in run:
                if piece.is_string:
                    annotations.protect(piece.start, piece.end)
                else:
                    annotations.comment(piece.start, piece.end)
                for code in _INLINE_CODE.finditer(annotations.text, piece.start, piece.end):
                    annotations.hide(*code.span(), Hidden.BLOCK if code["line_end"] else Hidden.CODE)
            position = run[-1].end
            # A string of several lines may be a docstring, with examples in it.
            if not run[0].is_string or annotations.text.find("\n", run[0].start, position) >= 0:
                self._read_comment(annotations, run)
        annotations.block(position, len(annotations.text))

    def _read_comment(self, annotations: Annotations, run: list[Piece]) -> None:
        text, fence_start, in_doctest, in_section = annotations.text, None, False, False
        lines = [line for piece in run for line in _lines(annotations, piece)]
        is_docstring = not run[0].is_string and bool(_DOCSTRING_START.match(text, run[0].start))
        expects_prose = is_docstring or _follows_code(text, run[0])
        margin = min((line.column for line in lines if line.start < line.end), default=0)
        for start, end, column in lines:
            words = text[start:end]
            in_doctest = bool(words) and (in_doctest or words.startswith(_PROMPT))
            if words.startswith(_FENCE):
                annotations.block(start if fence_start is None else fence_start, end)
                fence_start = start if fence_start is None else None
            elif in_doctest or not words:
                annotations.block(start - 1, end)
            elif fence_start is not None or (column - margin >= _EXAMPLE_INDENT and not in_section):
                annotations.protect(start, end)
            else:
                field = self._field.match(text, start, end) if is_docstring else None
                if field and (in_section or not words[0].isalpha()):
                    annotations.protect(*field.span())
                    start = field.end()
                if is_docstring and column - margin < _EXAMPLE_INDENT:
                    in_section = bool(self._section.fullmatch(words))
                self._read_line(annotations, start, end, expects_prose)

    def _read_line(self, annotations: Annotations, start: int, end: int, expects_prose: bool) -> None:
        if bullet := _BULLET.match(annotations.text, start, end):
            annotations.block(*bullet.span())
        line = _QUOTED.sub(" ", annotations.text[start:end])
        if self._is_english(line) or (expects_prose and _PLAIN_WORDS.fullmatch(line)):
            for quoted in _QUOTED.finditer(annotations.text, start, end):
                annotations.protect(*quoted.span())
        else:
            annotations.protect(start, end)

    def _is_english(self, line: str) -> bool:
        if self._code_sign.search(line):
            return False
        words = (fold(chunk.rstrip(_CLOSING)) for chunk in line.split())
        return bool(_SENTENCE_START.match(line)) or not self._english.isdisjoint(words)


def _runs(text: str, pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    """Groups the pieces that form one text: comments that have lines of their own, one after another."""
    run: list[Piece] = []
    for piece in pieces:
        if run and (piece.is_string or not _goes_on(text, run[-1], piece.start)):
            yield run
            run = []
        run.append(piece)
    if run:
        yield run


def _goes_on(text: str, piece: Piece, next_start: int) -> bool:
    """Whether the comment that begins at `next_start` continues `piece`."""
    is_alone = not piece.is_string and not _follows_code(text, piece)
    return is_alone and bool(_BETWEEN_LINES.fullmatch(text, piece.end, next_start))


def _follows_code(text: str, piece: Piece) -> bool:
    return any(map(str.isalnum, _line_before(text, piece.start)))


def _line_before(text: str, offset: int) -> str:
    return text[max(0, offset - _LONGEST_LINE) : offset].rpartition("\n")[2]


def _lines(annotations: Annotations, piece: Piece) -> Iterator[_Line]:
    """Yields the piece's lines, and hides the comment's marks at either end of each."""
    text = annotations.text
    for line in _LINE.finditer(text[piece.start : piece.end].removesuffix("\n")):
        start, end = _shifted(line.span("text"), piece.start)
        if line["margin"].strip():
            annotations.space(*_shifted(line.span("margin"), piece.start))
        if closer := _CLOSER.search(text, max(start, end - _LONGEST_LINE), end):
            annotations.block(*closer.span())
            end = closer.start()
        yield _Line(start, start + len(text[start:end].rstrip()), len(_line_before(text, start)))


def _shifted(span: Span, by: int) -> Span:
    start, end = span
    return start + by, end + by
