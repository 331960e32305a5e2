"""The form of quotation that several syntaxes share: lines that begin with `>`."""

import re

from purview.markup.annotations import Annotations

_QUOTED_LINE = re.compile(r"^[ \t]*>.*", re.MULTILINE)


def protect_quoted_lines(annotations: Annotations) -> None:
    """Protects lines that begin with `>`, in a syntax where that is not markup but people quote as in mail."""
    if ">" in annotations.text:
        for line in _QUOTED_LINE.finditer(annotations.text):
            annotations.quotation(*line.span())
