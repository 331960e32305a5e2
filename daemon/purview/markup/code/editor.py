"""A program in an editor, which says what is code and what is a string. All the rest is comment."""

import re

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.code.comments import Comments, Piece
from purview.text.positions import between, covers, merged

_LINE_END = re.compile(r"\n")


class Scanner:
    """The scanner for a program whose code and strings an editor has marked."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._comments = Comments(tables("comments"))

    def scan(self, annotations: Annotations) -> None:
        strings, code = merged(annotations.given_strings), merged(annotations.given_code)
        pieces = [Piece(start, end, covers(strings, start)) for start, end in between(code, len(annotations.text))]
        self._comments.scan(annotations, pieces)
        # A comment is read as a whole, so restart points are at lines of code.
        for start, end in code:
            for line_end in _LINE_END.finditer(annotations.text, start, end - 1):
                annotations.restart(line_end.end())
