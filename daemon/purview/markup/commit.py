"""A commit message, with the comments and the diff that git adds to it."""

import re

from purview.markup.cover import Cover, Declared, Tables
from purview.markup.messages import read_body

_NOT_PROSE = re.compile(r"^(?P<comment>#.*)|^[A-Z][a-z]*(?:-[A-Za-z]+)+:.*|^(?: {4}|\t).*", re.MULTILINE)
_END = re.compile(r"^(?:# -+ >8 -+|diff --git )", re.MULTILINE)
_AREA = re.compile(r"[\w./()-]{1,60}!?:")
# These name another commit by its subject.
_QUOTED_SUBJECT = re.compile(r'(?:fixup!|squash!|amend!|Revert "|Merge ).*')


class Scanner:
    def __init__(self, tables: Tables, declared: Declared) -> None:
        pass

    def scan(self, cover: Cover) -> None:
        text = cover.text
        if cover.at_start and (area := _AREA.match(text)):
            cover.code(*area.span())
        if cover.at_start and (subject := _QUOTED_SUBJECT.match(text)):
            cover.protect(*subject.span())
        for match in _NOT_PROSE.finditer(text):
            cover.block(*match.span())
            if match["comment"]:
                cover.comment(*match.span())
        read_body(cover, 0, _END)
