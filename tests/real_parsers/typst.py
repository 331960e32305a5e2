"""Typst as its own parser reads it, through the typst-syntax package. Text in markup is prose, and all else is shape."""

import typst_syntax
from typst_syntax import SyntaxKind

from real_parsers import Parsed

IN_PROSE = (SyntaxKind.TEXT, SyntaxKind.SPACE, SyntaxKind.SMART_QUOTE)


def parse(texts):
    return [parse_one(text) for text in texts]


def parse_one(text):
    root = typst_syntax.parse(text)
    if root.is_erroneous():
        return None
    parsed = Parsed([], [], [])
    walk(root, parsed)
    return parsed


def walk(node, parsed):
    kind = node.kind()
    if kind == SyntaxKind.RAW or node.is_leaf():
        parsed.shape.append(node.full_text())
        if kind == SyntaxKind.RAW and "\n" in node.full_text():
            parsed.code.append(node.full_text())
        return
    parsed.shape.append(kind.name)
    run = []
    for child in node.children():
        if kind == SyntaxKind.MARKUP and child.kind() in IN_PROSE:
            run.append(child.text())
        else:
            run.append("\n")
            walk(child, parsed)
    parsed.prose.append("".join(run))
    parsed.shape.append("end")
