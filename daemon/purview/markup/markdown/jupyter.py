"""The mathematics of a notebook's Markdown cell, which JupyterLab takes out before it reads the Markdown.

It asks less than other renderers do: any two dollar signs in a paragraph hold a formula, whatever is beside them.
"""

import re
from collections.abc import Iterator

from purview.text.positions import Span

_TOKEN = re.compile(
    r"""(?P<code>^[ \t]*+(?P<fence>`{3,}+|~{3,}+)[^`\n]*+\n(?s:.*?)(?:^[ \t]*+(?P=fence)|\Z)
               | (?<![\\`])(?P<ticks>`++).{1,1000}?(?<!`)(?P=ticks)(?!`))
      | (?P<blank>\n[ \t]*+(?=\n)|\Z)
      | \$\$? | \\\\[][()] | \\[{}$] | [{}]""",
    re.VERBOSE | re.MULTILINE,
)
_CLOSERS = {"$": "$", "$$": "$$", r"\\(": r"\\)", r"\\[": r"\\]"}


def formulas(text: str) -> Iterator[Span]:
    """Yields the formulas, with their delimiters."""
    start, closer, braces = 0, "", 0
    # The end of the last closer within braces, which counts if the braces never balance.
    fallback = 0
    for token in _TOKEN.finditer(text.replace("\r\n", " \n")):
        written = token[0]
        if not closer:
            start, closer, braces, fallback = token.start(), _CLOSERS.get(written, ""), 0, 0
        elif written == closer and not braces:
            yield start, token.end()
            closer = ""
        elif written == closer:
            fallback = token.end()
        elif token["blank"] is not None or token["fence"]:
            if fallback:
                yield start, fallback
            closer = ""
        elif written in ("{", "}"):
            braces = braces + 1 if written == "{" else max(0, braces - 1)
