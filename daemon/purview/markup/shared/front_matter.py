"""Front matter: the YAML or TOML between two fences at the start of a document, which site generators and Pandoc read.

The values of a few top-level keys, such as the title, are shown to the reader. They are protected, since addresses are
often made from them. All the rest is opaque. No YAML parser is used, as the text may be half typed.
"""

import re
from collections.abc import Container, Iterator, Mapping

from purview.markup.annotations import Annotations
from purview.text.positions import Span

# After the fence comes a key, a comment, a table, an item or the closing fence. A rule above a title has none of these.
_OPENER = re.compile(r"""(?:---|\+\+\+)[ \t]*\n(?=[ \t]*(?:["'#\[{-]|\w[\w .-]{0,80}[:=]))""")
_CLOSER = re.compile(r"^(?:---|\+\+\+|\.\.\.)[ \t]*$", re.MULTILINE)
_TOML_TABLE = re.compile(r"^\[", re.MULTILINE)
_TOML_ENTRY = re.compile(
    r"""^["']?(?P<key>[\w-]++)["']?[ \t]*+=[ \t]*+(?P<quote>"{3}|'{3}|["'])(?P<text>(?:\\.|(?!(?P=quote)).)*+)""",
    re.MULTILINE | re.DOTALL,
)
# A value goes on over the lines that are indented or blank.
_YAML_ENTRY = re.compile(
    r"""^["']?(?P<key>[\w-]++)["']?[ \t]*+:(?!\S)(?P<value>.*+(?:\n(?:[ \t].*+|$))*+)""", re.MULTILINE
)
# The forms of a value that is text. A list, a mapping, an alias or a tag is none of them.
_YAML_TEXT = re.compile(
    r"""\s*+(?: [|>][-+\d]*+[^\n]*+(?P<block>.*+)
              | "(?P<double_quoted>(?:\\.|[^"])*+)
              | '(?P<single_quoted>(?:''|[^'])*+)
              | (?![\[{*&!\#]|-\s|(?<!:[ ])[\w-]++:\s)(?P<plain>(?:(?!\s\#).)*+) )""",
    re.VERBOSE | re.DOTALL,
)
_INLINE_CODE = re.compile(r"`[^`\n]{1,200}`|\$[^$\n]{1,200}\$|\{[^}\n]{1,200}\}+|<[^<>\n]{1,200}>|''")


def read_front_matter(annotations: Annotations, keys: Mapping[str, Container[str]]) -> int:
    """Reads any front matter by front-matter.toml, and returns where the document's body begins: 0 if there is none."""
    text = annotations.text
    opener = _OPENER.match(text) if annotations.at_start else None
    if not opener:
        return 0
    closer = _CLOSER.search(text, opener.end())
    if not closer:
        annotations.unclosed(0, len(text))
        return 0
    values = _toml_values if text.startswith("+") else _yaml_values
    position = 0
    for key, (start, end) in values(text, opener.end(), closer.start()):
        if key.lower() in keys["language-keys"]:
            annotations.document_language(end, text[start:end])
        elif key.lower() in keys["prose-keys"]:
            annotations.block(position, start)
            annotations.protect(start, end)
            for code in _INLINE_CODE.finditer(text, start, end):
                annotations.code(*code.span())
            position = end
    annotations.block(position, closer.end())
    annotations.comment(0, closer.end())
    annotations.restart(0)
    return min(closer.end() + 1, len(text))


def _toml_values(text: str, start: int, end: int) -> Iterator[tuple[str, Span]]:
    table = _TOML_TABLE.search(text, start, end)
    for entry in _TOML_ENTRY.finditer(text, start, table.start() if table else end):
        yield entry["key"], entry.span("text")


def _yaml_values(text: str, start: int, end: int) -> Iterator[tuple[str, Span]]:
    for entry in _YAML_ENTRY.finditer(text, start, end):
        value = _YAML_TEXT.match(text, *entry.span("value"))
        if value and value.lastgroup:
            yield entry["key"], value.span(value.lastgroup)
