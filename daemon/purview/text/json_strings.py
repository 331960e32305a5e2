"""Finds where strings lie in a JSON text, which `json.loads` does not tell. The text must be valid."""

import json
import re
from collections.abc import Iterator

from purview.text.positions import Span

# The keys and indices that lead to a value.
JsonPath = tuple[str | int, ...]
_TOKEN = re.compile(r'(?P<string>"(?:[^"\\]++|\\.)*+")(?P<colon>\s*+:)?|[][{},]')
_RUN = re.compile(r"[^\\]+|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\w{4}|\\.")


def strings_by_path(text: str, wanted: tuple[str | None, ...]) -> dict[JsonPath, list[Span]]:
    """Returns the spans of the strings, without their quotes, in each value whose path matches `wanted`.

    In `wanted`, None matches any key or index.
    """
    found: dict[JsonPath, list[Span]] = {}
    path: list[str | int] = []
    for token in _TOKEN.finditer(text):
        if token["colon"]:
            path[-1] = json.loads(token["string"])
            # Of two values with one key, the later stands.
            if len(path) <= len(wanted):
                _forget_below(found, tuple(path), wanted)
        elif token.lastgroup == "string":
            if _matches(head := tuple(path[: len(wanted)]), wanted):
                found.setdefault(head, []).append((token.start() + 1, token.end() - 1))
        elif token[0] in "[{":
            path.append(0 if token[0] == "[" else "")
        elif token[0] in "]}":
            path.pop()
        elif isinstance(path[-1], int):
            path[-1] += 1
    return found


def _matches(path: JsonPath, wanted: tuple[str | None, ...]) -> bool:
    return len(path) == len(wanted) and all(step in (None, own) for own, step in zip(path, wanted, strict=True))


def _forget_below(found: dict[JsonPath, list[Span]], path: JsonPath, wanted: tuple[str | None, ...]) -> None:
    """Drops what was found at `path` or under it."""
    if len(path) == len(wanted):
        found.pop(path, None)
    elif _matches(path, wanted[: len(path)]):
        for below in [key for key in found if key[: len(path)] == path]:
            del found[below]


def unescaped_runs(text: str, start: int, end: int) -> Iterator[tuple[Span, str]]:
    """Yields each escape of a string, and each run of characters between them, with what it stands for."""
    for run in _RUN.finditer(text, start, end):
        yield run.span(), json.loads(f'"{run[0]}"') if run[0].startswith("\\") else run[0]
