"""Python's own parser and tokenizer."""

import ast
import io
import tokenize
import warnings

from real_parsers import Parsed

DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def parse(texts):
    return [read(text) for text in texts]


def read(text):
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return None
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    prose = [token.string for token in tokens if token.type == tokenize.COMMENT]
    examples = []
    for node in ast.walk(tree):
        if isinstance(node, DOCUMENTED) and (docstring := ast.get_docstring(node)) is not None:
            for paragraph in docstring.split("\n\n"):
                words, prompt, session = paragraph.partition(">>>")
                prose.append(words)
                if prompt:
                    examples.append(prompt + session)
            node.body[0].value.value = ""
    return Parsed((ast.dump(tree), examples), prose, examples)
