"""A file of unknown kind. Any of it may be prose, and any of it code."""

from purview.markup import plain
from purview.markup.cover import Cover


class Scanner(plain.Scanner):
    """The scanner for a file of unknown kind: it reads plain text, and protects all of it."""

    def scan(self, cover: Cover) -> None:
        super().scan(cover)
        cover.protect(0, len(cover.text))
