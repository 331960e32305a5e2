"""A file of unknown kind. Any of it may be prose, and any of it code."""

from purview.markup import plain
from purview.markup.annotations import Annotations


class Scanner(plain.Scanner):
    """The scanner for a file of unknown kind: it reads plain text, and protects all of it."""

    def scan(self, annotations: Annotations) -> None:
        super().scan(annotations)
        annotations.protect(0, len(annotations.text))
